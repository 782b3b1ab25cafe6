// No step can be more accurate than the rounding of its rates. Where a state is a small difference of large
// terms, that noise is added to its absolute tolerance, or the steps would shrink without end.
#ifndef GEST_NOISE_H
#define GEST_NOISE_H

#include "gest/internal/ode/solver.h"

// At the solver's end state, for the step that it will try next. It is worth its cost once steps fail.
void gest_measure_noise(gest_solver *solver);

// The same now and then, since noise can also keep steps short without failing any. A noise that drowns a
// state would leave it without control if it were stale, so that is measured for each step.
void gest_review_noise(gest_solver *solver);

// Near the zero of (1 - cos(x))/x^2 the formula has no digits, and the nearer the steps came the more noise
// they would add up. So once that tells, a step over which the rate hardly changes may leap the point.
// Returns a vector, the last of the scales' scratch, that is not 0 at each position where the last step may;
// or NULL.
const double *gest_mark_cancellations(gest_solver *solver);

// Whether a value that keeps its rate reaches 0 within a time.
static inline bool gest_runs_dry(double value, double rate, double duration) {
    return (value > 0 ? rate < 0 : value < 0 && rate > 0) && fabs(value) <= duration * fabs(rate);
}

// Whether rounding has a fair share in the error that some state may have.
bool gest_is_noisy(const gest_solver *solver);

#endif
