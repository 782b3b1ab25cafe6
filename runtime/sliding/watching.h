// These surveys stand in for the model's own, and call those once for each pass. A guard on a surface that
// slides is given the value of its side, for as long as it stays within the solver's error of its level. They
// also watch the margins, which end a spell of sliding.
#ifndef GEST_WATCHING_H
#define GEST_WATCHING_H

#include "sliding/slider.h"

void gest_sample_on_sides(gest_run *run, double time, const double *state, gest_watcher *watcher);
bool gest_bound_on_sides(void *user, gest_interval time, const gest_interval *state);
void gest_expand_on_sides(gest_run *run, gest_probes *probes);

#endif
