// A rule that sends a value back from its level fires again when the value returns. A bounce that is too
// small to see never does, and the ball would fall through the floor. Its events have accumulated instead.
#ifndef GEST_REBOUND_H
#define GEST_REBOUND_H

#include "gest/run.h"

// Whether the guard's rule fired at the instant from which the solver's last step starts.
static inline bool gest_has_just_fired(const gest_run *run, const gest_guard *guard) {
    return guard->rebound != 0 && guard->cadence.last == run->solver.start;
}

// For a guard that has just fired: whether its start shows already that the bounce is lost.
bool gest_will_lose_rebound(gest_run *run, gest_guard *guard);

// For a guard that was found to leave its band: whether it is a trigger that goes on through its level,
// although it was sent back.
bool gest_has_lost_rebound(gest_run *run, const gest_guard *guard, int direction);

#endif
