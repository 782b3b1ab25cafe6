// The dense output of the last step in lanes, as polynomials in the step's fraction.
#ifndef GEST_LANES_DENSE_H
#define GEST_LANES_DENSE_H

#include "gest/internal/lanes/step.h"

GEST_INLINE int gest_lane_degree(const gest_lane_equations *equations) {
    return equations->is_of_order_8 ? GEST_SERIES_DEGREE : 4;
}

GEST_INLINE gest_lanes *gest_lane_term(const gest_bank *bank, const gest_lane_equations *equations,
                                       size_t state, int power) {
    return (gest_lanes *)bank->dense + (size_t)power * equations->size + state;
}

// The scalar code may yet want the last stage's point, so these are evaluated at another.
GEST_INLINE void gest_lane_extra_stages(gest_bank *bank, const gest_lane_equations *equations,
                                        gest_lanes start, gest_lanes step) {
    for (size_t i = 0; i < equations->size; i++) {
        gest_lane_vector(bank, equations, GEST_STAGES + GEST_DOP853_STAGES)[i] =
            gest_lane_vector(bank, equations, GEST_END_RATE)[i];
    }
#pragma GCC unroll 1
    for (int stage = GEST_DOP853_STAGES + 1; stage < GEST_DOP853_ALL_STAGES; stage++) {
        gest_lane_stage(bank, equations, start + step * gest_dop853_c[stage], step, gest_dop853_a[stage],
                        stage, GEST_ERROR, GEST_STAGES + (size_t)stage);
    }
}

// Either method's dense output is the chord plus s(1 - s)(b[0] + s(b[1] + (1 - s)(b[2] + s(b[3] + ...)))).
GEST_INLINE gest_lanes gest_lane_higher_bend(const gest_bank *bank, const gest_lane_equations *equations,
                                             size_t state, int bend) {
    if (!equations->is_of_order_8) {
        return gest_lanes_weigh_dopri5(bank, equations, gest_dopri5_dense, state);
    }
    // An extra stage outside the equations' domain leaves Hermite's cubic.
    const gest_lanes sum =
        gest_lanes_weigh(bank, equations, gest_dop853_d[bend - 2], GEST_DOP853_ALL_STAGES, state);
    return gest_select(gest_lanes_abs(sum) < INFINITY, sum, (gest_lanes){0});
}

GEST_INLINE void gest_lane_expand(const gest_bank *bank, const gest_lane_equations *equations, size_t state,
                                  gest_lanes step) {
    const int degree = gest_lane_degree(equations);
    const gest_lanes first = gest_lane_vector(bank, equations, GEST_START_STATE)[state];
    const gest_lanes change = gest_lane_vector(bank, equations, GEST_END_STATE)[state] - first;
    const gest_lanes slope = step * gest_lane_vector(bank, equations, GEST_STAGES)[state];
    const gest_lanes end_slope = step * gest_lane_vector(bank, equations, GEST_END_RATE)[state];
    gest_lanes b[6] = {slope - change, (change - end_slope) - (slope - change)};
    for (int bend = 2; bend < degree - 1; bend++) {
        b[bend] = step * gest_lane_higher_bend(bank, equations, state, bend);
    }
    const gest_lanes terms[] = {
        first,
        slope,
        b[1] + b[2] - b[0],
        b[3] + b[4] - b[1] - 2 * b[2],
        b[2] + b[5] - 2 * b[3] - 3 * b[4],
        b[3] + 3 * (b[4] - b[5]),
        3 * b[5] - b[4],
        -b[5],
    };
    for (int power = 0; power <= degree; power++) {
        *gest_lane_term(bank, equations, state, power) = terms[power];
    }
}

GEST_INLINE void gest_lanes_prepare_dense(gest_bank *bank, const gest_lane_equations *equations) {
    const gest_lanes start = bank->controls->start.all;
    const gest_lanes step = bank->controls->end.all - start;
    if (equations->is_of_order_8) {
        gest_lane_extra_stages(bank, equations, start, step);
    }
#pragma GCC unroll 1
    for (size_t i = 0; i < equations->size; i++) {
        gest_lane_expand(bank, equations, i, step);
    }
}

