// The explicit pair of order 5(4) of Dormand and Prince.
#ifndef GEST_ODE_DOPRI5_H
#define GEST_ODE_DOPRI5_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_dopri5;

GEST_INLINE gest_progress gest_dopri5_advance(gest_solver *solver, const gest_equations *equations) {
    static const gest_scheme scheme = {gest_dopri5_attempt, gest_dopri5_deviation, &gest_dopri5_controller};
    return gest_drive(solver, equations, &scheme);
}

#endif
