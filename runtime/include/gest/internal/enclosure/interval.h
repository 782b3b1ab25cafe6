// Interval versions of the language's smooth operations, the quick first test of a guard.
// Rounding is monotonic, so each result encloses what the same operation gives on doubles.
// An argument partly outside a function's domain is clipped to it; one wholly outside gives NaN.
#ifndef GEST_INTERVAL_H
#define GEST_INTERVAL_H

#include "gest/internal/base/base.h"

typedef struct {
    double low;
    double high;
} gest_interval;

#define NUMBER double
#define MASK bool
#define INTERVAL gest_interval
#define WIDE(name) gest_##name
#define RANGE(name) gest_interval_##name
#include "gest/internal/any_width/interval.h"

GEST_INLINE gest_interval gest_interval_widen(gest_interval a, double margin) {
    return (gest_interval){a.low - margin, a.high + margin};
}

GEST_INLINE double gest_interval_magnitude(gest_interval a) {
    return gest_larger(-a.low, a.high);
}

// An infinite bound stands for large numbers, so its product with zero is zero and not NaN.
GEST_COLD __attribute__((const)) gest_interval gest_interval_multiply_unbounded(gest_interval a,
                                                                                gest_interval b);

GEST_INLINE gest_interval gest_interval_multiply(gest_interval a, gest_interval b) {
    const double corners[4] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    if (GEST_UNLIKELY(isunordered(corners[0], corners[1]) || isunordered(corners[2], corners[3]))) {
        return gest_interval_multiply_unbounded(a, b);
    }
    return gest_interval_hull(gest_interval_between(corners[0], corners[1]),
                              gest_interval_between(corners[2], corners[3]));
}

// The smooth functions that glibc has for vectors too: those that rise over all the reals, and the others.
// clang-format off
#define GEST_FOR_RISING_FUNCTIONS(UNARY) \
    UNARY(cbrt) UNARY(exp) UNARY(expm1) UNARY(atan) UNARY(sinh) UNARY(tanh) UNARY(asinh) UNARY(erf)
#define GEST_FOR_OTHER_FUNCTIONS(UNARY, BINARY)                                     \
    UNARY(log) UNARY(log1p) UNARY(log2) UNARY(log10) UNARY(sin) UNARY(cos) UNARY(tan) \
    UNARY(asin) UNARY(acos) UNARY(cosh) UNARY(acosh) UNARY(atanh) UNARY(erfc)       \
    BINARY(pow) BINARY(atan2) BINARY(hypot)
#define GEST_FOR_LIBRARY_FUNCTIONS(UNARY, BINARY) \
    GEST_FOR_RISING_FUNCTIONS(UNARY) GEST_FOR_OTHER_FUNCTIONS(UNARY, BINARY)
// clang-format on

#define GEST_INTERVAL_UNARY(name) gest_interval gest_interval_##name(gest_interval a) __attribute__((const));
#define GEST_INTERVAL_BINARY(name) \
    gest_interval gest_interval_##name(gest_interval a, gest_interval b) __attribute__((const));

GEST_FOR_LIBRARY_FUNCTIONS(GEST_INTERVAL_UNARY, GEST_INTERVAL_BINARY)
GEST_INTERVAL_UNARY(sqrt)
GEST_INTERVAL_BINARY(quotient)

// Most divisors are plain numbers.
GEST_INLINE gest_interval gest_interval_divide(gest_interval a, gest_interval b) {
    const bool is_plain = b.low == b.high && b.low != 0 && fabs(b.low) <= DBL_MAX;
    return is_plain ? gest_interval_between(a.low / b.low, a.high / b.low) : gest_interval_quotient(a, b);
}

#endif
