// Total derivatives, as expressions that can be differentiated again. The derivative of a term is a new term,
// made once for each direction, so nothing grows exponentially and the system is left as it is.
//
// A derivative holds between discontinuities: what conditions, guards and submodels decide is taken as it
// stands, and so is the history of a delayed signal. Freeze before differentiating and not after: the
// derivative of a table or of a greatest term makes decisions for which there is no guard.
#ifndef DIFFERENTIATE_H
#define DIFFERENTIATE_H

#include "passes/block.h"
#include "system/system.h"

typedef struct {
    const System *system;
    Diagnostics *diagnostics;
    Schedule *terms;         // those given, and then the new ones. Demand what a derivative reads from here.
    AddressMap rates;        // of a state, the equations given for it
    AddressMap rate_terms;   // of a state, the term that holds its rate
    Variables unknown_rates; // the derivatives of unknowns that are not solved yet
} Differentiator;

// For expressions as written, give the system's terms and no rates; for frozen ones, the frozen terms and
// rates.
Differentiator *new_differentiator(const System *system, const Schedule *terms, Equations rates,
                                   Diagnostics *diagnostics);

typedef struct Direction Direction;

// By a real element of a state or a parameter, with the time and all other states held. A parameter takes
// with it those whose defaults read it, unless the run gives them other values. Each index that is not
// constant gives the new terms one more axis; for a sparse matrix, use partials_of.
Direction *by_element(Differentiator *differentiator, const Expression *element);

// By time, with each continuous state moving at its rate.
Direction *along_flow(Differentiator *differentiator);

// Of a real expression. Where there is none it reports why, and returns an error.
Expression *differentiate(Direction *direction, Expression *expression);

#endif
