// A rule that sends a value back from its level fires again when the value returns. A bounce that is too
// small to see never does, and the ball would fall through the floor. Its events have accumulated instead.
#ifndef GEST_BOUNCE_H
#define GEST_BOUNCE_H

#include "gest/internal/hybrid/run.h"
#include "guards/locate.h"

// A multistep method starts at first order. A bounce that lasts only a few such steps lands at a speed that
// is mostly error, and may even have the wrong sign.
bool gest_starts_coarsely(const gest_run *run);

// Makes suspects of the guards that have just fired, though they keep within their bands. Returns whether any
// has.
bool gest_want_just_fired(gest_run *run);

// A suspect that has just fired, and whose start shows already that its bounce is lost; or NULL.
gest_guard *gest_foresee_lost_bounce(gest_run *run, gest_suspects suspects);

// For a guard that was found to leave its band: whether it is a trigger that goes on through its level,
// although it was sent back.
bool gest_has_lost_bounce(gest_run *run, const gest_guard *guard, int direction);

#endif
