// A solution may need steps that the clock cannot count, as at the top of a spike or after a dose late in
// time. They are then taken by a clock of their own, under the usual error control, and stand together as one
// step.
#ifndef GEST_SPRINT_H
#define GEST_SPRINT_H

#include "gest/internal/ode/solver.h"

// Crosses one instant, or less if a guard may change. Returns false if no steps will do that.
bool gest_sprint(gest_solver *solver);

#endif