GEST_INLINE gest_lanes gest_lane_fraction(const gest_bank *bank, gest_lanes time) {
    const gest_lanes start = bank->controls->start.all;
    return (time - start) / (bank->controls->end.all - start);
}

// It rounds just as gest_interpolate does.
GEST_INLINE gest_lanes gest_lane_state_at(const gest_bank *bank, const gest_lane_equations *equations,
                                          size_t state, gest_lanes time) {
    const gest_lanes fraction = gest_lane_fraction(bank, time);
    gest_lanes value = *gest_lane_term(bank, equations, state, gest_lane_degree(equations));
    for (int power = gest_lane_degree(equations) - 1; power >= 0; power--) {
        value = value * fraction + *gest_lane_term(bank, equations, state, power);
    }
    return gest_select(time == bank->controls->end.all,
                       gest_lane_vector(bank, equations, GEST_END_STATE)[state], value);
}

// As noise_from_step in the scalar dense output.
GEST_INLINE gest_lanes gest_lane_noise_at(const gest_bank *bank, const gest_lane_equations *equations,
                                          size_t state, gest_lanes time) {
    const gest_lanes fraction = gest_lane_fraction(bank, time);
    gest_lanes slope = {0};
    gest_lanes size = {0};
    for (int power = gest_lane_degree(equations); power >= 0; power--) {
        const gest_lanes term = *gest_lane_term(bank, equations, state, power);
        slope = power > 0 ? slope * fraction + (double)power * term : slope;
        size = size * fraction + gest_lanes_abs(term);
    }
    const gest_lanes step = bank->controls->end.all - bank->controls->start.all;
    return gest_lanes_abs(slope * (16 * DBL_EPSILON * time / step)) + 2 * DBL_EPSILON * size;
}

// Rewrites a polynomial in the Bernstein basis of a window: a shift, a scaling and Pascal's triangle.
GEST_INLINE void gest_lanes_to_bernstein(gest_lanes *terms, int degree, gest_lanes start, gest_lanes width) {
    gest_lanes scale = gest_lanes_constant(1);
    for (int done = 0; done < degree; done++) {
        for (int j = degree - 1; j >= done; j--) {
            terms[j] = gest_lanes_multiply_add(start, terms[j + 1], terms[j]);
        }
        terms[done] *= scale;
        scale *= width * ((done + 1.0) / (degree - done));
    }
    terms[degree] *= scale;
    for (int done = 1; done <= degree; done++) {
        for (int j = degree; j >= done; j--) {
            terms[j] += terms[j - 1];
        }
    }
}

// A polynomial lies within its Bernstein coefficients. The outer two are its values at the window's ends and
// need no margin, so a window may reach right up to a crossing.
GEST_INLINE gest_lane_interval gest_lane_state_over(const gest_bank *bank,
                                                    const gest_lane_equations *equations, size_t state,
                                                    gest_lane_interval window) {
    const int degree = gest_lane_degree(equations);
    const gest_lanes first = gest_lane_fraction(bank, window.low);
    const gest_lanes last = gest_lane_fraction(bank, window.high);
    gest_lanes terms[GEST_SERIES_DEGREE + 1];
    gest_lanes size = {0};
    for (int power = degree; power >= 0; power--) {
        terms[power] = *gest_lane_term(bank, equations, state, power);
        size = gest_lanes_multiply_add(size, last, gest_lanes_abs(terms[power]));
    }
    gest_lanes_to_bernstein(terms, degree, first, last - first);
    const gest_lanes rounding = 8 * DBL_EPSILON * size;
    gest_lane_interval range =
        gest_lane_interval_between(gest_lane_state_at(bank, equations, state, window.low),
                                   gest_lane_state_at(bank, equations, state, window.high));
    for (int j = 1; j < degree; j++) {
        range.low = gest_lanes_lesser(range.low, terms[j] - rounding);
        range.high = gest_lanes_greater_of(range.high, terms[j] + rounding);
    }
    return range;
}

#endif
