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

GEST_INLINE gest_interval gest_interval_constant(double value) {
    return (gest_interval){value, value};
}

GEST_INLINE gest_interval gest_interval_between(double a, double b) {
    return (gest_interval){gest_lesser(a, b), gest_larger(b, a)};
}

GEST_INLINE gest_interval gest_interval_hull(gest_interval a, gest_interval b) {
    return (gest_interval){gest_lesser(a.low, b.low), gest_larger(a.high, b.high)};
}

GEST_INLINE gest_interval gest_interval_widen(gest_interval a, double margin) {
    return (gest_interval){a.low - margin, a.high + margin};
}

GEST_INLINE double gest_interval_magnitude(gest_interval a) {
    return gest_larger(-a.low, a.high);
}

GEST_INLINE gest_interval gest_interval_negate(gest_interval a) {
    return (gest_interval){-a.high, -a.low};
}

GEST_INLINE gest_interval gest_interval_add(gest_interval a, gest_interval b) {
    return (gest_interval){a.low + b.low, a.high + b.high};
}

GEST_INLINE gest_interval gest_interval_subtract(gest_interval a, gest_interval b) {
    return (gest_interval){a.low - b.high, a.high - b.low};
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

GEST_INLINE gest_interval gest_interval_abs(gest_interval a) {
    return (gest_interval){gest_larger(0, gest_larger(a.low, -a.high)), gest_interval_magnitude(a)};
}

GEST_INLINE gest_interval gest_interval_square(gest_interval a) {
    const gest_interval size = gest_interval_abs(a);
    return (gest_interval){size.low * size.low, size.high * size.high};
}

GEST_INLINE gest_interval gest_interval_min(gest_interval a, gest_interval b) {
    return (gest_interval){gest_lesser(a.low, b.low), gest_lesser(a.high, b.high)};
}

GEST_INLINE gest_interval gest_interval_max(gest_interval a, gest_interval b) {
    return (gest_interval){gest_larger(a.low, b.low), gest_larger(a.high, b.high)};
}

gest_interval gest_interval_divide(gest_interval a, gest_interval b);
gest_interval gest_interval_pow(gest_interval base, gest_interval exponent);
gest_interval gest_interval_atan2(gest_interval y, gest_interval x);
gest_interval gest_interval_hypot(gest_interval a, gest_interval b);

gest_interval gest_interval_sqrt(gest_interval a);
gest_interval gest_interval_cbrt(gest_interval a);
gest_interval gest_interval_exp(gest_interval a);
gest_interval gest_interval_expm1(gest_interval a);
gest_interval gest_interval_log(gest_interval a);
gest_interval gest_interval_log1p(gest_interval a);
gest_interval gest_interval_log2(gest_interval a);
gest_interval gest_interval_log10(gest_interval a);
gest_interval gest_interval_sin(gest_interval a);
gest_interval gest_interval_cos(gest_interval a);
gest_interval gest_interval_tan(gest_interval a);
gest_interval gest_interval_asin(gest_interval a);
gest_interval gest_interval_acos(gest_interval a);
gest_interval gest_interval_atan(gest_interval a);
gest_interval gest_interval_sinh(gest_interval a);
gest_interval gest_interval_cosh(gest_interval a);
gest_interval gest_interval_tanh(gest_interval a);
gest_interval gest_interval_asinh(gest_interval a);
gest_interval gest_interval_acosh(gest_interval a);
gest_interval gest_interval_atanh(gest_interval a);
gest_interval gest_interval_erf(gest_interval a);
gest_interval gest_interval_erfc(gest_interval a);

#endif
