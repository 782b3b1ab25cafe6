// The rows of the trajectory. Observing never changes the solver's steps.
#ifndef GEST_OBSERVE_H
#define GEST_OBSERVE_H

#include "gest/internal/hybrid/run.h"

void gest_observer_create(gest_observer *observer, gest_context *context, const gest_readout *observed);

// Fills cells from the run's present values, and fails on one that is not a number.
void gest_fill_cells(gest_run *run, const gest_readout *readout, gest_cell *cells);

// Rows begin after `time`.
void gest_observe_start(gest_run *run, double time);

// The rows that fall in the last step before `time`; those within rounding of it wait for what happens there.
// It overwrites the run's time and states.
void gest_observe_until(gest_run *run, double time);

// A row at the run's time, if every step is observed.
void gest_observe_step(gest_run *run);

void gest_observe_before_instant(gest_run *run);
void gest_observe_after_instant(gest_run *run, bool is_notable);

#endif
