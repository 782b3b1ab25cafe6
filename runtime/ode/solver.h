// Moves the continuous states forward, whatever the method. Without such states it only moves the time.
#ifndef GEST_ODE_SOLVER_H
#define GEST_ODE_SOLVER_H

#include "gest/internal/hybrid/run.h"

void gest_solver_create(gest_run *run);
void gest_solver_destroy(gest_run *run);

// Forgets any earlier run.
void gest_solver_reset(gest_run *run);

// Starts afresh from the run's time and states, after a discontinuity.
void gest_solver_restart(gest_run *run);

// Takes steps, at least one, as far as the solver's `pause` and never past its `limit`. Stops early after a
// step in which a guard may leave its band, and returns whether it did.
bool gest_solver_step(gest_run *run);

#endif
