// The loop of hybrid/ticks.h in lanes. What the ticks change is kept among the held values.
#ifndef GEST_LANES_TICKS_H
#define GEST_LANES_TICKS_H

#include "gest/internal/lanes/random.h"
#include "gest/internal/lanes/watch.h"

// Makes one tick in every lane. Returns the lanes in which a rule or the run's end may answer it.
typedef gest_lane_mask gest_lane_tick(gest_run *run, gest_bank *bank, gest_lanes time, gest_lanes span);

GEST_INLINE void gest_lanes_keep(gest_bank *bank, int64_t slot, gest_lanes value) {
    ((gest_lanes *)bank->held)[slot] = value;
}

GEST_INLINE gest_lane_mask gest_lanes_alert(gest_lanes condition) {
    return condition != 0;
}

GEST_INLINE gest_lane_mask gest_lanes_leave_band(const gest_bank *bank, size_t index, gest_lanes value,
                                                 gest_lanes level) {
    return gest_lane_interval_watch(bank, index, (gest_lane_interval){value, value},
                                    (gest_lane_interval){level, level});
}

GEST_INLINE unsigned gest_tick_lanes(gest_bank *bank, gest_lane_tick *tick) {
    gest_lane_controls *controls = bank->controls;
    const gest_lane_mask is_busy = controls->is_busy.all != 0;
    const gest_lanes origin = controls->origin.all;
    const gest_lanes stride = controls->stride.all;
    const gest_lanes scale = controls->scale.all;
    const gest_lanes limit = controls->limit.all;
    gest_lanes number = controls->tick.all;
    gest_lanes now = controls->end.all;
    gest_lanes next = (origin + number * stride) / scale;
    const volatile int *interrupt = bank->runs[0]->setup.interrupt;
    unsigned lanes = 0;
    while (lanes == 0) {
        const gest_lane_mask needs_attention = tick(bank->runs[0], bank, next, next - now);
        now = next;
        number += 1;
        next = (origin + number * stride) / scale;
        lanes = gest_lanes_in(*interrupt != 0 ? is_busy : (needs_attention | (next >= limit)) & is_busy);
    }
    controls->tick.all = number;
    controls->end.all = now;
    return lanes;
}

#endif
