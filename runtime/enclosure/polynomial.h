// Polynomials as arrays of terms, lowest power first.
#ifndef GEST_POLYNOMIAL_H
#define GEST_POLYNOMIAL_H

#include "gest/internal/enclosure/interval.h"

static inline double gest_polynomial_value(const double *terms, int degree, double x) {
    double value = terms[degree];
    for (int j = degree - 1; j >= 0; j--) {
        value = value * x + terms[j];
    }
    return value;
}

static inline double gest_polynomial_slope(const double *terms, int degree, double x) {
    double slope = 0;
    for (int j = degree; j >= 1; j--) {
        slope = slope * x + j * terms[j];
    }
    return slope;
}

// The sum of the terms' sizes at x: a bound on the value, and the scale of its rounding error.
static inline double gest_polynomial_norm(const double *terms, int degree, double x) {
    double norm = fabs(terms[degree]);
    for (int j = degree - 1; j >= 0; j--) {
        norm = norm * fabs(x) + fabs(terms[j]);
    }
    return norm;
}

// Rewrites p(x) as a polynomial in u, where x = middle + radius * u.
void gest_polynomial_move(double *terms, int degree, double middle, double radius);

// The rest concern u from -1 to 1.
gest_interval gest_polynomial_range(const double *terms, int degree);

// A lower bound on the size of the slope. It is positive only if the polynomial is monotonic.
double gest_polynomial_least_slope(const double *terms, int degree);

// Where the quadratic part turns, or the nearer end.
double gest_polynomial_vertex(const double *terms, int degree);

// Where a monotonic polynomial takes a value, or the nearer end.
double gest_polynomial_solve(const double *terms, int degree, double value);

double gest_polynomial_mean(const double *terms, int degree);

#endif
