// The stepping loop of gest/ode/drive.h in lanes, for the two pairs of Dormand and Prince. Each lane has its
// own time and step. It keeps its vectors as the scalar solver does, so that one can take over any step.
#ifndef GEST_LANES_DRIVE_H
#define GEST_LANES_DRIVE_H

#include "gest/lanes/interval.h"
#include "gest/ode/dop853.h"
#include "gest/ode/dopri5.h"

typedef struct {
    size_t size;
    bool is_of_order_8;
    double relative_tolerance;
    double absolute_tolerance;
    void (*derivative)(gest_run *run, gest_bank *bank, gest_lanes time, const gest_lanes *state,
                       gest_lanes *rate);
    gest_lane_mask (*bounds)(gest_run *run, gest_bank *bank, gest_lane_interval time,
                             const gest_lane_interval *state);
} gest_lane_equations;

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

// As gest_range_of_step.
GEST_INLINE gest_lane_interval gest_lane_range_of_step(gest_lanes first, gest_lanes last,
                                                       gest_lanes deviation) {
    const gest_lanes rounding = 8 * DBL_EPSILON * (gest_lanes_abs(first) + gest_lanes_abs(last) + deviation);
    const gest_lanes margin = deviation + rounding;
    const gest_lane_mask is_steep = gest_lanes_abs(last - first) > 5 * margin;
    const gest_lanes at_first = gest_select(is_steep, (gest_lanes){0}, margin);
    const gest_lanes at_last = gest_select(is_steep, rounding, margin);
    return (gest_lane_interval){gest_lanes_lesser(first - at_first, last - at_last),
                                gest_lanes_greater_of(first + at_first, last + at_last)};
}

enum { GEST_MOST_LANE_STATES = 32 };

GEST_INLINE gest_lane_mask gest_lane_suspects(gest_bank *bank, const gest_lane_equations *equations,
                                              gest_lanes start, gest_lanes end) {
    gest_lane_interval ranges[GEST_MOST_LANE_STATES];
    for (size_t i = 0; i < equations->size; i++) {
        const gest_lanes first = gest_lane_vector(bank, equations, GEST_START_STATE)[i];
        const gest_lanes last = gest_lane_vector(bank, equations, GEST_END_STATE)[i];
        ranges[i] =
            gest_lane_range_of_step(first, last, gest_lane_deviation(bank, equations, i, end - start));
    }
    return equations->bounds(bank->runs[0], bank, (gest_lane_interval){start, end}, ranges);
}

// As gest_rough_log2 and gest_rough_exp2, by shifts, since AVX2 cannot convert between integers and doubles.
GEST_INLINE gest_lanes gest_lanes_rough_log2(gest_lanes x) {
    const gest_lanes shifted =
        (gest_lanes)((gest_lane_bits)x >> 12 | (gest_lane_bits)gest_lanes_constant(0x1p52));
    return gest_lanes_multiply_add(shifted, gest_lanes_constant(0x1p-40),
                                   gest_lanes_constant(-0x1p12 - GEST_ROUGH_BIAS));
}

GEST_INLINE gest_lanes gest_lanes_rough_exp2(gest_lanes x) {
    return (gest_lanes)((gest_lane_bits)(x + (GEST_ROUGH_BIAS + 0x1p12)) << 12);
}

