// The functions of the runtime that generated code calls: one table that says how each is written and what it
// does. Nothing else in the compiler knows their names.
#ifndef INTRINSIC_H
#define INTRINSIC_H

#include "system/type.h"

typedef enum {
    NO_INTRINSIC,
#define INTRINSIC(constant, ...) constant,
#include "system/intrinsics.def"
#undef INTRINSIC
    INTRINSIC_COUNT,
} Intrinsic;

// What makes a call more than its value, so that an expression with it may be neither repeated nor dropped.
typedef enum {
    EFFECT_DRAWS = 1,
    EFFECT_CHANGES = 2,   // the queue, resource or tally among its arguments
    EFFECT_SCHEDULES = 4, // it changes the calendar, or what a process waits for
    EFFECT_FREES = 8,     // any resource, as when a process ends
} Effect;

typedef struct {
    const char *name;     // in C; NULL if it exists only in lanes
    const char *receiver; // its first argument, if any: C that starts from a parameter, like "&run->random"
    const Type *result;   // NULL if it is only ever a statement
    unsigned effects;
    const char *word;     // what a model calls it, if anything
    const char *in_lanes; // its vector form, after "gest_lanes_" or its like; NULL if it has none
    bool is_lifted;       // it has forms for intervals and series, named as their operations are
} IntrinsicInfo;

extern const IntrinsicInfo intrinsics[INTRINSIC_COUNT];

// The draw, gauge or statistic of a tally that has this word, or NO_INTRINSIC.
Intrinsic find_intrinsic(const char *word);

#endif
