// A state that has sunk far below its peak may still matter: to a logarithm, to x/(K + x) with a tiny K, or
// to a rule whose level lies lower still. It is then followed on, with its relative accuracy.
#ifndef GEST_RELIANCE_H
#define GEST_RELIANCE_H

#include "gest/internal/ode/solver.h"

// It keeps the sign, so that a level of exactly 0, which is never reached, does not count.
static inline double gest_all_but_zero(double value) {
    return copysign(gest_lesser(fabs(value), DBL_MIN), value);
}

// Whether anything could notice, were the marked ones all but 0 at the start of the last
// step. There is a mark for each position.
bool gest_is_any_relied_on(gest_solver *solver, const bool *is_sunk);

#endif
