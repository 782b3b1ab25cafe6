// The language's operations on a vector of lanes, by GNU vector extensions, at the width of the machine for
// which the model is compiled. A condition is 0 or 1 in each lane.
#ifndef GEST_LANES_VECTOR_H
#define GEST_LANES_VECTOR_H

#include "gest/internal/arithmetic/arithmetic.h"
#include "gest/internal/enclosure/interval.h"
#include "gest/internal/lanes/bank.h"

// No vector is ever passed between separately compiled files.
#pragma GCC diagnostic ignored "-Wpsabi"

#if GEST_LANES == 8
#define GEST_VECTOR_NAME(name) "_ZGVeN8" name
#else
#define GEST_VECTOR_NAME(name) "_ZGVdN4" name
#endif

// For what is too long to be copied to each call, and that many models have no use for.
#define GEST_SHARED GEST_APART GEST_UNUSED static

typedef int64_t gest_lane_mask __attribute__((vector_size(sizeof(gest_lanes))));
typedef uint64_t gest_lane_bits __attribute__((vector_size(sizeof(gest_lanes))));

GEST_INLINE gest_lanes gest_lanes_constant(double value) {
    return value - (gest_lanes){0};
}

GEST_INLINE gest_lanes gest_lanes_held(const gest_bank *bank, int64_t slot) {
    return ((const gest_lanes *)bank->held)[slot];
}

GEST_INLINE gest_lanes gest_lanes_select(gest_lane_mask mask, gest_lanes then, gest_lanes otherwise) {
    return (gest_lanes)((mask & (gest_lane_mask)then) | (~mask & (gest_lane_mask)otherwise));
}

GEST_INLINE void gest_put_in(gest_lane_mask lanes, gest_lanes *vector, gest_lanes value) {
    *vector = gest_lanes_select(lanes, value, *vector);
}

GEST_INLINE void gest_set_in(gest_lane_mask lanes, gest_lanes *vector, double value) {
    gest_put_in(lanes, vector, gest_lanes_constant(value));
}

// The builtins spare every model the time it takes to read <immintrin.h>.
GEST_INLINE unsigned gest_lanes_in(gest_lane_mask mask) {
#if defined(__AVX512DQ__)
    typedef long long words __attribute__((vector_size(sizeof mask)));
    return __builtin_ia32_cvtq2mask512((words)mask);
#elif defined(__AVX__)
    return (unsigned)__builtin_ia32_movmskpd256((gest_lanes)mask);
#else
    unsigned lanes = 0;
    for (int lane = 0; lane < GEST_LANES; lane++) {
        lanes |= (unsigned)(mask[lane] != 0) << lane;
    }
    return lanes;
#endif
}

GEST_INLINE bool gest_lanes_any(gest_lane_mask mask) {
    return gest_lanes_in(mask) != 0;
}

enum { GEST_ALL_LANES = 0xFF, GEST_CURRENT_ROUNDING = 4 };

GEST_INLINE gest_lanes gest_lanes_multiply_add(gest_lanes a, gest_lanes b, gest_lanes c) {
#if defined(__AVX512DQ__)
    return __builtin_ia32_vfmaddpd512_mask(a, b, c, GEST_ALL_LANES, GEST_CURRENT_ROUNDING);
#elif defined(__FMA__) && !defined(__clang__)
    return __builtin_ia32_vfmaddpd256(a, b, c);
#else
    return a * b + c;
#endif
}

GEST_INLINE gest_lanes gest_lanes_gather(const double *table, gest_lane_bits places) {
    gest_lanes entries = {0};
    for (int lane = 0; lane < GEST_LANES; lane++) {
        entries[lane] = table[places[lane]];
    }
    return entries;
}

// As gest_lesser and gest_larger. Clang finds the single instruction by itself.
GEST_INLINE gest_lanes gest_lanes_lesser(gest_lanes a, gest_lanes b) {
#if defined(__AVX512DQ__) && !defined(__clang__)
    return __builtin_ia32_minpd512_mask(a, b, a, GEST_ALL_LANES, GEST_CURRENT_ROUNDING);
#elif defined(__AVX__) && !defined(__clang__)
    return __builtin_ia32_minpd256(a, b);
#else
    return gest_lanes_select(a < b, a, b);
#endif
}

GEST_INLINE gest_lanes gest_lanes_larger(gest_lanes a, gest_lanes b) {
#if defined(__AVX512DQ__) && !defined(__clang__)
    return __builtin_ia32_maxpd512_mask(a, b, a, GEST_ALL_LANES, GEST_CURRENT_ROUNDING);
#elif defined(__AVX__) && !defined(__clang__)
    return __builtin_ia32_maxpd256(a, b);
#else
    return gest_lanes_select(a > b, a, b);
#endif
}

