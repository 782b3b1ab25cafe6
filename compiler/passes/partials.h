// What an expression depends on, element by element, and how strongly. The chain rule is applied from the
// result down to what is read, so one walk gives all the partial derivatives, and sums stay loops.
#ifndef PARTIALS_H
#define PARTIALS_H

#include "system/variable.h"

typedef enum {
    PREMISE_LOOP,      // for each turn of `loop`
    PREMISE_CONDITION, // where `expression` holds
    PREMISE_FIRST,     // at the first turn of the loop just outside at which `expression` holds
    PREMISE_LOCAL,     // with `local` holding `expression`, so that it is not written out many times
} PremiseKind;

// One step on the way from the whole expression to a place in it.
typedef struct Premise {
    PremiseKind kind;
    const struct Premise *outer;
    Expression *expression;
    Loop *loop;
    Variable *local;
} Premise;

// One place at which something is read. The derivative by an element is the sum over all that read it.
typedef struct {
    Expression *read;       // the time, an element of a state or a term, or what the runtime holds
    Expression *derivative; // an error if there is none
    const Premise *premise; // the innermost of the loops and conditions around it; NULL if there are none
} Partial;
typedef VECTOR(Partial) Partials;

// Those by all that varies in a frozen expression, or in one from with_variation. Terms are not looked into,
// and what only steers a condition or a jump has no partial. Those that share a premise are next to each
// other.
Partials partials_of(Expression *expression);

#endif
