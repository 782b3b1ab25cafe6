// Euler's method at a fixed step. Its dense output is the chord.
#ifndef GEST_ODE_EULER_H
#define GEST_ODE_EULER_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_euler;

GEST_INLINE double gest_euler_attempt(gest_run *run, const gest_equations *equations, double time,
                                      double step) {
    static const double weights[1] = {1};
    gest_combine(run, equations, GEST_END_STATE, step, weights, 1);
    gest_evaluate(run, equations, time + step, GEST_END_STATE, GEST_END_RATE);
    return gest_error_norm(run, equations);
}

GEST_INLINE double gest_euler_deviation(GEST_UNUSED const double *vectors, GEST_UNUSED size_t capacity,
                                        GEST_UNUSED size_t state, GEST_UNUSED double step) {
    return 0;
}

GEST_INLINE gest_progress gest_euler_advance(gest_run *run, const gest_equations *equations) {
    static const gest_scheme scheme = {gest_euler_attempt, gest_euler_deviation, .gain = 0};
    return gest_drive(run, equations, &scheme);
}

#endif
