// No step can be more accurate than the rounding of its rates. Where a state is a small difference of large
// terms, that noise is added to its absolute tolerance, or the steps would shrink without end.
#ifndef GEST_NOISE_H
#define GEST_NOISE_H

#include "gest/internal/ode/solver.h"

// At the solver's end state, for the step that it will try next. It is worth its cost once steps fail.
void gest_measure_noise(gest_solver *solver);

// The same now and then, since noise can also keep steps short without failing any.
void gest_review_noise(gest_solver *solver);

// Whether a value that keeps its rate reaches 0 within a time.
static inline bool gest_runs_dry(double value, double rate, double duration) {
    return (value > 0 ? rate < 0 : value < 0 && rate > 0) && fabs(value) <= duration * fabs(rate);
}

// Whether rounding has a fair share in the error that some state may have.
bool gest_is_noisy(const gest_solver *solver);

#endif
