// Intervals in lanes, for the guards. What is not plain arithmetic is left to the scalar intervals.
#ifndef GEST_LANES_INTERVAL_H
#define GEST_LANES_INTERVAL_H

#include "gest/internal/lanes/vector.h"

typedef struct {
    gest_lanes low;
    gest_lanes high;
} gest_lane_interval;

#define NUMBER gest_lanes
#define MASK gest_lane_mask
#define INTERVAL gest_lane_interval
#define WIDE(name) gest_lanes_##name
#define RANGE(name) gest_lane_interval_##name
#include "gest/internal/any_width/interval.h"

GEST_INLINE gest_lane_interval gest_lane_interval_held(const gest_bank *bank, int64_t slot) {
    return (gest_lane_interval){gest_lanes_held(bank, slot), gest_lanes_held(bank, slot)};
}

GEST_INLINE gest_lane_interval gest_lane_interval_choose(gest_lane_interval condition,
                                                         gest_lane_interval then,
                                                         gest_lane_interval otherwise) {
    return (gest_lane_interval){gest_lanes_choose(condition.low, then.low, otherwise.low),
                                gest_lanes_choose(condition.low, then.high, otherwise.high)};
}

// An infinite bound stands for large numbers, and zero times any of them is zero.
GEST_INLINE gest_lanes gest_lane_corner(gest_lanes a, gest_lanes b) {
    return gest_lanes_select((a == 0) | (b == 0), (gest_lanes){0}, a * b);
}

GEST_INLINE gest_lane_interval gest_lane_interval_multiply(gest_lane_interval a, gest_lane_interval b) {
    const gest_lane_interval first =
        gest_lane_interval_between(gest_lane_corner(a.low, b.low), gest_lane_corner(a.low, b.high));
    const gest_lane_interval second =
        gest_lane_interval_between(gest_lane_corner(a.high, b.low), gest_lane_corner(a.high, b.high));
    return gest_lane_interval_hull(first, second);
}

GEST_INLINE gest_interval gest_interval_of_lane(gest_lane_interval a, int lane) {
    return (gest_interval){a.low[lane], a.high[lane]};
}

#define GEST_EACH_LANE_INTERVAL(name, parameters, arguments)              \
    GEST_SHARED gest_lane_interval gest_lane_interval_##name parameters { \
        gest_lane_row low = {0};                                          \
        gest_lane_row high = {0};                                         \
        for (int lane = 0; lane < GEST_LANES; lane++) {                   \
            const gest_interval result = gest_interval_##name arguments;  \
            low.of[lane] = result.low;                                    \
            high.of[lane] = result.high;                                  \
        }                                                                 \
        return (gest_lane_interval){low.all, high.all};                   \
    }
#define GEST_LANE_INTERVAL_UNARY(name) \
    GEST_EACH_LANE_INTERVAL(name, (gest_lane_interval a), (gest_interval_of_lane(a, lane)))
#define GEST_LANE_INTERVAL_BINARY(name)                                         \
    GEST_EACH_LANE_INTERVAL(name, (gest_lane_interval a, gest_lane_interval b), \
                            (gest_interval_of_lane(a, lane), gest_interval_of_lane(b, lane)))

GEST_FOR_OTHER_FUNCTIONS(GEST_LANE_INTERVAL_UNARY, GEST_LANE_INTERVAL_BINARY)
GEST_LANE_INTERVAL_UNARY(sqrt)
GEST_LANE_INTERVAL_BINARY(quotient)

#define GEST_LANE_INTERVAL_RISING(name)                                                         \
    GEST_INLINE gest_lane_interval gest_lane_interval_##name(gest_lane_interval a) {            \
        return gest_lane_interval_between(gest_lanes_##name(a.low), gest_lanes_##name(a.high)); \
    }

GEST_FOR_RISING_FUNCTIONS(GEST_LANE_INTERVAL_RISING)

GEST_INLINE gest_lane_interval gest_lane_interval_divide(gest_lane_interval a, gest_lane_interval b) {
    if (gest_lanes_any(~((b.low == b.high) & (b.low != 0) & (gest_lanes_abs(b.low) <= DBL_MAX)))) {
        return gest_lane_interval_quotient(a, b);
    }
    return gest_lane_interval_between(a.low / b.low, a.high / b.low);
}

#endif
