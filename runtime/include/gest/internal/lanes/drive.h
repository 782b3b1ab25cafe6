// The stepping loop of gest/ode/drive.h in lanes. Each lane has its own time and step.
#ifndef GEST_LANES_DRIVE_H
#define GEST_LANES_DRIVE_H

#include "gest/internal/lanes/locate.h"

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

GEST_INLINE void gest_lanes_choose_step(gest_lane_controls *controls, const gest_lane_equations *equations,
                                        gest_lanes step, gest_lanes error, gest_lane_mask lanes) {
    const double gain = equations->is_of_order_8 ? GEST_DOP853_GAIN : GEST_DOPRI5_GAIN;
    const double memory = equations->is_of_order_8 ? GEST_DOP853_MEMORY : GEST_DOPRI5_MEMORY;
    const gest_lane_mask is_accepted = error <= 1;
    const gest_lanes error_log = gest_lanes_rough_log2(error);
    const gest_lanes base_log =
        GEST_SAFETY_LOG + gest_select(is_accepted, memory * controls->error_log.all, (gest_lanes){0});
    const gest_lanes growth_log = GEST_GROWTH_LOG * (1 - controls->follows_rejection.all);
    const gest_lanes factor_log = gest_lanes_multiply_add(gest_lanes_constant(-gain), error_log, base_log);
    const gest_lanes bounded_log = gest_lanes_greater_of(gest_lanes_lesser(factor_log, growth_log),
                                                         gest_lanes_constant(-GEST_GROWTH_LOG));
    const gest_lanes planned = gest_select((step < 0.5 * controls->step.all) & (factor_log > 0),
                                           controls->step.all, (gest_lanes){0});
    gest_put_in(lanes, &controls->step.all,
                gest_lanes_greater_of(step * gest_lanes_rough_exp2(bounded_log), planned));
    gest_put_in(lanes & is_accepted, &controls->error_log.all,
                gest_lanes_greater_of(error_log, gest_lanes_constant(GEST_LEAST_ERROR_LOG)));
    controls->was_accepted.all = gest_lanes_truth(is_accepted);
    controls->follows_rejection.all = gest_lanes_truth(~is_accepted);
    controls->rejections.all += gest_lanes_truth(lanes & ~is_accepted);
    controls->budget.all -= gest_lanes_truth(lanes & is_accepted);
}

// Of the given lanes, one whose last step was accepted goes on from its end, and any other tries again. The
// rest repeat their last step exactly, and so keep its stages.
GEST_INLINE void gest_lanes_begin_step(gest_bank *bank, const gest_lane_equations *equations,
                                       gest_lane_mask lanes) {
    gest_lane_controls *controls = bank->controls;
    const gest_lane_mask moves_on = lanes & (controls->was_accepted.all != 0);
    for (size_t i = 0; i < equations->size; i++) {
        gest_put_in(moves_on, &gest_lane_vector(bank, equations, GEST_START_STATE)[i],
                    gest_lane_vector(bank, equations, GEST_END_STATE)[i]);
        gest_put_in(moves_on, &gest_lane_vector(bank, equations, GEST_STAGES)[i],
                    gest_lane_vector(bank, equations, GEST_END_RATE)[i]);
    }
    gest_put_in(moves_on, &controls->start.all, controls->end.all);
    const gest_lanes limit = controls->limit.all;
    const gest_lanes end = controls->start.all + controls->step.all;
    gest_put_in(lanes, &controls->end.all,
                gest_select(end >= limit - 16 * DBL_EPSILON * gest_lanes_abs(limit), limit, end));
}

typedef struct {
    gest_lane_mask leaves; // for the scalar code, whatever its guards do
    gest_lane_mask is_suspect;
} gest_lane_outcome;

GEST_INLINE gest_lane_outcome gest_lanes_step(gest_bank *bank, const gest_lane_equations *equations,
                                              gest_lane_mask lanes) {
    gest_lane_controls *controls = bank->controls;
    gest_lanes_begin_step(bank, equations, lanes);
    const gest_lanes start = controls->start.all;
    const gest_lanes end = controls->end.all;
    gest_lane_stages(bank, equations, start, end - start);
    const gest_lanes error = gest_lane_error(bank, equations, end - start);
    gest_lanes_choose_step(controls, equations, end - start, error, lanes);
    const gest_lane_mask is_busy = controls->is_busy.all != 0;
    const gest_lane_mask is_in_trouble =
        (error != error) | ~(controls->step.all > 64 * DBL_EPSILON * gest_lanes_abs(start) + DBL_MIN);
    const gest_lane_mask needs_review = is_in_trouble | (controls->budget.all == 0);
    const gest_lane_mask has_stepped = is_busy & (error <= 1) & ~needs_review;
    return (gest_lane_outcome){
        .leaves = (is_busy & needs_review) | (has_stepped & (end == controls->limit.all)),
        .is_suspect = equations->bounds != NULL
                          ? has_stepped & gest_lane_suspects(bank, equations, start, end)
                          : (gest_lane_mask){0},
    };
}

// Locating costs the same for one lane as for all, so a lane with a suspect step waits a little for company.
GEST_INLINE gest_lane_outcome gest_lanes_step_until_notable(gest_bank *bank,
                                                            const gest_lane_equations *equations) {
    const int most_waits = equations->bounds != NULL ? 2 : 0;
    const unsigned busy_lanes = gest_lanes_in(bank->controls->is_busy.all != 0);
    gest_lane_mask waits = {0};
    for (int wait_count = 0;;) {
        const gest_lane_outcome outcome =
            gest_lanes_step(bank, equations, most_waits > 0 ? ~waits : ~(gest_lane_mask){0});
        waits = outcome.leaves | outcome.is_suspect;
        const unsigned waiting_lanes = gest_lanes_in(waits);
        if (waiting_lanes != 0 && (waiting_lanes == busy_lanes || wait_count++ == most_waits)) {
            return outcome;
        }
    }
}

GEST_INLINE unsigned gest_drive_lanes(gest_bank *bank, const gest_lane_equations *equations) {
    // A copy that no store through a vector can alias, so it stays in registers.
    gest_bank own_bank = *bank;
    for (;;) {
        gest_lane_outcome outcome = gest_lanes_step_until_notable(&own_bank, equations);
        if (gest_lanes_in(outcome.is_suspect) != 0) {
            outcome.leaves |= gest_lanes_locate(bank, equations, outcome.is_suspect);
        }
        const unsigned lanes = gest_lanes_in(outcome.leaves);
        if (lanes != 0) {
            return lanes;
        }
    }
}

#endif
