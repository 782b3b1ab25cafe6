// Seeded random inputs for property tests, from a generator that is not the one under test.
#ifndef CHANCE_H
#define CHANCE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Chance;

// Knuth's linear congruential generator for MMIX, whose high bits are the good ones.
static inline uint64_t chance_step(Chance *chance) {
    chance->state = chance->state * 6364136223846793005U + 1442695040888963407U;
    return chance->state;
}

static inline uint64_t chance_bits(Chance *chance) {
    const uint64_t high = chance_step(chance) >> 32;
    return high << 32 | chance_step(chance) >> 32;
}

static inline double chance_between(Chance *chance, double low, double high) {
    return low + (high - low) * ((double)(chance_step(chance) >> 11) * 0x1p-53);
}

static inline size_t chance_below(Chance *chance, size_t count) {
    return (size_t)chance_between(chance, 0, (double)count);
}

#endif
