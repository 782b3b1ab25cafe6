// A state that has sunk far below its peak may still matter: to a logarithm, to x/(K + x) with a tiny K, or
// to a rule whose level lies lower still. It is then followed on, with its relative accuracy.
#ifndef GEST_RELIANCE_H
#define GEST_RELIANCE_H

#include "gest/internal/ode/solver.h"

// It keeps the sign, so that a level of exactly 0, which is never reached, does not count.
static inline double gest_all_but_zero(double value) {
    return copysign(gest_lesser(fabs(value), DBL_MIN), value);
}

// The size down to which the marked states must be followed: infinite if nothing could notice, were they all
// but 0 at the start of the last step. There is a mark for each position.
double gest_cutoff_of_reliance(gest_solver *solver, const bool *is_sunk);

#endif
