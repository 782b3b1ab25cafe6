// Narrows down the time at which a guard leaves its band.

typedef struct {
    NUMBER before; // a time at which it has not yet
    NUMBER after;  // and one at which it has
    NUMBER grain;  // near time 0, where doubles are dense, how close those two need come
    NUMBER guess;  // where to look next
    NUMBER stride; // how far to go from there
} WIDE(bracket);

GEST_INLINE MASK WIDE(straddles_zero)(const WIDE(bracket) * bracket) {
    return (bracket->before < 0) & (bracket->after > 0);
}

GEST_INLINE NUMBER WIDE(middle)(const WIDE(bracket) * bracket) {
    return WIDE(select)(WIDE(straddles_zero)(bracket), WIDE(constant)(0),
                        bracket->before + (bracket->after - bracket->before) / 2);
}

// Whether the ends are neighbouring doubles.
GEST_INLINE MASK WIDE(is_narrow)(const WIDE(bracket) * bracket) {
    const NUMBER middle = WIDE(middle)(bracket);
    const MASK is_within_grain = bracket->after - bracket->before <= bracket->grain;
    return (middle <= bracket->before) | (middle >= bracket->after) |
           (is_within_grain & (WIDE(straddles_zero)(bracket) == 0));
}

// The time itself if it lies inside, and otherwise the middle.
GEST_INLINE NUMBER WIDE(inside)(const WIDE(bracket) * bracket, NUMBER time) {
    return WIDE(select)((time > bracket->before) & (time < bracket->after), time, WIDE(middle)(bracket));
}

// A guess is usually right to a few doubles, so the samples start there and stride outwards. The first stride
// is over half a rounding, which is the least that moves a double.
GEST_INLINE void WIDE(start_narrowing)(WIDE(bracket) * bracket, NUMBER guess) {
    bracket->stride = WIDE(larger)(0.6 * DBL_EPSILON * WIDE(abs)(guess), bracket->grain);
    const NUMBER not_late = WIDE(select)(guess >= bracket->after, bracket->after - bracket->stride, guess);
    bracket->guess = WIDE(select)(guess <= bracket->before, bracket->before + bracket->stride, not_late);
}

// Takes in a sample, which moves one end where it is `applied`.
GEST_INLINE void WIDE(narrow)(WIDE(bracket) * bracket, NUMBER time, MASK is_out, MASK applied) {
    bracket->before = WIDE(select)(applied & (is_out == 0), time, bracket->before);
    bracket->after = WIDE(select)(applied & is_out, time, bracket->after);
    bracket->guess = time + WIDE(select)(is_out, -bracket->stride, bracket->stride);
    bracket->stride *= 4;
}
