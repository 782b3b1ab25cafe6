// Exponential draws by inversion, from Blackman and Vigna's xoshiro256++.
#ifndef BENCH_XOSHIRO_H
#define BENCH_XOSHIRO_H

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t words[4];
} Generator;

static inline Generator seeded_generator(void) {
    const Generator generator = {
        {0x9E3779B97F4A7C15U, 0xBF58476D1CE4E5B9U, 0x94D049BB133111EBU, 0x2545F4914F6CDD1DU}};
    return generator;
}

static inline uint64_t rotate_left(uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
}

static inline uint64_t draw_bits(Generator *generator) {
    uint64_t *words = generator->words;
    const uint64_t bits = rotate_left(words[0] + words[3], 23) + words[0];
    const uint64_t shifted = words[1] << 17;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = rotate_left(words[3], 45);
    return bits;
}

static inline double draw_exponential(Generator *generator, double mean) {
    const double uniform = (double)((draw_bits(generator) >> 11) + 1) * 0x1p-53;
    return -mean * log(uniform);
}

#endif
