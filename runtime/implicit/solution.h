// A group's unknowns at a point.
#ifndef GEST_SOLUTION_H
#define GEST_SOLUTION_H

#include "implicit/group.h"

// For what is given in the slots. Returns false, with the unknowns NaN, if there is no solution near the
// anchor; at an instant it looks further, and fails if there is none at all.
bool gest_solve_slots(gest_group *group);

#endif
