// How fast a small disturbance of some states can grow, from the equations' own rates.
#ifndef GEST_GROWTH_H
#define GEST_GROWTH_H

#include "gest/internal/ode/solver.h"

typedef struct {
    double exponent; // the disturbance grows by e to this power; 0 or less if it does not
    size_t position; // of the state that has most of it
} gest_growth;

// At the solver's end state, whose rates are given, and with the equations held as they are for `duration`.
// `sizes` gives the disturbance of each state, or 0 for one that takes no part. The caller keeps `memory`,
// which starts as NULL, from call to call.
gest_growth gest_estimate_growth(gest_solver *solver, double **memory, const double *rates,
                                 const double *sizes, double duration);

#endif
