// The solution inside the last step. Its polynomials are worked out only when somebody asks.
#ifndef GEST_DENSE_H
#define GEST_DENSE_H

#include "gest/internal/hybrid/run.h"

// Fixes the dense output's first two terms, so that it passes through both ends of the step.
void gest_dense_join_ends(gest_run *run);

// Sets the run's continuous states, not its time, to their values at a time in the last step.
void gest_interpolate(gest_run *run, double time);

// Whether every guard is sure to keep within its band over the last step. The others become wanted.
bool gest_screen_dense(gest_run *run);

#endif
