// Taylor models (Makino and Berz, 2003): a value over a window of time, as a polynomial with a bounded
// remainder. Unlike an interval, a series knows that x - x is zero, and its remainder shrinks with the
// eighth power of the window, so a few halvings settle even a grazing guard.
#ifndef GEST_SERIES_H
#define GEST_SERIES_H

#include "gest/internal/enclosure/interval.h"

enum { GEST_SERIES_DEGREE = 7 };

// A stretch of time over which series are taken.
typedef struct {
    double start;
    double end;
} gest_window;

typedef struct {
    double terms[GEST_SERIES_DEGREE + 1]; // in powers of u, which runs from -1 to 1 across the window
    int degree;
    double remainder;    // the value is within this of the polynomial
    double noise;        // an estimate of the rounding error in evaluating the expression on doubles
    gest_interval range; // encloses the value; sometimes tighter than polynomial and remainder
} gest_series;

gest_series gest_series_constant(double value);
gest_series gest_series_time(gest_window window);

gest_series gest_series_negate(gest_series a);
gest_series gest_series_add(gest_series a, gest_series b);
gest_series gest_series_subtract(gest_series a, gest_series b);
gest_series gest_series_multiply(gest_series a, gest_series b);
gest_series gest_series_square(gest_series a);
gest_series gest_series_abs(gest_series a);
gest_series gest_series_min(gest_series a, gest_series b);
gest_series gest_series_max(gest_series a, gest_series b);

gest_series gest_series_divide(gest_series a, gest_series b);
gest_series gest_series_pow(gest_series base, gest_series exponent);
gest_series gest_series_atan2(gest_series y, gest_series x);
gest_series gest_series_hypot(gest_series a, gest_series b);

gest_series gest_series_sqrt(gest_series a);
gest_series gest_series_cbrt(gest_series a);
gest_series gest_series_exp(gest_series a);
gest_series gest_series_expm1(gest_series a);
gest_series gest_series_log(gest_series a);
gest_series gest_series_log1p(gest_series a);
gest_series gest_series_log2(gest_series a);
gest_series gest_series_log10(gest_series a);
gest_series gest_series_sin(gest_series a);
gest_series gest_series_cos(gest_series a);
gest_series gest_series_tan(gest_series a);
gest_series gest_series_asin(gest_series a);
gest_series gest_series_acos(gest_series a);
gest_series gest_series_atan(gest_series a);
gest_series gest_series_sinh(gest_series a);
gest_series gest_series_cosh(gest_series a);
gest_series gest_series_tanh(gest_series a);
gest_series gest_series_asinh(gest_series a);
gest_series gest_series_acosh(gest_series a);
gest_series gest_series_atanh(gest_series a);
gest_series gest_series_erf(gest_series a);
gest_series gest_series_erfc(gest_series a);

#endif
