// The arithmetic of Taylor models.
#include "enclosure/series.h"

#include "enclosure/polynomial.h"

static double norm(const gest_series *a) {
    return gest_polynomial_norm(a->terms, a->degree, 1);
}

gest_series gest_series_constant(double value) {
    return (gest_series){.terms = {value}, .range = {value, value}};
}

gest_series gest_series_time(gest_window window) {
    const double radius = (window.end - window.start) / 2;
    const double size = gest_larger(fabs(window.start), fabs(window.end));
    return (gest_series){
        .terms = {window.start + radius, radius},
        .degree = 1,
        .noise = radius == 0 ? gest_slack(size) : DBL_EPSILON * size,
        .range = {window.start, window.end},
    };
}

gest_series gest_series_within(gest_interval range) {
    const double radius = range.high / 2 - range.low / 2;
    if (!isfinite(radius)) {
        return (gest_series){.remainder = INFINITY, .range = range};
    }
    return (gest_series){
        .terms = {range.low + radius},
        .remainder = radius,
        .noise = DBL_EPSILON * gest_interval_magnitude(range),
        .range = range,
    };
}

// What the polynomial and the remainder enclose. On a wide window the large terms round by more than the
// small values between them are worth, and those may be a narrow pulse.
static gest_interval own_range(const gest_series *a) {
    const double variation = a->degree > 0 ? gest_polynomial_norm(&a->terms[1], a->degree - 1, 1) : 0;
    return gest_interval_widen(gest_polynomial_range(a->terms, a->degree),
                               a->remainder + gest_worst_rounding * (variation + a->remainder));
}

gest_series gest_series_confine(gest_series series, gest_interval enclosure) {
    const double radius = enclosure.high / 2 - enclosure.low / 2;
    // The range may be a single point, and a negligible remainder is no reason to forget the noise.
    const bool is_useful = series.remainder <= radius + DBL_EPSILON * series.noise;
    if (!is_useful || !isfinite(series.remainder + series.noise + norm(&series))) {
        return gest_series_within(enclosure);
    }
    // A bound that is tighter only by rounding is not to be believed.
    const gest_interval own = own_range(&series);
    const double low = own.low - series.noise > enclosure.low ? own.low : enclosure.low;
    const double high = own.high + series.noise < enclosure.high ? own.high : enclosure.high;
    series.range = gest_interval_between(low, high);
    return series;
}

gest_series gest_series_negate(gest_series a) {
    for (int j = 0; j <= a.degree; j++) {
        a.terms[j] = -a.terms[j];
    }
    a.range = gest_interval_negate(a.range);
    return a;
}

// Most operations have a plain number on one side. That cannot tighten a range, so none is worked out anew.
static bool is_plain_number(const gest_series *a) {
    return a->degree == 0 && a->remainder == 0 && a->range.low == a->range.high;
}

static gest_series with_range(gest_series series, gest_interval range, bool is_tight) {
    if (!is_tight || !isfinite(series.remainder + series.noise + range.high - range.low)) {
        return gest_series_confine(series, range);
    }
    series.range = range;
    return series;
}

gest_series gest_series_add(gest_series a, gest_series b) {
    gest_series sum = {
        .degree = a.degree > b.degree ? a.degree : b.degree,
        .remainder = a.remainder + b.remainder,
    };
    for (int j = 0; j <= GEST_SERIES_DEGREE; j++) {
        sum.terms[j] = a.terms[j] + b.terms[j];
    }
    sum.noise = a.noise + b.noise + DBL_EPSILON / 2 * (fabs(a.terms[0]) + fabs(b.terms[0]) + norm(&sum));
    return with_range(sum, gest_interval_add(a.range, b.range), is_plain_number(&a) || is_plain_number(&b));
}

gest_series gest_series_subtract(gest_series a, gest_series b) {
    return gest_series_add(a, gest_series_negate(b));
}

// The product without its range. Terms above the highest degree go into the remainder.
static gest_series product(const gest_series *a, const gest_series *b) {
    double terms[2 * GEST_SERIES_DEGREE + 1] = {0};
    for (int i = 0; i <= a->degree; i++) {
        for (int j = 0; j <= GEST_SERIES_DEGREE; j++) {
            terms[i + j] += a->terms[i] * b->terms[j];
        }
    }
    const double a_size = norm(a);
    const double b_size = norm(b);
    const int degree = a->degree + b->degree;
    gest_series result = {
        .degree = degree < GEST_SERIES_DEGREE ? degree : GEST_SERIES_DEGREE,
        .remainder = a->remainder * (b_size + b->remainder) + b->remainder * a_size,
        .noise = a->noise * (b_size + b->noise) + b->noise * a_size + DBL_EPSILON * a_size * b_size,
    };
    for (int j = 0; j <= GEST_SERIES_DEGREE; j++) {
        result.terms[j] = terms[j];
    }
    for (int j = GEST_SERIES_DEGREE + 1; j <= degree; j++) {
        result.remainder += fabs(terms[j]);
    }
    return result;
}

gest_series gest_series_multiply(gest_series a, gest_series b) {
    return with_range(a.degree <= b.degree ? product(&a, &b) : product(&b, &a),
                      gest_interval_multiply(a.range, b.range), is_plain_number(&a) || is_plain_number(&b));
}

gest_series gest_series_square(gest_series a) {
    return gest_series_confine(product(&a, &a), gest_interval_square(a.range));
}

gest_series gest_series_compose(const double *terms, int degree, gest_series argument) {
    gest_series value = gest_series_constant(terms[degree]);
    for (int j = degree - 1; j >= 0; j--) {
        value = product(&argument, &value);
        value.terms[0] += terms[j];
    }
    value.noise += DBL_EPSILON * fabs(value.terms[0]);
    value.range = own_range(&value);
    return value;
}

gest_series gest_series_abs(gest_series a) {
    if (a.range.low >= 0 || a.range.high <= 0) {
        return a.range.low >= 0 ? a : gest_series_negate(a);
    }
    gest_series size = gest_series_within(gest_interval_abs(a.range));
    size.noise += a.noise;
    return size;
}

// The compiler writes some signs as a very steep ramp between two clamps. On the ramp the noise is vast, but
// what the clamps let through of it is not.
static double noise_within_clamp(const gest_series *a, const gest_series *bound) {
    const double size = gest_interval_magnitude(a->range) + gest_interval_magnitude(bound->range);
    return size > 0 && a->noise > 1e50 * size ? size : a->noise;
}

// max(a, b) is b + max(a - b, 0), which keeps what is known of b when the two cross.
gest_series gest_series_max(gest_series a, gest_series b) {
    a.noise = noise_within_clamp(&a, &b);
    const gest_series excess = gest_series_subtract(a, b);
    if (excess.range.low >= 0 || excess.range.high <= 0) {
        return excess.range.low >= 0 ? a : b;
    }
    gest_series greater = gest_series_add(b, gest_series_within((gest_interval){0, excess.range.high}));
    // The rounding of an excess that is far below zero, and so cut off, must not make the rest look flat.
    greater.noise += excess.noise * (excess.range.high / (excess.range.high - excess.range.low));
    return gest_series_confine(greater, gest_interval_max(a.range, b.range));
}

gest_series gest_series_min(gest_series a, gest_series b) {
    return gest_series_negate(gest_series_max(gest_series_negate(a), gest_series_negate(b)));
}
