// A rule that sends a value back from its level fires again when the value returns. A bounce that is too
// small to see never does, and the ball would fall through the floor. Its events have accumulated instead.
#ifndef GEST_BOUNCE_H
#define GEST_BOUNCE_H

#include "gest/internal/hybrid/run.h"
#include "guards/locate.h"

// Whether the guard's rule fired at the instant from which the solver's last step starts, and waits for it to
// leave its level.
bool gest_may_be_sent_back(const gest_run *run, const gest_guard *guard);
// For such a guard, and its series over a window from that instant.
bool gest_is_sent_back(const gest_guard *guard, const gest_series *series);

// Makes suspects of the guards that have just fired, though they keep within their bands. Returns whether any
// has.
bool gest_want_just_fired(gest_run *run);

// A suspect that has just fired, and whose start shows already that its bounce is lost; or NULL.
gest_guard *gest_foresee_lost_bounce(gest_run *run, gest_suspects suspects);

// For a guard that was found to leave its band: whether it is a trigger that goes on through its level,
// although it was sent back.
bool gest_has_lost_bounce(gest_run *run, const gest_guard *guard, int direction);

#endif
