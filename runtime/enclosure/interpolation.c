#include "enclosure/interpolation.h"

#include "enclosure/polynomial.h"
#include "enclosure/series.h"

enum { LAST = GEST_NODE_COUNT - 1 };

// A noise is an estimate, and misses what cancels within a sum. Last terms that are within this factor of it
// would not shrink on a shorter window.
static const double greatest_excess_of_noise = 4096;

// The cosines of the multiples of a sixteenth of a turn.
static double cosine(int multiple) {
    static const double values[] = {1, 0.92387953251128674, 0.70710678118654752, 0.38268343236508977, 0};
    const int in_turn = multiple % (2 * LAST);
    const int in_half = in_turn > LAST ? 2 * LAST - in_turn : in_turn;
    return 2 * in_half > LAST ? -values[LAST - in_half] : values[in_half];
}

double gest_node(int node) {
    return -cosine(node);
}

double gest_time_of_node(gest_window window, int node) {
    return node == LAST ? window.end : window.start + (window.end - window.start) * (1 + gest_node(node)) / 2;
}

// The middle value is taken out first, so that a constant gives no other terms.
static void find_coefficients(const double *values, size_t stride, double *coefficients) {
    const double middle = values[GEST_MIDDLE_NODE * stride];
    for (int order = 0; order <= LAST; order++) {
        double sum = 0;
        for (int node = 0; node <= LAST; node++) {
            const double weight = node == 0 || node == LAST ? 0.5 : 1;
            sum += weight * (values[(size_t)node * stride] - middle) * cosine(order * (LAST - node));
        }
        coefficients[order] = sum * (order == 0 || order == LAST ? 1.0 : 2.0) / LAST;
    }
    coefficients[0] += middle;
}

// By Clenshaw's recurrence, on polynomials.
static void convert_to_powers(const double *coefficients, gest_series *series) {
    double before[GEST_NODE_COUNT] = {0};
    for (int order = series->degree; order >= 0; order--) {
        for (int j = series->degree; j >= 0; j--) {
            const double lifted = j > 0 ? (order > 0 ? 2 : 1) * series->terms[j - 1] : coefficients[order];
            const double term = lifted - before[j];
            before[j] = series->terms[j];
            series->terms[j] = term;
        }
    }
}

gest_series gest_interpolating_series(const double *values, size_t stride, double noise) {
    double coefficients[GEST_NODE_COUNT];
    find_coefficients(values, stride, coefficients);
    if (!gest_are_finite(coefficients, GEST_NODE_COUNT)) {
        return gest_series_within((gest_interval){-INFINITY, INFINITY});
    }
    const double tail = 2 * (fabs(coefficients[LAST]) + fabs(coefficients[LAST - 1]));
    const bool is_tail_noise = tail <= greatest_excess_of_noise * noise;
    gest_series series = {.degree = GEST_SERIES_DEGREE,
                          .remainder = is_tail_noise ? 0 : tail,
                          .noise = is_tail_noise ? gest_larger(noise, tail) : noise};
    while (series.degree > 0 && fabs(coefficients[series.degree]) <= series.noise) {
        series.degree--;
    }
    convert_to_powers(coefficients, &series);
    series.range = gest_interval_widen(gest_polynomial_range(series.terms, series.degree), series.remainder);
    return series;
}
