// Finds the discontinuities. Each decision on a value that varies between instants becomes a guard, and
// the frozen expression reads that guard's branch. What is left is smooth.
#ifndef FREEZE_H
#define FREEZE_H

#include "gest/internal/hybrid/model.h"
#include "passes/block.h"
#include "passes/flow.h"
#include "passes/held.h"
#include "passes/sliders.h"

typedef struct {
    gest_guard_kind kind;
    Span span;
    int64_t count;
    bool varies;
    bool steers;
    bool fires;
    size_t owner;
    bool may_slide;
    bool is_equality;
} GuardFamily;
typedef VECTOR(GuardFamily) GuardFamilies;

typedef struct {
    const System *system;
    Diagnostics *diagnostics;
    const Set *varying;       // the terms whose frozen values still vary
    Schedule *terms;          // the frozen ones, to which it may add
    AddressMap *term_watches; // by the frozen equation of a term
    Equations presents;       // see blend.h
    Set dividing_roots;
    Sliders sliders;
    bool holds_time; // while the run settles
    const Held *held;
    GuardFamilies families;
    Expression *base;   // the number of the first guard that is being counted
    size_t guard_count; // from there
    bool has_equality;  // it has met `==` or `sign` of a varying value

    // For the expression at hand.
    const Block *block; // that it belongs to, if it defines a term
    Loops loops;
    bool steers;
    bool is_sided;          // it is taken on each side of a surface, and so reads no held value
    bool may_slide;         // the decision that is being frozen
    bool is_always_reached; // it is in an equation, outside every branch and submodel
    bool is_dividing;       // it is under one of those roots
    Statements *watches;    // receives the guards, under the conditions that reach them
} Freezer;

Expression *freeze(Freezer *freezer, Expression *expression);
// For one that is worked out only where a frozen condition holds.
Expression *freeze_under(Freezer *freezer, Expression *condition, Expression *expression);

// Adds a guard for frozen operands, and returns its number.
Expression *add_guard(Freezer *freezer, GuardFamily family, Expression *value, Expression *level);

#endif
