// Taylor models (Makino and Berz, 2003): a value over a window of time, as a polynomial with a bounded
// remainder. Unlike an interval, a series knows that x - x is zero, and its remainder shrinks with the
// eighth power of the window, so a few halvings settle even a grazing guard.
#ifndef GEST_SERIES_H
#define GEST_SERIES_H

#include "gest/internal/arithmetic/table.h"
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

#define GEST_SERIES_UNARY(name) gest_series gest_series_##name(gest_series a);
#define GEST_SERIES_BINARY(name) gest_series gest_series_##name(gest_series a, gest_series b);

GEST_FOR_LIBRARY_FUNCTIONS(GEST_SERIES_UNARY, GEST_SERIES_BINARY)
GEST_SERIES_UNARY(sqrt)
GEST_SERIES_BINARY(divide)

// For decisions that are not frozen.
GEST_SERIES_BINARY(less)
GEST_SERIES_BINARY(at_most)
GEST_SERIES_BINARY(greater)
GEST_SERIES_BINARY(at_least)
GEST_SERIES_BINARY(equal)
GEST_SERIES_BINARY(unequal)
GEST_SERIES_BINARY(mod)
GEST_SERIES_UNARY(not )
GEST_SERIES_UNARY(cast)
GEST_SERIES_UNARY(sign)
GEST_SERIES_UNARY(floor)
GEST_SERIES_UNARY(ceil)
GEST_SERIES_UNARY(round)
gest_series gest_series_choose(gest_series test, gest_series then, gest_series otherwise);
gest_series gest_series_table_value(const gest_table *table, gest_series a);

#endif
