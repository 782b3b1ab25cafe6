// All that happens at one point in time, in the order that the language fixes.
#ifndef GEST_INSTANT_H
#define GEST_INSTANT_H

#include "gest/internal/hybrid/run.h"

// An instant is opened, then entered, then reacted to.
void gest_open_instant(gest_run *run, gest_cause cause);
// `crosser` is the guard that a lane has found to cross alone, or else NULL.
void gest_open_located(gest_run *run, double uncertainty, const gest_guard *crosser);
// For the last tick of a hot loop or a lane, which has been entered already.
void gest_open_after_ticks(gest_run *run);

// Takes in the values that time has brought, and makes the transitions that are due.
void gest_enter_instant(gest_run *run);

// Takes in what entering has changed, and closes the instant.
void gest_react(gest_run *run);
// Fires rules until none is ready, then records the outcome. It also finishes an instant that the hot loop of
// events has begun.
void gest_close_instant(gest_run *run);

// Enters and reacts.
void gest_work_through_instant(gest_run *run);

// Whether the run has been stopped, has come to its end, or meets its `until`.
bool gest_is_at_end(gest_run *run);
// Ends the run, and closes its statistics.
void gest_finish(gest_run *run);

// Decides all guards anew, and keeps what that finds for the instant to answer.
void gest_freeze(gest_run *run);

#endif
