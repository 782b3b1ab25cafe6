// The explicit method of order 8 of Dormand and Prince, for tight tolerances.
#ifndef GEST_ODE_DOP853_H
#define GEST_ODE_DOP853_H

#include "gest/internal/ode/dop853_tableau.h"
#include "gest/internal/ode/drive.h"

extern const gest_method gest_dop853;

#define GEST_DOP853_GAIN 0.121
#define GEST_DOP853_MEMORY 0.02

// The dense output takes the rate at the step's end as a stage, and three more.
enum { GEST_DOP853_STAGES = 12, GEST_DOP853_ALL_STAGES = 16 };

// The estimates of orders 5 and 3 are combined into one that behaves like order 8.
GEST_INLINE double gest_dop853_error(gest_run *run, const gest_equations *equations, double step) {
    const size_t capacity = equations->capacity;
    double *vectors = run->solver.vectors;
    double third = 0;
    for (size_t i = 0; i < gest_size(run, equations); i++) {
        const double *stages = &vectors[GEST_STAGES * capacity + i];
        const double weight = step / gest_allowance(run, capacity, i);
        vectors[GEST_ERROR * capacity + i] =
            weight * gest_weigh(gest_dop853_e5, GEST_DOP853_STAGES, stages, capacity);
        third = gest_greater(third,
                             fabs(weight * gest_weigh(gest_dop853_e3, GEST_DOP853_STAGES, stages, capacity)));
    }
    const double fifth = gest_error_norm(run, equations);
    return fifth * fifth / sqrt(fifth * fifth + 0.01 * third * third + DBL_MIN);
}

GEST_INLINE double gest_dop853_attempt(gest_run *run, const gest_equations *equations, double time,
                                       double step) {
    for (int stage = 1; stage < GEST_DOP853_STAGES; stage++) {
        gest_stage(run, equations, time + step * gest_dop853_c[stage], step, gest_dop853_a[stage], stage);
    }
    gest_combine(run, equations, GEST_END_STATE, step, gest_dop853_a[GEST_DOP853_STAGES], GEST_DOP853_STAGES);
    gest_evaluate(run, equations, time + step, GEST_END_STATE, GEST_END_RATE);
    return gest_dop853_error(run, equations, step);
}

// The dense output costs three more stages, so guards are first tried on this bound. A curve strays from
// its chord by at most half the step times the spread of its slope; the stages' spread is taken, doubled.
GEST_INLINE double gest_dop853_deviation(const double *vectors, size_t capacity, size_t state, double step) {
    const double change =
        vectors[GEST_END_STATE * capacity + state] - vectors[GEST_START_STATE * capacity + state];
    double spread = fabs(step * vectors[GEST_END_RATE * capacity + state] - change);
    for (size_t stage = 0; stage < GEST_DOP853_STAGES; stage++) {
        spread =
            gest_greater(spread, fabs(step * vectors[(GEST_STAGES + stage) * capacity + state] - change));
    }
    return spread;
}

GEST_INLINE gest_progress gest_dop853_advance(gest_run *run, const gest_equations *equations) {
    static const gest_scheme scheme = {gest_dop853_attempt, gest_dop853_deviation, GEST_DOP853_GAIN,
                                       GEST_DOP853_MEMORY};
    return gest_drive(run, equations, &scheme);
}

#endif
