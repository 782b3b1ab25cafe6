// The explicit method of order 8 of Dormand and Prince, for tight tolerances.
#ifndef GEST_ODE_DOP853_H
#define GEST_ODE_DOP853_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_dop853;

static const gest_scheme gest_dop853_scheme = {gest_dop853_attempt, gest_dop853_deviation,
                                               &gest_dop853_controller};

GEST_INLINE gest_progress gest_dop853_advance(gest_solver *solver, const gest_equations *equations) {
    return gest_drive(solver, equations, &gest_dop853_scheme);
}

#endif
