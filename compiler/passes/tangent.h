// What the two halves of differentiation share. A tangent is a derivative in the direction at hand, or NULL
// where that is sure to be zero.
#ifndef TANGENT_H
#define TANGENT_H

#include "passes/differentiate.h"

// What holds the tangent of a variable.
typedef struct {
    Variable *variable; // NULL if it is zero
    bool is_missing;
} Holder;

struct Direction {
    Differentiator *owner;
    const Variable *seed; // NULL along the flow
    Expressions indices;  // of the seed's element: constants, and readings of `axes`
    Variables axes;       // these stand in for the other indices, so that no term reads a caller's loop
    Sizes axis_sizes;
    Expressions given; // what they stand in for
    AddressMap holders;
};

static inline bool is_by_parameter(const Direction *direction) {
    return direction->seed != NULL && direction->seed->role == ROLE_PARAMETER;
}

// tangent.c
Expression *tangent_of(Direction *direction, Expression *expression);
// A tangent of `original`, written out even if it is zero.
Expression *or_zero(Expression *tangent, Expression *original);
// Whether the seed is among all that a value is made from: terms, defaults, initial values and delayed
// signals.
bool rests_on_seed(const Direction *direction, const Expression *expression);
// Reports that there is no derivative, and returns an error.
Expression *refuse(const Direction *direction, Span span, const char *reason);

// differentiate.c
Expression *tangent_of_variable(Direction *direction, Expression *reading);

#endif
