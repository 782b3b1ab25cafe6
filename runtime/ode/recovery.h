// What follows a rejected step.
#ifndef GEST_RECOVERY_H
#define GEST_RECOVERY_H

#include "gest/internal/ode/solver.h"

// Takes the step back and shortens the next attempt, or fails if no step can succeed.
// Returns true if it took a step of its own instead.
bool gest_recover(gest_solver *solver);

#endif
