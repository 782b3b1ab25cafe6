// Follows signals through each step: integrals and extremes as accurate as the solution, whatever the
// solver's steps and the times of observation, and the histories of delays.
#ifndef GEST_SIGNALS_H
#define GEST_SIGNALS_H

#include "gest/internal/hybrid/run.h"

void gest_signals_create(gest_run *run);
void gest_signals_destroy(gest_run *run);
// Frees the past of every delayed signal.
void gest_signals_shrink(gest_run *run);
void gest_signals_reset(gest_run *run);
// Starts integrals and extremes again, and leaves histories alone.
void gest_reset_totals(gest_run *run);

// Evaluates all signals at the run's time.
void gest_sample_signals(gest_run *run);
// Lets the values just sampled count towards extremes.
void gest_note_extremes(gest_run *run);
// Lets the values just sampled count towards the histories.
void gest_mark_histories(gest_run *run);

// Takes in a part of the last step.
void gest_follow_signals(gest_run *run, gest_window window);
// Takes in a moment that the run leaps over.
void gest_leap_signals(gest_run *run, double span);

// Limits the solver's steps to the shortest lag. Returns when the next jump comes back through a delay.
double gest_review_delays(gest_run *run);

#endif
