// The simulation loop, which alternates between the flow of time and instants.
#ifndef GEST_ADVANCE_H
#define GEST_ADVANCE_H

#include "gest/internal/hybrid/run.h"

// As gest_run_advance, for a caller that is inside gest_run_attempt.
void gest_advance(gest_run *run, double target);

// Works through an instant at which a lane has found one guard alone to cross. The rest of the lane's step is
// dropped.
void gest_answer_crossing(gest_run *run, const gest_guard *guard);

#endif
