// What generated code calls as it goes through its guards in lanes.
#ifndef GEST_LANES_WATCH_H
#define GEST_LANES_WATCH_H

#include "gest/internal/hybrid/run.h"
#include "gest/internal/lanes/interval.h"

// At a point.
GEST_INLINE void gest_lanes_watch(const gest_bank *bank, size_t index, gest_lanes value, gest_lanes level) {
    bank->watches[index].value.all = value - level;
}

// Over a window. Returns the lanes in which the guard is in force and may leave its band.
GEST_INLINE gest_lane_mask gest_lane_interval_watch(const gest_bank *bank, size_t index,
                                                    gest_lane_interval value, gest_lane_interval level) {
    const gest_lane_watch *watch = &bank->watches[index];
    const gest_lane_interval range = gest_lane_interval_subtract(value, level);
    return (watch->is_in_force.all != 0) & ~((range.low >= watch->low.all) & (range.high <= watch->high.all));
}

#endif
