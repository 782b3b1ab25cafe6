// After its rule has fired a trigger is on its level. Leaving it fires nothing and needs no exact time, so a
// lane takes note of it and goes on.
#ifndef GEST_LANES_LEVELS_H
#define GEST_LANES_LEVELS_H

#include "gest/internal/lanes/survey.h"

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
        const gest_lane_mask may_leave = lanes & (watch->is_on_level.all != 0) &
                                         (gest_beyond_noise * gest_lanes_abs(value) > watch->pace.all);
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
    if (gest_lanes_any(is_on_level)) {
        gest_lanes_open_levels(bank, equations, is_on_level);
        *lanes &= ~is_on_level | gest_lanes_prove(bank, equations, start, soon);
        gest_lanes_close_levels(bank, equations);
    }
    return gest_lanes_select(is_on_level, soon, start);
}

#endif
