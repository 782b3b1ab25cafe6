// The loop of gest/ticks.h in lanes. What the ticks change is kept among the held values.
#ifndef GEST_LANES_TICKS_H
#define GEST_LANES_TICKS_H

#include "gest/lanes/vector.h"

// Makes one tick in every lane. Returns the lanes in which a rule or the run's end may answer it.
typedef gest_lane_mask gest_lane_tick(gest_run *run, gest_bank *bank, gest_lanes time, gest_lanes span);

GEST_INLINE void gest_lanes_keep(gest_bank *bank, int64_t slot, gest_lanes value) {
    ((gest_lanes *)bank->held)[slot] = value;
}

GEST_INLINE gest_lane_mask gest_lanes_alert(gest_lanes condition) {
    return condition != 0;
}

GEST_INLINE unsigned gest_tick_lanes(gest_bank *bank, gest_lane_tick *tick) {
    gest_lanes *controls = (gest_lanes *)bank->controls;
    const gest_lane_mask is_busy = controls[GEST_LANE_IS_BUSY] != 0;
    const gest_lanes origin = controls[GEST_LANE_ORIGIN];
    const gest_lanes stride = controls[GEST_LANE_STRIDE];
    const gest_lanes scale = controls[GEST_LANE_SCALE];
    const gest_lanes limit = controls[GEST_LANE_LIMIT];
    gest_lanes number = controls[GEST_LANE_TICK];
    gest_lanes now = controls[GEST_LANE_END];
    gest_lanes next = (origin + number * stride) / scale;
    unsigned lanes = 0;
    while (lanes == 0) {
        const gest_lane_mask needs_attention = tick(bank->runs[0], bank, next, next - now);
        now = next;
        number += 1;
        next = (origin + number * stride) / scale;
        lanes = gest_lanes_in((needs_attention | (next >= limit)) & is_busy);
    }
    controls[GEST_LANE_TICK] = number;
    controls[GEST_LANE_END] = now;
    return lanes;
}

#endif
