// The operations of the language that C lacks, and those that are checked as they run.
#ifndef GEST_ARITHMETIC_H
#define GEST_ARITHMETIC_H

#include "gest/internal/base/context.h"

GEST_INLINE double gest_square(double x) {
    return x * x;
}

// Small whole powers by multiplication, several times quicker than pow.
GEST_INLINE double gest_whole_power(double x, int exponent) {
    double power = x;
    for (int factor = 1; factor < exponent; factor++) {
        power *= x;
    }
    return power;
}

GEST_INLINE double gest_power_three_halves(double x) {
    return x * sqrt(x);
}

// These three let a NaN through, so that it is reported and not lost.
GEST_INLINE double gest_min(double a, double b) {
    return a < b || a != a ? a : b;
}

GEST_INLINE double gest_max(double a, double b) {
    return a > b || a != a ? a : b;
}

GEST_INLINE double gest_sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

// The remainder takes the divisor's sign. The formula is the one that equations use with the quotient
// frozen, so that both wrap around at the same moment.
GEST_INLINE double gest_mod(double a, double b) {
    const double quotient = floor(a / b);
    const double remainder = fabs(quotient) < 0x1p52 ? a - b * quotient : fmod(fmod(a, b) + b, b);
    return remainder * b < 0 ? 0 : remainder;
}

#define GEST_PI 3.14159265358979323846

// Likewise the formula that equations use with the quadrant frozen, so that both round alike.
GEST_INLINE double gest_atan2(double y, double x) {
    return x < 0 ? (y < 0 ? -GEST_PI : GEST_PI) + atan2(-y, -x) : atan2(y, x);
}

GEST_COLD _Noreturn void gest_fail_overflow(gest_context *context, gest_site_id site);
GEST_COLD _Noreturn void gest_fail_division(gest_context *context, gest_site_id site);
GEST_COLD _Noreturn void gest_fail_fraction(gest_context *context, double value, gest_site_id site);
GEST_COLD _Noreturn void gest_fail_index(gest_context *context, int64_t index, int64_t size,
                                         gest_site_id site);
GEST_COLD _Noreturn void gest_fail_value(gest_context *context, double value, size_t element,
                                         gest_site_id site);

GEST_INLINE int64_t gest_integer_add(gest_context *context, int64_t a, int64_t b, gest_site_id site) {
    int64_t sum = 0;
    if (__builtin_add_overflow(a, b, &sum)) {
        gest_fail_overflow(context, site);
    }
    return sum;
}

GEST_INLINE int64_t gest_integer_subtract(gest_context *context, int64_t a, int64_t b, gest_site_id site) {
    int64_t difference = 0;
    if (__builtin_sub_overflow(a, b, &difference)) {
        gest_fail_overflow(context, site);
    }
    return difference;
}

GEST_INLINE int64_t gest_integer_multiply(gest_context *context, int64_t a, int64_t b, gest_site_id site) {
    int64_t product = 0;
    if (__builtin_mul_overflow(a, b, &product)) {
        gest_fail_overflow(context, site);
    }
    return product;
}

GEST_INLINE int64_t gest_integer_negate(gest_context *context, int64_t a, gest_site_id site) {
    return gest_integer_subtract(context, 0, a, site);
}

GEST_INLINE int64_t gest_integer_abs(gest_context *context, int64_t a, gest_site_id site) {
    return a < 0 ? gest_integer_negate(context, a, site) : a;
}

GEST_INLINE int64_t gest_integer_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

GEST_INLINE int64_t gest_integer_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

GEST_INLINE int64_t gest_integer_mod(gest_context *context, int64_t a, int64_t b, gest_site_id site) {
    if (b == 0) {
        gest_fail_division(context, site);
    }
    const int64_t remainder = b == -1 ? 0 : a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

// floor(a / b), exact beyond the 53 bits of a double.
GEST_INLINE int64_t gest_integer_quotient(gest_context *context, int64_t a, int64_t b, gest_site_id site) {
    if (b == 0) {
        gest_fail_division(context, site);
    }
    if (b == -1) {
        return gest_integer_negate(context, a, site);
    }
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

int64_t gest_integer_pow(gest_context *context, int64_t base, int64_t exponent, gest_site_id site);

GEST_INLINE int64_t gest_to_integer(gest_context *context, double value, gest_site_id site) {
    if (!(value >= -0x1p63 && value < 0x1p63) || (double)(int64_t)value != value) {
        gest_fail_fraction(context, value, site);
    }
    return (int64_t)value;
}

GEST_INLINE int64_t gest_index(gest_context *context, int64_t index, int64_t size, gest_site_id site) {
    if (index < 1 || index > size) {
        gest_fail_index(context, index, size, site);
    }
    return index;
}

GEST_COLD _Noreturn void gest_fail_requirement(gest_context *context, const char *requirement, double given,
                                               gest_site_id site);

// For an argument of a built-in function.
GEST_INLINE void gest_require(gest_context *context, bool holds, const char *requirement, double given,
                              gest_site_id site) {
    if (GEST_UNLIKELY(!holds)) {
        gest_fail_requirement(context, requirement, given, site);
    }
}

// For a value that is about to be stored in a state.
GEST_INLINE double gest_finite(gest_context *context, double value, size_t element, gest_site_id site) {
    if (GEST_UNLIKELY(!(fabs(value) <= DBL_MAX))) {
        gest_fail_value(context, value, element, site);
    }
    return value;
}

// For a value that may be infinite, as a parameter that stands for "no limit" is.
GEST_INLINE double gest_number(gest_context *context, double value, size_t element, gest_site_id site) {
    if (GEST_UNLIKELY(value != value)) {
        gest_fail_value(context, value, element, site);
    }
    return value;
}

#endif
