// All that happens at one point in time, in the order that the language fixes.
#ifndef GEST_INSTANT_H
#define GEST_INSTANT_H

#include "gest/internal/hybrid/run.h"

// An instant is opened, then arrived at, then reacted to.
void gest_open_instant(gest_run *run, gest_cause cause);

// Takes in the values that time has brought, and makes the transitions that are due.
void gest_arrive(gest_run *run);

// Takes in what the arrival has changed, and closes the instant.
void gest_react(gest_run *run);
// Fires rules until none is ready, then records the outcome. It also finishes an instant that the hot loop of
// events has begun.
void gest_close_instant(gest_run *run);

// Closes the statistics if the last instant has ended the run.
void gest_finish_if_over(gest_run *run);

// Decides all guards anew, and keeps what that finds for the instant to answer.
void gest_freeze(gest_run *run);

#endif
