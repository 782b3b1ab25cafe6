// The passing of time between two instants.
#ifndef GEST_FLOW_H
#define GEST_FLOW_H

#include "gest/internal/hybrid/run.h"

// Moves the run on to `limit`, where an instant is planned, or to the first event before it, and opens that
// instant. Returns false if it came to `target` first, was interrupted, or offered a handover.
bool gest_flow(gest_run *run, double limit, double target);

// Whether a guard is out of its band at a point. The solver asks this of its user, which is the run.
bool gest_is_past_event(void *user, double time, const double *state);

static inline void gest_offer_handover(gest_run *run, double limit) {
    run->handover.is_offered = true;
    run->handover.limit = limit;
}

#endif
