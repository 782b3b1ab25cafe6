// The classical method of order 4 of Kutta (1901) at a fixed step, with Hermite's cubic as dense output.
#ifndef GEST_ODE_RK4_H
#define GEST_ODE_RK4_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_rk4;

GEST_INLINE double gest_rk4_attempt(gest_run *run, const gest_equations *equations, double time,
                                    double step) {
    static const double weights[5][4] = {
        {0}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}};
    gest_stage(run, equations, time + step / 2, step, weights[1], 1);
    gest_stage(run, equations, time + step / 2, step, weights[2], 2);
    gest_stage(run, equations, time + step, step, weights[3], 3);
    gest_combine(run, equations, GEST_END_STATE, step, weights[4], 4);
    gest_evaluate(run, equations, time + step, GEST_END_STATE, GEST_END_RATE);
    return gest_error_norm(run, equations);
}

GEST_INLINE double gest_rk4_deviation(const double *vectors, size_t capacity, size_t state, double step) {
    double bends[2];
    gest_hermite_bends(vectors, capacity, state, step, bends);
    return (fabs(bends[0]) + fabs(bends[1])) / 4;
}

GEST_INLINE gest_progress gest_rk4_advance(gest_run *run, const gest_equations *equations) {
    static const gest_scheme scheme = {gest_rk4_attempt, gest_rk4_deviation, .gain = 0};
    return gest_drive(run, equations, &scheme);
}

#endif
