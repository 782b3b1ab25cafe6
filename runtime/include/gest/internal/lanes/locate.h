// Settles the plain cases of a suspect step in lanes: a false alarm, a trigger that leaves its level, and one
// guard that crosses steeply, on its own, and well after the last instant. Each is proved by intervals on the
// dense output. What cannot be proved so is left to the scalar search, which can decide any case.
#ifndef GEST_LANES_LOCATE_H
#define GEST_LANES_LOCATE_H

#include "gest/internal/lanes/levels.h"
#include "gest/internal/lanes/root.h"

GEST_INLINE void gest_lanes_set_band(gest_bank *bank, const gest_lane_equations *equations,
                                     const gest_lane_crossing *crossing, gest_lane_mask lanes,
                                     gest_lane_interval band) {
    for (size_t index = 0; index < equations->watch_count; index++) {
        const gest_lane_mask crosses = lanes & (crossing->watch == (double)index);
        gest_put_in(crosses, &bank->watches[index].low.all, band.low);
        gest_put_in(crosses, &bank->watches[index].high.all, band.high);
    }
}

// Whether the crossing's guard is a trigger that creeps off its level or has lost its bounce.
GEST_INLINE gest_lane_mask gest_lanes_is_odd_guard(const gest_bank *bank,
                                                   const gest_lane_equations *equations,
                                                   const gest_lane_crossing *crossing) {
    gest_lane_mask is_any_odd = {0};
    for (size_t index = 0; index < equations->watch_count; index++) {
        const gest_lane_watch *watch = &bank->watches[index];
        const gest_lane_mask is_odd = (watch->is_on_level.all != 0) & (watch->side.all == 0);
        is_any_odd |= (crossing->watch == (double)index) & is_odd;
    }
    return is_any_odd;
}

// Whether no other guard so much as grazes until a moment after the crossing, and its own is by then out by
// more than rounding. Events that crowd together are left to the scalar search, which knows how uncertain
// their times are.
GEST_INLINE gest_lane_mask gest_lanes_is_plain(gest_bank *bank, const gest_lane_equations *equations,
                                               const gest_lane_crossing *crossing, gest_lane_mask lanes) {
    const gest_lanes moment = gest_lane_moment(bank);
    const gest_lanes later = crossing->bracket.after + moment;
    const gest_lane_interval anywhere = {gest_lanes_constant(-INFINITY), gest_lanes_constant(INFINITY)};
    lanes &= gest_lanes_is_narrow(&crossing->bracket) & ~gest_lanes_is_odd_guard(bank, equations, crossing) &
             (later < bank->controls->end.all) &
             (crossing->bracket.after - bank->controls->last_instant.all > gest_blurred_gap * moment);
    gest_lanes_set_band(bank, equations, crossing, lanes, anywhere);
    lanes &= gest_lanes_prove(bank, equations, crossing->bracket.before, later);
    gest_lanes_set_band(bank, equations, crossing, lanes,
                        gest_lane_interval_between(crossing->edge, crossing->direction * INFINITY));
    return lanes & gest_lanes_prove(bank, equations, later, later);
}

GEST_INLINE gest_lane_mask gest_lanes_are_accurate(const gest_bank *bank,
                                                   const gest_lane_equations *equations, gest_lanes time,
                                                   gest_lane_mask lanes) {
#pragma GCC unroll 1
    for (size_t i = 0; i < equations->size; i++) {
        lanes &= gest_lanes_is_accurate_at(bank, equations, i, gest_lane_state_at(bank, equations, i, time),
                                           gest_lanes_workspace(bank, equations, GEST_ERROR)[i],
                                           gest_lane_fraction(bank, time));
    }
    return lanes;
}

// The scalar code finds the states at the crossing in the vector GEST_POINT, their noise in GEST_ERROR, and
// the values of the guards in the watches.
GEST_INLINE void gest_lanes_report(gest_bank *bank, const gest_lane_equations *equations,
                                   const gest_lane_crossing *crossing, gest_lane_mask lanes) {
    gest_lane_controls *controls = bank->controls;
    gest_lanes *point = gest_lanes_workspace(bank, equations, GEST_POINT);
    gest_put_in(lanes, &controls->crossing.all, crossing->bracket.after);
    controls->crossing_watch.all = crossing->watch;
    gest_lanes_sample(bank, equations, crossing->bracket.after);
#pragma GCC unroll 1
    for (size_t i = 0; i < equations->size; i++) {
        gest_put_in(lanes, &point[i], gest_lane_state_at(bank, equations, i, crossing->bracket.after));
        gest_put_in(lanes, &gest_lanes_workspace(bank, equations, GEST_ERROR)[i],
                    gest_lane_noise_at(bank, equations, i, crossing->bracket.after));
    }
}

// Returns those of the suspect lanes that need the scalar code, for a crossing or for its search.
GEST_SHARED gest_lane_mask gest_lanes_locate(gest_bank *bank, const gest_lane_equations *equations,
                                             gest_lane_mask is_suspect) {
    enum { LEAST_MOMENTS = 10000 }; // in a step, so that leaving a level takes a small part of it
    gest_lane_controls *controls = bank->controls;
    const gest_lanes start = controls->start.all;
    const gest_lanes end = controls->end.all;
    gest_lane_mask is_clear = is_suspect & (end - start > (double)LEAST_MOMENTS * gest_lane_moment(bank)) &
                              (start != controls->last_bounce.all);
    gest_lanes_prepare_dense(bank, equations);
    const gest_lanes from = gest_lanes_leave_levels(bank, equations, &is_clear);
    gest_lane_crossing crossing = {.bracket = {.before = end, .grain = gest_finest_division * (end - start)}};
    gest_lane_mask crosses = gest_lanes_find_crossing(bank, equations, from, is_clear, &crossing);
    is_clear &= gest_lanes_prove(bank, equations, from, crossing.bracket.before);
    const gest_lane_mask goes_on = is_clear & ~crosses & (end != controls->limit.all);
    crosses &= is_clear;
    if (gest_lanes_any(crosses)) {
        crosses = gest_lanes_is_plain(bank, equations, &crossing, crosses);
        crosses = gest_lanes_are_accurate(bank, equations, crossing.bracket.after, crosses);
        gest_lanes_report(bank, equations, &crossing, crosses);
    }
    gest_lanes_confirm_levels(bank, equations, goes_on | crosses);
    return is_suspect & ~goes_on;
}

#endif
