// A sum that is the same for many turns of the loops around it becomes a term. It is then worked out once for
// them all, and has one set of guards and one row in the Jacobian, just as if the modeller had named it.
#ifndef SUMS_H
#define SUMS_H

#include "passes/freeze.h"

// A real reduction, or a whole one that is read as real.
bool is_sum(const Expression *expression);

// Freezes one by `in_place`, and returns the result or an element of a new term that holds it.
Expression *freeze_sum(Freezer *freezer, Expression *sum, Expression *(*in_place)(Freezer *, Expression *));

#endif
