// A constraint such as `a + b + c = 1` is only a formula for its unknown, and should cost no more than one.
#ifndef FORMULAS_H
#define FORMULAS_H

#include "constraints/dependence.h"

// Defines the group's one unknown, if each element of its one constraint is linear in an element of its own,
// with a coefficient that holds still between instants. Returns whether it has.
bool solve_by_formula(const View *view, const Group *group);

#endif
