// The plain arithmetic of intervals. RANGE(name) is the width's name for an operation; all.h has the rest.

GEST_INLINE INTERVAL RANGE(constant)(double value) {
    return (INTERVAL){WIDE(constant)(value), WIDE(constant)(value)};
}

GEST_INLINE INTERVAL RANGE(between)(NUMBER a, NUMBER b) {
    return (INTERVAL){WIDE(lesser)(a, b), WIDE(larger)(b, a)};
}

GEST_INLINE INTERVAL RANGE(hull)(INTERVAL a, INTERVAL b) {
    return (INTERVAL){WIDE(lesser)(a.low, b.low), WIDE(larger)(a.high, b.high)};
}

GEST_INLINE INTERVAL RANGE(negate)(INTERVAL a) {
    return (INTERVAL){-a.high, -a.low};
}

GEST_INLINE INTERVAL RANGE(add)(INTERVAL a, INTERVAL b) {
    return (INTERVAL){a.low + b.low, a.high + b.high};
}

GEST_INLINE INTERVAL RANGE(subtract)(INTERVAL a, INTERVAL b) {
    return (INTERVAL){a.low - b.high, a.high - b.low};
}

GEST_INLINE INTERVAL RANGE(abs)(INTERVAL a) {
    return (INTERVAL){WIDE(larger)(WIDE(constant)(0), WIDE(larger)(a.low, -a.high)),
                      WIDE(larger)(-a.low, a.high)};
}

GEST_INLINE INTERVAL RANGE(square)(INTERVAL a) {
    const INTERVAL size = RANGE(abs)(a);
    return (INTERVAL){size.low * size.low, size.high * size.high};
}

GEST_INLINE INTERVAL RANGE(min)(INTERVAL a, INTERVAL b) {
    return (INTERVAL){WIDE(lesser)(a.low, b.low), WIDE(lesser)(a.high, b.high)};
}

GEST_INLINE INTERVAL RANGE(max)(INTERVAL a, INTERVAL b) {
    return (INTERVAL){WIDE(larger)(a.low, b.low), WIDE(larger)(a.high, b.high)};
}

// Whether a value moves by no more than `travel` and a share of its size. One that has overflowed holds
// still.
GEST_INLINE MASK RANGE(is_gentle)(INTERVAL a, INTERVAL travel, INTERVAL share) {
    const NUMBER size = WIDE(lesser)(WIDE(larger)(-a.low, a.high), WIDE(constant)(DBL_MAX));
    return (a.high - a.low <= travel.low + share.low * size) | (a.high == a.low);
}

// The same for a divisor that has a zero in common with a factor of the dividend. Near that zero their ratio
// follows the divisor's slope.
GEST_INLINE MASK RANGE(is_gentle_divisor)(INTERVAL a, INTERVAL travel, INTERVAL share, INTERVAL factor,
                                          INTERVAL slope) {
    const MASK is_gentle = RANGE(is_gentle)(a, travel, share);
    if (!WIDE(any)(is_gentle == 0)) {
        return is_gentle;
    }
    const MASK is_near_zero = RANGE(is_gentle)(factor, travel, RANGE(square)(share)) == 0;
    return is_gentle | (is_near_zero & RANGE(is_gentle)(slope, travel, share));
}

#undef NUMBER
#undef MASK
#undef INTERVAL
#undef WIDE
#undef RANGE
