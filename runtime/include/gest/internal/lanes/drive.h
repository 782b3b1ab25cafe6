// The stepping loop of ode/drive.h in lanes. Each lane has its own time and step.
#ifndef GEST_LANES_DRIVE_H
#define GEST_LANES_DRIVE_H

#include "gest/internal/lanes/locate.h"

typedef struct {
    gest_lane_mask leaves; // for the scalar code, whatever its guards do
    gest_lane_mask is_suspect;
} gest_lane_outcome;

// For the lanes that have stepped. A step with a sharp bend is examined by the scalar code.
GEST_INLINE gest_lane_outcome gest_lanes_screen(gest_bank *bank, const gest_lane_equations *equations,
                                                gest_lane_interval time, gest_lane_mask lanes) {
    gest_lane_outcome outcome = {{0}, {0}};
    gest_lane_interval ranges[GEST_MOST_LANE_STATES];
    for (size_t i = 0; i < equations->size; i++) {
        const gest_lanes deviation = equations->scheme->deviation(bank, equations, i, time.high - time.low);
        ranges[i] = gest_lanes_range_of_step(bank, equations, i, deviation);
    }
    if (equations->bends != NULL) {
        outcome.leaves = lanes & equations->bends(bank->runs[0], bank, time, ranges);
    }
    if (equations->bounds != NULL) {
        outcome.is_suspect = lanes & ~outcome.leaves & equations->bounds(bank->runs[0], bank, time, ranges);
    }
    return outcome;
}

// A rejected step is shortened by the same controller, without its memory.
GEST_INLINE void gest_lanes_plan_next_step(gest_lane_controls *controls, const gest_lane_equations *equations,
                                           gest_lanes step, gest_lanes error, gest_lane_mask lanes) {
    const gest_lane_mask is_accepted = error <= 1;
    const gest_lanes_step_choice choice =
        gest_lanes_choose_step(*equations->scheme->controller, step, controls->step.all, error,
                               gest_lanes_select(is_accepted, controls->error_log.all, (gest_lanes){0}),
                               controls->follows_rejection.all != 0);
    gest_put_in(lanes, &controls->step.all, choice.step);
    gest_put_in(lanes & is_accepted, &controls->error_log.all, choice.error_log);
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
        gest_put_in(moves_on, &gest_lanes_workspace(bank, equations, GEST_START_STATE)[i],
                    gest_lanes_workspace(bank, equations, GEST_END_STATE)[i]);
        gest_put_in(moves_on, &gest_lanes_workspace(bank, equations, GEST_STAGES)[i],
                    gest_lanes_workspace(bank, equations, GEST_END_RATE)[i]);
    }
    gest_put_in(moves_on, &controls->start.all, controls->end.all);
    const gest_lanes limit = controls->limit.all;
    const gest_lanes longest = gest_lanes_constant(equations->longest_step);
    const gest_lanes step =
        equations->longest_step > 0 ? gest_lanes_lesser(controls->step.all, longest) : controls->step.all;
    const gest_lanes end = controls->start.all + step;
    gest_put_in(lanes, &controls->end.all,
                gest_lanes_select(end >= limit - gest_instant_width * gest_lanes_abs(limit), limit, end));
}

GEST_INLINE gest_lane_outcome gest_lanes_step(gest_bank *bank, const gest_lane_equations *equations,
                                              gest_lane_mask lanes) {
    gest_lane_controls *controls = bank->controls;
    gest_lanes_begin_step(bank, equations, lanes);
    const gest_lanes start = controls->start.all;
    const gest_lanes end = controls->end.all;
    const gest_lanes error = equations->scheme->attempt(bank, equations, start, end - start);
    gest_lanes_plan_next_step(controls, equations, end - start, error, lanes);
    const gest_lane_mask is_busy = controls->is_busy.all != 0;
    const gest_lane_mask is_in_trouble =
        (error != error) |
        ~(controls->step.all > gest_least_stride * gest_instant_width * gest_lanes_abs(start) + DBL_MIN);
    const gest_lane_mask needs_review = is_in_trouble | (controls->budget.all == 0);
    const gest_lane_mask has_stepped = is_busy & (error <= 1) & ~needs_review;
    gest_lane_outcome outcome = {{0}, {0}};
    if (equations->bounds != NULL || equations->bends != NULL) {
        outcome = gest_lanes_screen(bank, equations, (gest_lane_interval){start, end}, has_stepped);
    }
    outcome.leaves |= (is_busy & needs_review) | (has_stepped & (end == controls->limit.all));
    return outcome;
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

// Both step on a copy of the bank, which no store through a vector can alias, so it stays in registers.
GEST_INLINE unsigned gest_drive_lanes(gest_bank *bank, const gest_lane_equations *equations) {
    gest_bank own_bank = *bank;
    return gest_lanes_in(gest_lanes_step_until_notable(&own_bank, equations).leaves);
}

GEST_INLINE unsigned gest_drive_guarded_lanes(gest_bank *bank, const gest_lane_equations *equations) {
    gest_bank own_bank = *bank;
    for (;;) {
        gest_lane_outcome outcome = gest_lanes_step_until_notable(&own_bank, equations);
        if (gest_lanes_any(outcome.is_suspect)) {
            outcome.leaves |= gest_lanes_locate(bank, equations, outcome.is_suspect);
        }
        const unsigned lanes = gest_lanes_in(outcome.leaves);
        if (lanes != 0) {
            return lanes;
        }
    }
}

#endif
