// Newton's method with a line search, after Deuflhard (Newton Methods for Nonlinear Problems, 2004, 3.3). All
// the blocks of a group iterate side by side, since one routine evaluates them all.
#ifndef GEST_NEWTON_H
#define GEST_NEWTON_H

#include "implicit/faults.h"

// Solves to within rounding, from the unknowns in the slots. A block that gets nowhere tries so many other
// starts.
gest_fault gest_iterate(gest_group *group, int most_starts);

#endif
