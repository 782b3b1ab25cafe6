#include "gest/internal/enclosure/interval.h"

#include "gest/internal/arithmetic/arithmetic.h"

static const double pi = GEST_PI;
static const gest_interval everything = {-INFINITY, INFINITY};
static const gest_interval nothing = {NAN, NAN};

static bool is_nothing(gest_interval a) {
    return isnan(a.low) || isnan(a.high);
}

static bool holds_zero(gest_interval a) {
    return a.low <= 0 && a.high >= 0;
}

static gest_interval clip(gest_interval a, double low, double high) {
    if (!(a.high >= low && a.low <= high)) {
        return nothing;
    }
    return (gest_interval){gest_larger(a.low, low), gest_lesser(a.high, high)};
}

static gest_interval monotonic(double (*function)(double), gest_interval a) {
    return gest_interval_between(function(a.low), function(a.high));
}

static gest_interval at_corners(double (*function)(double, double), gest_interval a, gest_interval b) {
    return gest_interval_hull(gest_interval_between(function(a.low, b.low), function(a.low, b.high)),
                              gest_interval_between(function(a.high, b.low), function(a.high, b.high)));
}

static double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

gest_interval gest_interval_multiply_unbounded(gest_interval a, gest_interval b) {
    return is_nothing(a) || is_nothing(b) ? nothing : at_corners(product, a, b);
}

static double quotient(double a, double b) {
    return a / b;
}

gest_interval gest_interval_quotient(gest_interval a, gest_interval b) {
    // A divisor that stays 0 gives an infinity that may be harmless, as in 1/(1 + k/x) or exp(-1/x).
    const bool is_infinite = b.low == 0 && b.high == 0 && !holds_zero(a);
    if (is_infinite) {
        return gest_interval_constant(a.low / (b.low + b.high));
    }
    if (holds_zero(b) || (isinf(gest_interval_magnitude(a)) && isinf(gest_interval_magnitude(b)))) {
        return everything;
    }
    return at_corners(quotient, a, b);
}

static gest_interval whole_power(gest_interval base, double exponent) {
    const bool is_even = fmod(exponent, 2) == 0;
    if (is_even) {
        base = gest_interval_abs(base);
    } else if (exponent < 0 && holds_zero(base)) {
        return everything;
    }
    return gest_interval_between(pow(base.low, exponent), pow(base.high, exponent));
}

gest_interval gest_interval_pow(gest_interval base, gest_interval exponent) {
    if (exponent.low == exponent.high && exponent.low == floor(exponent.low)) {
        return whole_power(base, exponent.low);
    }
    // A negative base has powers, of either sign, wherever the exponent is whole.
    if (base.low < 0 && floor(exponent.high) >= exponent.low) {
        const double largest = gest_interval_magnitude(at_corners(pow, gest_interval_abs(base), exponent));
        return (gest_interval){-largest, largest};
    }
    return at_corners(pow, clip(base, 0, INFINITY), exponent);
}

gest_interval gest_interval_atan2(gest_interval y, gest_interval x) {
    const bool meets_cut = x.low <= 0 && holds_zero(y);
    return meets_cut ? (gest_interval){-pi, pi} : at_corners(atan2, y, x);
}

gest_interval gest_interval_hypot(gest_interval a, gest_interval b) {
    const gest_interval first = gest_interval_abs(a);
    const gest_interval second = gest_interval_abs(b);
    return (gest_interval){hypot(first.low, second.low), hypot(first.high, second.high)};
}

// Whether phase + k * period may lie in the interval for some whole k. Doubt counts as yes.
static bool meets(gest_interval a, double phase, double period) {
    const double doubt = 4 * DBL_EPSILON * (gest_interval_magnitude(a) / period + 1);
    return floor((a.high - phase) / period + doubt) >= (a.low - phase) / period - doubt;
}

static gest_interval wave(double (*function)(double), gest_interval a, double crest) {
    if (is_nothing(a)) {
        return nothing;
    }
    if (!(a.high - a.low < 2 * pi)) {
        return (gest_interval){-1, 1};
    }
    const gest_interval ends = monotonic(function, a);
    return (gest_interval){meets(a, crest + pi, 2 * pi) ? -1 : ends.low,
                           meets(a, crest, 2 * pi) ? 1 : ends.high};
}

gest_interval gest_interval_sin(gest_interval a) {
    return wave(sin, a, pi / 2);
}

gest_interval gest_interval_cos(gest_interval a) {
    return wave(cos, a, 0);
}

gest_interval gest_interval_tan(gest_interval a) {
    return a.high - a.low >= pi || meets(a, pi / 2, pi) ? everything : monotonic(tan, a);
}

gest_interval gest_interval_cosh(gest_interval a) {
    return monotonic(cosh, gest_interval_abs(a));
}

// The other functions are monotonic on their domains.
#define MONOTONIC(function, low, high)                        \
    gest_interval gest_interval_##function(gest_interval a) { \
        return monotonic(function, clip(a, low, high));       \
    }

MONOTONIC(sqrt, 0, INFINITY)
MONOTONIC(cbrt, -INFINITY, INFINITY)
MONOTONIC(exp, -INFINITY, INFINITY)
MONOTONIC(expm1, -INFINITY, INFINITY)
MONOTONIC(log, 0, INFINITY)
MONOTONIC(log1p, -1, INFINITY)
MONOTONIC(log2, 0, INFINITY)
MONOTONIC(log10, 0, INFINITY)
MONOTONIC(asin, -1, 1)
MONOTONIC(acos, -1, 1)
MONOTONIC(atan, -INFINITY, INFINITY)
MONOTONIC(sinh, -INFINITY, INFINITY)
MONOTONIC(tanh, -INFINITY, INFINITY)
MONOTONIC(asinh, -INFINITY, INFINITY)
MONOTONIC(acosh, 1, INFINITY)
MONOTONIC(atanh, -1, 1)
MONOTONIC(erf, -INFINITY, INFINITY)
MONOTONIC(erfc, -INFINITY, INFINITY)
