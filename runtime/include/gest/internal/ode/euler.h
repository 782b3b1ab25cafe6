// Euler's method at a fixed step. Its dense output is the secant.
#ifndef GEST_ODE_EULER_H
#define GEST_ODE_EULER_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_euler;

GEST_INLINE double gest_euler_attempt(gest_solver *solver, const gest_equations *equations, double time,
                                      double step) {
    static const double weights[1] = {1};
    gest_finish_step(solver, equations, time, step, weights, 1);
    return gest_error_norm(solver, equations);
}

GEST_INLINE double gest_euler_deviation(GEST_UNUSED const gest_solver *solver,
                                        GEST_UNUSED const gest_equations *equations, GEST_UNUSED size_t state,
                                        GEST_UNUSED double step) {
    return 0;
}

static const gest_scheme gest_euler_scheme = {gest_euler_attempt, gest_euler_deviation, .controller = NULL};

GEST_INLINE gest_progress gest_euler_advance(gest_solver *solver, const gest_equations *equations) {
    return gest_drive(solver, equations, &gest_euler_scheme);
}

#endif
