// Which way guards are about to move at an instant, before the solver has taken a step from it.
#ifndef GEST_HEADING_H
#define GEST_HEADING_H

#include "gest/internal/hybrid/run.h"

// The rates of all the states, with the guards frozen as they are.
void gest_find_rates(gest_run *run, double *rates);

// Expands the first `count` guards of the probes' list as they would go with these rates.
void gest_find_headings(gest_run *run, size_t count, const double *rates);
// Of one of those: 1 if it rises, -1 if it falls, and 0 if it does neither or is not in force.
int gest_heading_of(const gest_run *run, size_t guard);

// The heading of one guard at a time in the solver's last step. It leaves the run's states as they are there.
int gest_heading_at(gest_run *run, size_t guard, double time);

// A state's series while headings are being found.
gest_series gest_tangent_series(const gest_run *run, size_t state, gest_window window);

#endif
