// Looks in lanes for a time at which a guard leaves its band. It proves nothing about the time before.
#ifndef GEST_LANES_ROOT_H
#define GEST_LANES_ROOT_H

#include "gest/internal/lanes/survey.h"

typedef struct {
    gest_lanes watch;
    gest_lanes edge;      // of its band
    gest_lanes direction; // in which it passes that: 1 or -1
    gest_lanes_bracket bracket;
} gest_lane_crossing;

typedef struct {
    gest_lanes time;
    gest_lanes excess; // how far the guard is beyond the edge
} gest_lane_sample;

GEST_INLINE gest_lane_sample gest_lanes_last_sample(const gest_bank *bank,
                                                    const gest_lane_equations *equations,
                                                    const gest_lane_crossing *crossing, gest_lanes time) {
    gest_lanes value = {0};
    for (size_t index = 0; index < equations->watch_count; index++) {
        value = gest_lanes_select(crossing->watch == (double)index, bank->watches[index].value.all, value);
    }
    return (gest_lane_sample){time, crossing->direction * (value - crossing->edge)};
}

// Samples the guard at a time, which becomes one end of the bracket in the given lanes.
GEST_INLINE gest_lane_sample gest_lanes_try(gest_bank *bank, const gest_lane_equations *equations,
                                            gest_lane_crossing *crossing, gest_lanes time,
                                            gest_lane_mask lanes) {
    gest_lanes_sample(bank, equations, time);
    const gest_lane_sample sample = gest_lanes_last_sample(bank, equations, crossing, time);
    gest_lanes_narrow(&crossing->bracket, time, sample.excess > 0, lanes & (sample.excess == sample.excess));
    return sample;
}

// Muller's method: where the parabola through three samples rises through zero. A ball's flight is one.
GEST_INLINE gest_lanes gest_lanes_parabola_root(const gest_lane_sample samples[3]) {
    const gest_lane_sample newest = samples[2];
    const gest_lanes gap = newest.time - samples[1].time;
    const gest_lanes old_secant =
        (samples[1].excess - samples[0].excess) / (samples[1].time - samples[0].time);
    const gest_lanes new_secant = (newest.excess - samples[1].excess) * (1 / gap);
    const gest_lanes curvature = (new_secant - old_secant) * (1 / (newest.time - samples[0].time));
    const gest_lanes slope = new_secant + curvature * gap;
    const gest_lanes square = gest_lanes_abs(slope * slope - 4 * newest.excess * curvature);
    return newest.time - 2 * newest.excess / (slope + gest_lanes_sqrt(square));
}

// The crossing's watch has just been sampled at the bracket's end.
GEST_INLINE gest_lanes gest_lanes_estimate(gest_bank *bank, const gest_lane_equations *equations,
                                           gest_lane_crossing *crossing, gest_lane_mask lanes) {
    enum { MOST_SAMPLES = 12 };
    const gest_lanes close_enough =
        gest_vertex_rounding * (crossing->bracket.after - crossing->bracket.before);
    gest_lane_sample samples[3] = {
        [1] = gest_lanes_last_sample(bank, equations, crossing, crossing->bracket.after)};
    samples[2] = gest_lanes_try(bank, equations, crossing, crossing->bracket.before, (gest_lane_mask){0});
    // A body released from rest starts on the edge of `abs(v)`.
    const gest_lane_mask starts_on_edge = samples[2].excess == 0;
    gest_lanes guess =
        gest_lanes_select(starts_on_edge, crossing->bracket.before, gest_lanes_middle(&crossing->bracket));
    lanes &= ~starts_on_edge;
    for (int count = 0; count < MOST_SAMPLES && gest_lanes_any(lanes); count++) {
        samples[0] = samples[1];
        samples[1] = samples[2];
        samples[2] = gest_lanes_try(bank, equations, crossing, guess, lanes);
        const gest_lanes root = gest_lanes_parabola_root(samples);
        const gest_lane_mask has_converged = gest_lanes_abs(root - guess) < close_enough;
        gest_put_in(lanes, &guess,
                    gest_lanes_select(has_converged, root, gest_lanes_inside(&crossing->bracket, root)));
        lanes &= ~has_converged;
    }
    return guess;
}

// A lane that has not narrowed its bracket in a few samples is left to the scalar search.
GEST_INLINE void gest_lanes_refine(gest_bank *bank, const gest_lane_equations *equations,
                                   gest_lane_crossing *crossing, gest_lanes guess, gest_lane_mask lanes) {
    enum { MOST_SAMPLES = 16 };
    gest_lanes_bracket *bracket = &crossing->bracket;
    gest_lanes_start_narrowing(bracket, guess);
    for (int count = 0; count < MOST_SAMPLES; count++) {
        lanes &= ~gest_lanes_is_narrow(bracket);
        if (!gest_lanes_any(lanes)) {
            return;
        }
        gest_lanes_try(bank, equations, crossing, gest_lanes_inside(bracket, bracket->guess), lanes);
    }
}

// Returns the lanes in which some guard is out at the bracket's start, and makes that guard the crossing's.
GEST_INLINE gest_lane_mask gest_lanes_pick_guard(gest_bank *bank, const gest_lane_equations *equations,
                                                 gest_lane_crossing *crossing, gest_lane_mask lanes) {
    gest_lane_mask is_any_out = {0};
    gest_lanes_sample(bank, equations, crossing->bracket.before);
    for (size_t index = equations->watch_count; index-- > 0;) {
        const gest_lane_watch *watch = &bank->watches[index];
        const gest_lane_mask is_above = watch->value.all > watch->high.all;
        const gest_lane_mask is_below = watch->value.all < watch->low.all;
        const gest_lane_mask is_out = lanes & (watch->is_in_force.all != 0) & (is_above | is_below);
        const gest_lanes edge = gest_lanes_select(is_above, watch->high.all, watch->low.all);
        gest_set_in(is_out, &crossing->watch, (double)index);
        gest_put_in(is_out, &crossing->edge, edge);
        gest_put_in(is_out, &crossing->direction, 2 * gest_lanes_truth(is_above) - 1);
        is_any_out |= is_out;
    }
    return is_any_out;
}

// Moves `crossing->bracket.before` back towards `from` until no guard is out there. Returns the lanes in
// which it moved.
GEST_INLINE gest_lane_mask gest_lanes_find_crossing(gest_bank *bank, const gest_lane_equations *equations,
                                                    gest_lanes from, gest_lane_mask lanes,
                                                    gest_lane_crossing *crossing) {
    enum { MOST_ROUNDS = 4 };
    gest_lane_mask crosses = {0};
#pragma GCC unroll 1
    for (int round = 0; round < MOST_ROUNDS; round++) {
        lanes = gest_lanes_pick_guard(bank, equations, crossing, lanes);
        if (!gest_lanes_any(lanes)) {
            break;
        }
        crosses |= lanes;
        gest_put_in(lanes, &crossing->bracket.after, crossing->bracket.before);
        gest_put_in(lanes, &crossing->bracket.before, from);
        const gest_lanes guess = gest_lanes_estimate(bank, equations, crossing, lanes);
        gest_lanes_refine(bank, equations, crossing, guess, lanes);
    }
    return crosses;
}

#endif
