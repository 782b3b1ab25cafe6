// The dense output of the last step in lanes, as polynomials in the step's fraction.
#ifndef GEST_LANES_DENSE_H
#define GEST_LANES_DENSE_H

#include "gest/internal/lanes/step.h"

// The search is not inlined into the stepping loop, so a call through the scheme would stay a call.
GEST_INLINE bool gest_lanes_are_of_order_8(const gest_lane_equations *equations) {
    return equations->scheme->degree == GEST_SERIES_DEGREE;
}

GEST_INLINE gest_lanes *gest_lane_term(const gest_bank *bank, const gest_lane_equations *equations,
                                       size_t state, int power) {
    return (gest_lanes *)bank->dense + (size_t)power * equations->size + state;
}

// Multiplies out the corrections b. The slope at the start is exact.
GEST_INLINE void gest_lane_expand(const gest_bank *bank, const gest_lane_equations *equations, size_t state,
                                  gest_lanes step) {
    const int degree = equations->scheme->degree;
    gest_lanes b[GEST_DOP853_CORRECTIONS] = {0};
    if (gest_lanes_are_of_order_8(equations)) {
        gest_lanes_dop853_corrections(bank, equations, state, step, b);
    } else {
        gest_lanes_dopri5_corrections(bank, equations, state, step, b);
    }
    const gest_lanes terms[] = {
        gest_lanes_workspace(bank, equations, GEST_START_STATE)[state],
        step * gest_lanes_workspace(bank, equations, GEST_STAGES)[state],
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
    if (gest_lanes_are_of_order_8(equations)) {
        gest_lanes_dop853_extra_stages(bank, equations, start, step);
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
    gest_lanes value = *gest_lane_term(bank, equations, state, equations->scheme->degree);
    for (int power = equations->scheme->degree - 1; power >= 0; power--) {
        value = value * fraction + *gest_lane_term(bank, equations, state, power);
    }
    return gest_lanes_select(time == bank->controls->end.all,
                             gest_lanes_workspace(bank, equations, GEST_END_STATE)[state], value);
}

// As gest_dense_noise.
GEST_INLINE gest_lanes gest_lane_noise_at(const gest_bank *bank, const gest_lane_equations *equations,
                                          size_t state, gest_lanes time) {
    const gest_lanes fraction = gest_lane_fraction(bank, time);
    gest_lanes slope = {0};
    gest_lanes size = {0};
    for (int power = equations->scheme->degree; power >= 0; power--) {
        const gest_lanes term = *gest_lane_term(bank, equations, state, power);
        slope = power > 0 ? slope * fraction + (double)power * term : slope;
        size = size * fraction + gest_lanes_abs(term);
    }
    const gest_lanes step = bank->controls->end.all - bank->controls->start.all;
    return gest_lanes_abs(slope * (gest_instant_width * time / step)) + gest_usual_rounding * size;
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
    const int degree = equations->scheme->degree;
    const gest_lanes first = gest_lane_fraction(bank, window.low);
    const gest_lanes last = gest_lane_fraction(bank, window.high);
    gest_lanes terms[GEST_SERIES_DEGREE + 1];
    gest_lanes size = {0};
    for (int power = degree; power >= 0; power--) {
        terms[power] = *gest_lane_term(bank, equations, state, power);
        size = gest_lanes_multiply_add(size, last, gest_lanes_abs(terms[power]));
    }
    gest_lanes_to_bernstein(terms, degree, first, last - first);
    const gest_lanes rounding = gest_worst_rounding * size;
    gest_lane_interval range =
        gest_lane_interval_between(gest_lane_state_at(bank, equations, state, window.low),
                                   gest_lane_state_at(bank, equations, state, window.high));
    for (int j = 1; j < degree; j++) {
        range.low = gest_lanes_lesser(range.low, terms[j] - rounding);
        range.high = gest_lanes_larger(range.high, terms[j] + rounding);
    }
    return range;
}

#endif
