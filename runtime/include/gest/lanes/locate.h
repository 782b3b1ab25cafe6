// Settles the plain cases of a suspect step in lanes: a false alarm, a trigger that leaves its level, and one
// guard that crosses steeply, on its own, and well after the last instant. Each is proved by intervals on the
// dense output. What cannot be proved so is left to the scalar search, which can decide any case.
#ifndef GEST_LANES_LOCATE_H
#define GEST_LANES_LOCATE_H

#include "gest/lanes/root.h"

// The lanes in which every guard surely keeps within its band.
GEST_SHARED gest_lane_mask gest_lanes_prove(gest_bank *bank, const gest_lane_equations *equations,
                                            gest_lanes from, gest_lanes to) {
    const gest_lane_interval window = {from, to};
    gest_lane_interval ranges[GEST_MOST_LANE_STATES];
#pragma GCC unroll 1
    for (size_t i = 0; i < equations->size; i++) {
        ranges[i] = gest_lane_state_over(bank, equations, i, window);
    }
    return ~equations->bounds(bank->runs[0], bank, window, ranges);
}

// A stretch of time that is too short to matter, and yet some hundred times longer than an instant.
GEST_INLINE gest_lanes gest_lane_moment(const gest_bank *bank) {
    const gest_lanes start = bank->controls->start.all;
    return 0x1p-40 * (gest_lanes_abs(start) + (bank->controls->end.all - start));
}

GEST_INLINE gest_lane_mask gest_lanes_on_a_level(const gest_bank *bank,
                                                 const gest_lane_equations *equations) {
    gest_lane_mask is_on_level = {0};
    for (size_t index = 0; index < equations->watch_count; index++) {
        const gest_lane_watch *watch = &bank->watches[index];
        is_on_level |= (watch->is_in_force.all != 0) & (watch->is_on_level.all != 0);
    }
    return is_on_level;
}

// Opens the band of each trigger on its level, on the side to which it has gone within a moment. It must go
// at a steady pace: one that gathers speed may be a bounce too low to see, which must not fall through.
GEST_INLINE void gest_lanes_open_levels(gest_bank *bank, const gest_lane_equations *equations,
                                        gest_lane_mask lanes) {
    enum { MOMENTS = 1024 };
    const gest_lanes start = bank->controls->start.all;
    gest_lanes_sample(bank, equations, start + (double)MOMENTS * gest_lane_moment(bank));
    for (size_t index = 0; index < equations->watch_count; index++) {
        gest_lane_watch *watch = &bank->watches[index];
        watch->pace.all = gest_lanes_abs(watch->value.all) / (double)MOMENTS;
    }
    gest_lanes_sample(bank, equations, start + gest_lane_moment(bank));
    for (size_t index = 0; index < equations->watch_count; index++) {
        gest_lane_watch *watch = &bank->watches[index];
        const gest_lanes value = watch->value.all;
        const gest_lane_mask may_leave =
            lanes & (watch->is_on_level.all != 0) & (4 * gest_lanes_abs(value) > watch->pace.all);
        const gest_lane_mask rises = may_leave & (value > watch->high.all);
        const gest_lane_mask falls = may_leave & (value < watch->low.all);
        gest_set_in(rises, &watch->high.all, INFINITY);
        gest_set_in(falls, &watch->low.all, -INFINITY);
        watch->side.all += gest_lanes_truth(rises) - gest_lanes_truth(falls);
    }
}

// From now on an opened band is one side of the level.
GEST_INLINE void gest_lanes_close_levels(gest_bank *bank, const gest_lane_equations *equations) {
    for (size_t index = 0; index < equations->watch_count; index++) {
        gest_lane_watch *watch = &bank->watches[index];
        gest_set_in(watch->side.all > 0, &watch->low.all, DBL_TRUE_MIN);
        gest_set_in(watch->side.all < 0, &watch->high.all, -DBL_TRUE_MIN);
    }
}

// Until this is called the scalar code, should it take over the step, finds the triggers still on their
// levels.
GEST_INLINE void gest_lanes_confirm_levels(gest_bank *bank, const gest_lane_equations *equations,
                                           gest_lane_mask lanes) {
    for (size_t index = 0; index < equations->watch_count; index++) {
        gest_lane_watch *watch = &bank->watches[index];
        gest_set_in(lanes & (watch->side.all != 0), &watch->is_on_level.all, 0);
    }
}

// Returns the time up to which that proves the step clear: its start, or a moment later.
GEST_INLINE gest_lanes gest_lanes_leave_levels(gest_bank *bank, const gest_lane_equations *equations,
                                               gest_lane_mask *lanes) {
    const gest_lanes start = bank->controls->start.all;
    const gest_lanes soon = start + gest_lane_moment(bank);
    const gest_lane_mask is_on_level = *lanes & gest_lanes_on_a_level(bank, equations);
    if (gest_lanes_in(is_on_level) != 0) {
        gest_lanes_open_levels(bank, equations, is_on_level);
        *lanes &= ~is_on_level | gest_lanes_prove(bank, equations, start, soon);
        gest_lanes_close_levels(bank, equations);
    }
    return gest_select(is_on_level, soon, start);
}

