// One step in lanes, by either pair of Dormand and Prince. It keeps its vectors as the scalar solver does, so
// that one can take over any step.
#ifndef GEST_LANES_STEP_H
#define GEST_LANES_STEP_H

#include "gest/internal/lanes/watch.h"
#include "gest/internal/ode/dop853.h"
#include "gest/internal/ode/dopri5.h"

typedef struct {
    size_t size;
    bool is_of_order_8;
    double relative_tolerance;
    double absolute_tolerance;
    void (*derivative)(gest_run *run, gest_bank *bank, gest_lanes time, const gest_lanes *state,
                       gest_lanes *rate);
    size_t watch_count; // without any, the next two are NULL
    void (*sample)(gest_run *run, gest_bank *bank, gest_lanes time, const gest_lanes *state);
    gest_lane_mask (*bounds)(gest_run *run, gest_bank *bank, gest_lane_interval time,
                             const gest_lane_interval *state);
} gest_lane_equations;

enum { GEST_MOST_LANE_STATES = 32 };

GEST_INLINE gest_lanes *gest_lane_vector(const gest_bank *bank, const gest_lane_equations *equations,
                                         size_t vector) {
    return (gest_lanes *)bank->vectors + vector * equations->size;
}

GEST_INLINE gest_lanes gest_lanes_weigh(const gest_bank *bank, const gest_lane_equations *equations,
                                        const double *weights, int count, size_t state) {
    gest_lanes sum = weights[0] * gest_lane_vector(bank, equations, GEST_STAGES)[state];
    for (int stage = 1; stage < count; stage++) {
        if (!__builtin_constant_p(weights[stage]) || weights[stage] != 0) {
            sum = gest_lanes_multiply_add(
                gest_lanes_constant(weights[stage]),
                gest_lane_vector(bank, equations, GEST_STAGES + (size_t)stage)[state], sum);
        }
    }
    return sum;
}

// Combines the first `count` stages into the vector `point`, and evaluates the derivative there into `rate`.
GEST_INLINE void gest_lane_stage(gest_bank *bank, const gest_lane_equations *equations, gest_lanes time,
                                 gest_lanes step, const double *weights, int count, size_t point,
                                 size_t rate) {
    for (size_t i = 0; i < equations->size; i++) {
        gest_lanes older = gest_lane_vector(bank, equations, GEST_START_STATE)[i];
        if (count > 1) {
            older = gest_lanes_multiply_add(step, gest_lanes_weigh(bank, equations, weights, count - 1, i),
                                            older);
        }
        const gest_lanes newest = gest_lane_vector(bank, equations, GEST_STAGES + (size_t)count - 1)[i];
        gest_lane_vector(bank, equations, point)[i] =
            gest_lanes_multiply_add(step * weights[count - 1], newest, older);
    }
    equations->derivative(bank->runs[0], bank, time, gest_lane_vector(bank, equations, point),
                          gest_lane_vector(bank, equations, rate));
}

GEST_INLINE void gest_lane_stages(gest_bank *bank, const gest_lane_equations *equations, gest_lanes time,
                                  gest_lanes step) {
    if (equations->is_of_order_8) {
        for (int stage = 1; stage <= GEST_DOP853_STAGES; stage++) {
            const bool is_last = stage == GEST_DOP853_STAGES;
            gest_lane_stage(bank, equations, time + step * gest_dop853_c[stage], step, gest_dop853_a[stage],
                            stage, is_last ? GEST_END_STATE : GEST_POINT,
                            is_last ? GEST_END_RATE : GEST_STAGES + (size_t)stage);
        }
        return;
    }
#pragma GCC unroll 5
    for (int stage = 1; stage < 6; stage++) {
        gest_lane_stage(bank, equations, time + step * gest_dopri5_c[stage], step, gest_dopri5_a[stage],
                        stage, GEST_POINT, GEST_STAGES + (size_t)stage);
    }
    gest_lane_stage(bank, equations, time + step, step, gest_dopri5_a[6], 6, GEST_END_STATE, GEST_END_RATE);
}

GEST_INLINE gest_lanes gest_lanes_weigh_dopri5(const gest_bank *bank, const gest_lane_equations *equations,
                                               const double *weights, size_t state) {
    return gest_lanes_multiply_add(gest_lanes_constant(weights[6]),
                                   gest_lane_vector(bank, equations, GEST_END_RATE)[state],
                                   gest_lanes_weigh(bank, equations, weights, 6, state));
}

// NaN in a lane where anything at the step's end is not finite.
GEST_INLINE gest_lanes gest_lane_error(const gest_bank *bank, const gest_lane_equations *equations,
                                       gest_lanes step) {
    gest_lanes largest = {0};
    gest_lanes third = {0};
    gest_lanes poison = {0};
    for (size_t i = 0; i < equations->size; i++) {
        const gest_lanes last = gest_lane_vector(bank, equations, GEST_END_STATE)[i];
        const gest_lanes size = gest_lanes_greater_of(
            gest_lanes_abs(gest_lane_vector(bank, equations, GEST_START_STATE)[i]), gest_lanes_abs(last));
        const gest_lanes weight =
            step / (equations->relative_tolerance * size + equations->absolute_tolerance);
        const gest_lanes error =
            weight * (equations->is_of_order_8
                          ? gest_lanes_weigh(bank, equations, gest_dop853_e5, GEST_DOP853_STAGES, i)
                          : gest_lanes_weigh_dopri5(bank, equations, gest_dopri5_error, i));
        largest = gest_lanes_greater_of(largest, gest_lanes_abs(error));
        poison += error + last + gest_lane_vector(bank, equations, GEST_END_RATE)[i];
        if (equations->is_of_order_8) {
            third = gest_lanes_greater_of(
                third, gest_lanes_abs(weight * gest_lanes_weigh(bank, equations, gest_dop853_e3,
                                                                GEST_DOP853_STAGES, i)));
        }
    }
    if (equations->is_of_order_8) {
        largest = largest * largest / gest_lanes_sqrt(largest * largest + 0.01 * third * third + DBL_MIN);
    }
    return gest_lanes_multiply_add(poison, (gest_lanes){0}, largest);
}

GEST_INLINE gest_lanes gest_lane_deviation(const gest_bank *bank, const gest_lane_equations *equations,
                                           size_t state, gest_lanes step) {
    const gest_lanes change = gest_lane_vector(bank, equations, GEST_END_STATE)[state] -
                              gest_lane_vector(bank, equations, GEST_START_STATE)[state];
    const gest_lanes at_start = step * gest_lane_vector(bank, equations, GEST_STAGES)[state] - change;
    const gest_lanes at_end = step * gest_lane_vector(bank, equations, GEST_END_RATE)[state] - change;
    if (!equations->is_of_order_8) {
        const gest_lanes last_bend =
            step * gest_lanes_weigh_dopri5(bank, equations, gest_dopri5_dense, state);
        return (gest_lanes_abs(at_start) + gest_lanes_abs(at_start + at_end) +
                gest_lanes_abs(last_bend) / 4) /
               4;
    }
    gest_lanes spread = gest_lanes_abs(at_end);
    for (size_t stage = 0; stage < GEST_DOP853_STAGES; stage++) {
        spread = gest_lanes_greater_of(
            spread,
            gest_lanes_abs(step * gest_lane_vector(bank, equations, GEST_STAGES + stage)[state] - change));
    }
    return spread;
}

#endif