GEST_INLINE gest_lanes gest_lanes_truth(gest_lane_mask mask) {
    return (gest_lanes)(mask & (gest_lane_mask)gest_lanes_constant(1));
}

GEST_INLINE gest_lanes gest_lanes_choose(gest_lanes condition, gest_lanes then, gest_lanes otherwise) {
    return gest_lanes_select(condition != 0, then, otherwise);
}

#define GEST_LANES_UNARY(name, formula)                      \
    GEST_INLINE gest_lanes gest_lanes_##name(gest_lanes a) { \
        return formula;                                      \
    }
#define GEST_LANES_BINARY(name, formula)                                   \
    GEST_INLINE gest_lanes gest_lanes_##name(gest_lanes a, gest_lanes b) { \
        return formula;                                                    \
    }

GEST_LANES_BINARY(add, (a + b))
GEST_LANES_BINARY(subtract, (a - b))
GEST_LANES_BINARY(multiply, (a * b))
GEST_LANES_BINARY(divide, (a / b))
GEST_LANES_BINARY(min, gest_lanes_select((a < b) | (a != a), a, b))
GEST_LANES_BINARY(max, gest_lanes_select((a > b) | (a != a), a, b))
GEST_LANES_BINARY(less, gest_lanes_truth(a < b))
GEST_LANES_BINARY(at_most, gest_lanes_truth(a <= b))
GEST_LANES_BINARY(greater, gest_lanes_truth(a > b))
GEST_LANES_BINARY(at_least, gest_lanes_truth(a >= b))
GEST_LANES_BINARY(equal, gest_lanes_truth(a == b))
GEST_LANES_BINARY(unequal, gest_lanes_truth(a != b))
GEST_LANES_BINARY(and, (a * b))
GEST_LANES_BINARY(or, gest_lanes_truth(a + b != 0))
GEST_LANES_UNARY(not, (1 - a))
GEST_LANES_UNARY(cast, a)
GEST_LANES_UNARY(negate, -a)
GEST_LANES_UNARY(square, (a * a))
GEST_LANES_UNARY(abs, (gest_lanes)((gest_lane_mask)a &INT64_MAX))

// These call the scalar function in each lane; the C compiler makes one instruction of some.
#define GEST_EACH_LANE_UNARY(name, function)                 \
    GEST_INLINE gest_lanes gest_lanes_##name(gest_lanes a) { \
        for (int lane = 0; lane < GEST_LANES; lane++) {      \
            a[lane] = function(a[lane]);                     \
        }                                                    \
        return a;                                            \
    }
#define GEST_EACH_LANE_BINARY(name, function)                              \
    GEST_INLINE gest_lanes gest_lanes_##name(gest_lanes a, gest_lanes b) { \
        for (int lane = 0; lane < GEST_LANES; lane++) {                    \
            a[lane] = function(a[lane], b[lane]);                          \
        }                                                                  \
        return a;                                                          \
    }

GEST_EACH_LANE_UNARY(sqrt, sqrt)
GEST_EACH_LANE_UNARY(floor, floor)
GEST_EACH_LANE_UNARY(ceil, ceil)
GEST_EACH_LANE_UNARY(round, round)
GEST_EACH_LANE_UNARY(sign, gest_sign)
GEST_EACH_LANE_BINARY(mod, gest_mod)

// glibc's libmvec has all of these from version 2.35 on, to within four units in the last place.
#if defined(__AVX2__) && defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 235
#define GEST_LIBRARY_UNARY(name) \
    gest_lanes gest_lanes_##name(gest_lanes a) __asm__(GEST_VECTOR_NAME("v_" #name)) __attribute__((const));
#define GEST_LIBRARY_BINARY(name)                                                                   \
    gest_lanes gest_lanes_##name(gest_lanes a, gest_lanes b) __asm__(GEST_VECTOR_NAME("vv_" #name)) \
        __attribute__((const));
#else
#define GEST_LIBRARY_UNARY(name) GEST_EACH_LANE_UNARY(name, name)
#define GEST_LIBRARY_BINARY(name) GEST_EACH_LANE_BINARY(name, name)
#endif

GEST_FOR_LIBRARY_FUNCTIONS(GEST_LIBRARY_UNARY, GEST_LIBRARY_BINARY)

GEST_INLINE gest_lanes gest_lanes_whole_power(gest_lanes x, int exponent) {
    gest_lanes power = x;
    for (int factor = 1; factor < exponent; factor++) {
        power *= x;
    }
    return power;
}

GEST_LANES_UNARY(power_three_halves, (a * gest_lanes_sqrt(a)))

#endif
