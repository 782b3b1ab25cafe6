// The passing of time between two instants.
#ifndef GEST_FLOW_H
#define GEST_FLOW_H

#include "gest/internal/hybrid/run.h"

// Moves the run on to `limit`, where an instant is planned, or to the first event before it, and opens that
// instant. Returns false if it came to `target` first, was interrupted, or offered a handover.
bool gest_flow(gest_run *run, double limit, double target);

// The derivative with the branches that the model takes at the point. The solver asks this of its user, the
// run.
void gest_thawed_derivative(void *user, double time, const double *state, double *rate);

static inline void gest_offer_handover(gest_run *run, double limit) {
    run->handover.is_offered = true;
    run->handover.limit = limit;
}

// Whether lanes want the run, and nothing in it needs a look after each step.
bool gest_can_hand_over(const gest_run *run);

#endif
