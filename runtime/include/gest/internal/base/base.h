// What every other header of the runtime rests on.
#ifndef GEST_BASE_H
#define GEST_BASE_H

#include "gest/internal/base/thresholds.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Marks the templates that generated code instantiates with its own equations and sizes.
#ifdef __OPTIMIZE__
#define GEST_INLINE static inline __attribute__((always_inline))
#else
#define GEST_INLINE static inline
#endif
#define GEST_COLD __attribute__((cold))
#define GEST_APART __attribute__((noinline))
// For long functions that seldom run, and that would take far longer to optimise than that could save.
#ifdef __clang__
#define GEST_PLAIN __attribute__((noinline, optnone))
#else
#define GEST_PLAIN __attribute__((noinline, optimize("O0", "fp-contract=off")))
#endif
#define GEST_UNUSED __attribute__((unused))
#define GEST_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// Unlike fmin and fmax these are one instruction. A NaN in the second argument comes through.
GEST_INLINE double gest_lesser(double a, double b) {
    return a < b ? a : b;
}

GEST_INLINE double gest_larger(double a, double b) {
    return a > b ? a : b;
}

GEST_INLINE bool gest_are_finite(const double *values, size_t count) {
    bool are_finite = true;
    for (size_t i = 0; i < count; i++) {
        are_finite &= fabs(values[i]) <= DBL_MAX;
    }
    return are_finite;
}

// For code that is written for any width.
GEST_INLINE double gest_constant(double value) {
    return value;
}

GEST_INLINE double gest_select(bool mask, double then, double otherwise) {
    return mask ? then : otherwise;
}

GEST_INLINE bool gest_any(bool mask) {
    return mask;
}

#define gest_abs fabs
#define gest_sqrt sqrt

// Times that are this close differ only by rounding, and are one instant.
GEST_INLINE double gest_slack(double time) {
    return gest_instant_width * gest_lesser(fabs(time), DBL_MAX);
}

#endif