GEST_INLINE void gest_lanes_choose_step(gest_lanes *controls, const gest_lane_equations *equations,
                                        gest_lanes step, gest_lanes error) {
    const double gain = equations->is_of_order_8 ? GEST_DOP853_GAIN : GEST_DOPRI5_GAIN;
    const double memory = equations->is_of_order_8 ? GEST_DOP853_MEMORY : GEST_DOPRI5_MEMORY;
    const gest_lane_mask is_accepted = error <= 1;
    const gest_lanes error_log = gest_lanes_rough_log2(error);
    const gest_lanes base_log =
        GEST_SAFETY_LOG + gest_select(is_accepted, memory * controls[GEST_LANE_ERROR_LOG], (gest_lanes){0});
    const gest_lanes growth_log = GEST_GROWTH_LOG * (1 - controls[GEST_LANE_FOLLOWS_REJECTION]);
    const gest_lanes factor_log = gest_lanes_multiply_add(gest_lanes_constant(-gain), error_log, base_log);
    const gest_lanes bounded_log = gest_lanes_greater_of(gest_lanes_lesser(factor_log, growth_log),
                                                         gest_lanes_constant(-GEST_GROWTH_LOG));
    const gest_lanes planned = gest_select((step < 0.5 * controls[GEST_LANE_STEP]) & (factor_log > 0),
                                           controls[GEST_LANE_STEP], (gest_lanes){0});
    controls[GEST_LANE_STEP] = gest_lanes_greater_of(step * gest_lanes_rough_exp2(bounded_log), planned);
    controls[GEST_LANE_ERROR_LOG] =
        gest_select(is_accepted, gest_lanes_greater_of(error_log, gest_lanes_constant(GEST_LEAST_ERROR_LOG)),
                    controls[GEST_LANE_ERROR_LOG]);
    controls[GEST_LANE_WAS_ACCEPTED] = gest_lanes_truth(is_accepted);
    controls[GEST_LANE_FOLLOWS_REJECTION] = gest_lanes_truth(~is_accepted);
    controls[GEST_LANE_REJECTIONS] += controls[GEST_LANE_FOLLOWS_REJECTION];
    controls[GEST_LANE_BUDGET] -= controls[GEST_LANE_WAS_ACCEPTED];
}

// A lane whose last step was accepted goes on from its end; any other tries again.
GEST_INLINE gest_lanes gest_lanes_begin_step(gest_bank *bank, const gest_lane_equations *equations,
                                             gest_lanes *controls) {
    const gest_lane_mask moves_on = controls[GEST_LANE_WAS_ACCEPTED] != 0;
    for (size_t i = 0; i < equations->size; i++) {
        gest_lanes *state = &gest_lane_vector(bank, equations, GEST_START_STATE)[i];
        gest_lanes *rate = &gest_lane_vector(bank, equations, GEST_STAGES)[i];
        *state = gest_select(moves_on, gest_lane_vector(bank, equations, GEST_END_STATE)[i], *state);
        *rate = gest_select(moves_on, gest_lane_vector(bank, equations, GEST_END_RATE)[i], *rate);
    }
    const gest_lanes start = gest_select(moves_on, controls[GEST_LANE_END], controls[GEST_LANE_START]);
    const gest_lanes limit = controls[GEST_LANE_LIMIT];
    const gest_lanes end = start + controls[GEST_LANE_STEP];
    controls[GEST_LANE_START] = start;
    controls[GEST_LANE_END] =
        gest_select(end >= limit - 16 * DBL_EPSILON * gest_lanes_abs(limit), limit, end);
    return controls[GEST_LANE_END] - start;
}

GEST_INLINE unsigned gest_drive_lanes(gest_bank *shared_bank, const gest_lane_equations *equations) {
    // Copies that no store through a vector can alias, so they stay in registers.
    gest_bank own_bank = {
        .vectors = shared_bank->vectors, .held = shared_bank->held, .runs = {shared_bank->runs[0]}};
    gest_bank *bank = &own_bank;
    gest_lanes *restrict controls = (gest_lanes *)shared_bank->controls;
    for (;;) {
        const gest_lanes step = gest_lanes_begin_step(bank, equations, controls);
        const gest_lanes start = controls[GEST_LANE_START];
        const gest_lanes end = controls[GEST_LANE_END];
        gest_lane_stages(bank, equations, start, step);
        const gest_lanes error = gest_lane_error(bank, equations, step);
        gest_lanes_choose_step(controls, equations, step, error);
        gest_lane_mask is_notable = (end == controls[GEST_LANE_LIMIT]) | (controls[GEST_LANE_BUDGET] == 0);
        if (equations->bounds != NULL) {
            is_notable |= gest_lane_suspects(bank, equations, start, end);
        }
        const gest_lane_mask is_in_trouble =
            (error != error) |
            ~(controls[GEST_LANE_STEP] > 64 * DBL_EPSILON * gest_lanes_abs(start) + DBL_MIN);
        const unsigned lanes =
            gest_lanes_in((((error <= 1) & is_notable) | is_in_trouble) & (controls[GEST_LANE_IS_BUSY] != 0));
        if (lanes != 0) {
            return lanes;
        }
    }
}

#endif
