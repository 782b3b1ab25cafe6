// What follows a step that cannot stand.
#ifndef GEST_RECOVERY_H
#define GEST_RECOVERY_H

#include "gest/internal/ode/solver.h"

// Returns to the start of the last step.
void gest_take_back(gest_solver *solver);

// Takes back a step that error control has rejected, and chooses the next attempt.
void gest_recover(gest_solver *solver);

// Whether the next step is too short for the clock to count.
static inline bool gest_has_vanished(const gest_solver *solver) {
    return solver->step <= gest_slack(solver->end) / 8 + DBL_MIN;
}

static inline bool gest_may_vanish(const gest_solver *solver) {
    return solver->step <= gest_other_scale * gest_slack(solver->end);
}

// Takes steps that short, or fails.
void gest_take_vanishing_steps(gest_solver *solver);

#endif
