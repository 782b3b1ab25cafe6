// The guards on the dense output in lanes: at a point, and over a window.
#ifndef GEST_LANES_SURVEY_H
#define GEST_LANES_SURVEY_H

#include "gest/internal/lanes/dense.h"

// Leaves each guard's value in its watch.
GEST_SHARED void gest_lanes_sample(gest_bank *bank, const gest_lane_equations *equations, gest_lanes time) {
    gest_lanes state[GEST_MOST_LANE_STATES];
    for (size_t i = 0; i < equations->size; i++) {
        state[i] = gest_lane_state_at(bank, equations, i, time);
    }
    equations->sample(bank->runs[0], bank, time, state);
}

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

// A stretch of time that is too short to matter.
GEST_INLINE gest_lanes gest_lane_moment(const gest_bank *bank) {
    const gest_lanes start = bank->controls->start.all;
    return gest_moment_width * (gest_lanes_abs(start) + (bank->controls->end.all - start));
}

#endif
