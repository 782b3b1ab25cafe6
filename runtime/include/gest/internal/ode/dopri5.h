// The explicit pair of order 5(4) of Dormand and Prince (1980), with the dense output of order 4 given
// by Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.6.
#ifndef GEST_ODE_DOPRI5_H
#define GEST_ODE_DOPRI5_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_dopri5;

#define GEST_DOPRI5_GAIN 0.17
#define GEST_DOPRI5_MEMORY 0.04

static const double gest_dopri5_c[6] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1};

static const double gest_dopri5_a[7][6] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
};

// In these two the seventh weight belongs to the rate at the step's end.
static const double gest_dopri5_error[7] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40,
};
static const double gest_dopri5_dense[7] = {
    -12715105075.0 / 11282082432,  0,
    87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
    701980252875.0 / 199316789632, -1453857185.0 / 822651844,
    69997945.0 / 29380423,
};

GEST_INLINE double gest_dopri5_weigh(const double *weights, const double *vectors, size_t capacity,
                                     size_t state) {
    const double sum = gest_weigh(weights, 6, &vectors[GEST_STAGES * capacity + state], capacity);
    return gest_multiply_add(weights[6], vectors[GEST_END_RATE * capacity + state], sum);
}

GEST_INLINE double gest_dopri5_attempt(gest_run *run, const gest_equations *equations, double time,
                                       double step) {
    const size_t capacity = equations->capacity;
    double *vectors = run->solver.vectors;
    gest_stage(run, equations, time + step * gest_dopri5_c[1], step, gest_dopri5_a[1], 1);
    gest_stage(run, equations, time + step * gest_dopri5_c[2], step, gest_dopri5_a[2], 2);
    gest_stage(run, equations, time + step * gest_dopri5_c[3], step, gest_dopri5_a[3], 3);
    gest_stage(run, equations, time + step * gest_dopri5_c[4], step, gest_dopri5_a[4], 4);
    gest_stage(run, equations, time + step, step, gest_dopri5_a[5], 5);
    gest_combine(run, equations, GEST_END_STATE, step, gest_dopri5_a[6], 6);
    gest_evaluate(run, equations, time + step, GEST_END_STATE, GEST_END_RATE);
    for (size_t i = 0; i < gest_size(run, equations); i++) {
        const double weight = step / gest_allowance(run, capacity, i);
        vectors[GEST_ERROR * capacity + i] =
            weight * gest_dopri5_weigh(gest_dopri5_error, vectors, capacity, i);
    }
    return gest_error_norm(run, equations);
}

// The dense output is the chord plus s(1 - s)(bends[0] + s(bends[1] + (1 - s) bends[2])).
GEST_INLINE void gest_dopri5_bends(const double *vectors, size_t capacity, size_t state, double step,
                                   double bends[3]) {
    gest_hermite_bends(vectors, capacity, state, step, bends);
    bends[2] = step * gest_dopri5_weigh(gest_dopri5_dense, vectors, capacity, state);
}

GEST_INLINE double gest_dopri5_deviation(const double *vectors, size_t capacity, size_t state, double step) {
    double bends[3];
    gest_dopri5_bends(vectors, capacity, state, step, bends);
    return (fabs(bends[0]) + fabs(bends[1]) + fabs(bends[2]) / 4) / 4;
}

GEST_INLINE gest_progress gest_dopri5_advance(gest_run *run, const gest_equations *equations) {
    static const gest_scheme scheme = {gest_dopri5_attempt, gest_dopri5_deviation, GEST_DOPRI5_GAIN,
                                       GEST_DOPRI5_MEMORY};
    return gest_drive(run, equations, &scheme);
}

#endif
