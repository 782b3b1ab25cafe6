// The explicit pair of order 5(4) of Dormand and Prince.
#ifndef GEST_ODE_DOPRI5_H
#define GEST_ODE_DOPRI5_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_dopri5;

static const gest_scheme gest_dopri5_scheme = {gest_dopri5_attempt, gest_dopri5_deviation,
                                               &gest_dopri5_controller};

GEST_INLINE gest_progress gest_dopri5_advance(gest_solver *solver, const gest_equations *equations) {
    return gest_drive(solver, equations, &gest_dopri5_scheme);
}

#endif