GEST_INLINE void gest_lanes_set_band(gest_bank *bank, const gest_lane_equations *equations,
                                     const gest_lane_crossing *crossing, gest_lane_mask lanes,
                                     gest_lane_interval band) {
    for (size_t index = 0; index < equations->watch_count; index++) {
        const gest_lane_mask crosses = lanes & (crossing->watch == (double)index);
        gest_put_in(crosses, &bank->watches[index].low.all, band.low);
        gest_put_in(crosses, &bank->watches[index].high.all, band.high);
    }
}

// Such a trigger does not cross: it creeps off its level, or has lost its rebound.
GEST_INLINE gest_lane_mask gest_lanes_is_still_on_level(const gest_bank *bank,
                                                        const gest_lane_equations *equations,
                                                        const gest_lane_crossing *crossing) {
    gest_lane_mask is_on_level = {0};
    for (size_t index = 0; index < equations->watch_count; index++) {
        const gest_lane_watch *watch = &bank->watches[index];
        is_on_level |=
            (crossing->watch == (double)index) & (watch->is_on_level.all != 0) & (watch->side.all == 0);
    }
    return is_on_level;
}

// Whether no other guard so much as grazes until a moment after the crossing, and its own is by then out by
// more than rounding. Events that crowd together are left to the scalar search, which knows how uncertain
// their times are.
GEST_INLINE gest_lane_mask gest_lanes_is_plain(gest_bank *bank, const gest_lane_equations *equations,
                                               const gest_lane_crossing *crossing, gest_lane_mask lanes) {
    const gest_lanes moment = gest_lane_moment(bank);
    const gest_lanes later = crossing->after + moment;
    const gest_lane_interval anywhere = {gest_lanes_constant(-INFINITY), gest_lanes_constant(INFINITY)};
    lanes &= gest_lanes_is_narrow(crossing) & ~gest_lanes_is_still_on_level(bank, equations, crossing) &
             (later < bank->controls->end.all) &
             (crossing->after - bank->controls->last_instant.all > 1e6 * moment);
    gest_lanes_set_band(bank, equations, crossing, lanes, anywhere);
    lanes &= gest_lanes_prove(bank, equations, crossing->before, later);
    gest_lanes_set_band(bank, equations, crossing, lanes,
                        gest_lane_interval_between(crossing->edge, crossing->direction * INFINITY));
    return lanes & gest_lanes_prove(bank, equations, later, later);
}

// The scalar code finds the states at the crossing in the vector GEST_POINT, their noise in GEST_ERROR, and
// the values of the guards in the watches.
GEST_INLINE void gest_lanes_report(gest_bank *bank, const gest_lane_equations *equations,
                                   const gest_lane_crossing *crossing, gest_lane_mask lanes) {
    gest_lane_controls *controls = bank->controls;
    gest_lanes *point = gest_lane_vector(bank, equations, GEST_POINT);
    gest_put_in(lanes, &controls->crossing.all, crossing->after);
    controls->crossing_watch.all = crossing->watch;
    gest_lanes_sample(bank, equations, crossing->after);
#pragma GCC unroll 1
    for (size_t i = 0; i < equations->size; i++) {
        gest_put_in(lanes, &point[i], gest_lane_state_at(bank, equations, i, crossing->after));
        gest_lane_vector(bank, equations, GEST_ERROR)[i] =
            gest_lane_noise_at(bank, equations, i, crossing->after);
    }
}

// Returns those of the suspect lanes that need the scalar code, for a crossing or for its search.
GEST_SHARED gest_lane_mask gest_lanes_locate(gest_bank *bank, const gest_lane_equations *equations,
                                             gest_lane_mask is_suspect) {
    gest_lane_controls *controls = bank->controls;
    const gest_lanes start = controls->start.all;
    const gest_lanes end = controls->end.all;
    gest_lane_mask is_clear =
        is_suspect & (end - start > 1e4 * gest_lane_moment(bank)) & (start != controls->last_rebound.all);
    gest_lanes_prepare_dense(bank, equations);
    const gest_lanes from = gest_lanes_leave_levels(bank, equations, &is_clear);
    gest_lane_crossing crossing = {.before = end, .grain = 1e-30 * (end - start)};
    gest_lane_mask crosses = gest_lanes_find_crossing(bank, equations, from, is_clear, &crossing);
    is_clear &= gest_lanes_prove(bank, equations, from, crossing.before);
    const gest_lane_mask goes_on = is_clear & ~crosses & (end != controls->limit.all);
    crosses &= is_clear;
    if (gest_lanes_in(crosses) != 0) {
        crosses = gest_lanes_is_plain(bank, equations, &crossing, crosses);
        gest_lanes_report(bank, equations, &crossing, crosses);
    }
    gest_lanes_confirm_levels(bank, equations, goes_on | crosses);
    return is_suspect & ~goes_on;
}

#endif
