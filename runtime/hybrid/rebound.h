// A rule that sends a value back from its level fires again when the value returns. A bounce that is too
// small to see never does, and the ball would fall through the floor. Its events have accumulated instead.
#ifndef GEST_REBOUND_H
#define GEST_REBOUND_H

#include "gest/internal/hybrid/run.h"

// Whether the guard's rule fired at the instant from which the solver's last step starts.
static inline bool gest_has_just_fired(const gest_run *run, const gest_guard *guard) {
    return guard->rebound != 0 && guard->cadence.last == run->solver.start;
}

// A multistep method starts at first order. A bounce that lasts only a few such steps lands at a speed that
// is mostly error, and may even have the wrong sign.
bool gest_starts_coarsely(const gest_run *run);

// Makes suspects of the guards that have just fired, though they keep within their bands. Returns whether any
// has.
bool gest_want_just_fired(gest_run *run);

// For a guard that has just fired: whether its start shows already that the bounce is lost.
bool gest_will_lose_rebound(gest_run *run, gest_guard *guard);

// For a guard that was found to leave its band: whether it is a trigger that goes on through its level,
// although it was sent back.
bool gest_has_lost_rebound(gest_run *run, const gest_guard *guard, int direction);

#endif
