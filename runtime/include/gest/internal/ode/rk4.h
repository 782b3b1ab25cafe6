// The classical method of order 4 of Kutta (1901) at a fixed step, with Hermite's cubic as dense output.
#ifndef GEST_ODE_RK4_H
#define GEST_ODE_RK4_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_rk4;

GEST_INLINE double gest_rk4_attempt(gest_solver *solver, const gest_equations *equations, double time,
                                    double step) {
    static const double weights[5][4] = {
        {0}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}};
    gest_stage(solver, equations, time + step / 2, step, weights[1], 1);
    gest_stage(solver, equations, time + step / 2, step, weights[2], 2);
    gest_stage(solver, equations, time + step, step, weights[3], 3);
    gest_finish_step(solver, equations, time, step, weights[4], 4);
    return gest_error_norm(solver, equations);
}

GEST_INLINE double gest_rk4_deviation(const gest_solver *solver, const gest_equations *equations,
                                      size_t state, double step) {
    double corrections[2];
    gest_hermite_corrections(solver, equations, state, step, corrections);
    return (fabs(corrections[0]) + fabs(corrections[1])) / 4;
}

static const gest_scheme gest_rk4_scheme = {gest_rk4_attempt, gest_rk4_deviation, .controller = NULL};

GEST_INLINE gest_progress gest_rk4_advance(gest_solver *solver, const gest_equations *equations) {
    return gest_drive(solver, equations, &gest_rk4_scheme);
}

#endif
