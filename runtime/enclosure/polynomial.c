#include "enclosure/polynomial.h"

static double clamp_to_unit(double u) {
    return gest_lesser(gest_larger(u, -1), 1);
}

void gest_polynomial_move(double *terms, int degree, double middle, double radius) {
    double scale = 1;
    for (int done = 0; done <= degree; done++) {
        for (int j = degree - 1; j >= done; j--) {
            terms[j] += middle * terms[j + 1];
        }
        terms[done] *= scale;
        scale *= radius;
    }
}

double gest_polynomial_vertex(const double *terms, int degree) {
    return degree >= 2 && terms[2] != 0 ? clamp_to_unit(-terms[1] / (2 * terms[2])) : 0;
}

// Exact for the quadratic part, so the excess shrinks with the cube of the window.
gest_interval gest_polynomial_range(const double *terms, int degree) {
    const double linear = degree >= 1 ? fabs(terms[1]) : 0;
    const double quadratic = degree >= 2 ? terms[2] : 0;
    gest_interval range = {quadratic - linear, quadratic + linear};
    if (linear < 2 * fabs(quadratic)) {
        range = gest_interval_hull(range, gest_interval_constant(-linear * (linear / (4 * quadratic))));
    }
    double rest = 0;
    for (int j = 3; j <= degree; j++) {
        rest += fabs(terms[j]);
    }
    return (gest_interval){terms[0] + (range.low - rest), terms[0] + (range.high + rest)};
}

double gest_polynomial_least_slope(const double *terms, int degree) {
    double slope = degree >= 1 ? fabs(terms[1]) : 0;
    for (int j = 2; j <= degree; j++) {
        slope -= j * fabs(terms[j]);
    }
    return slope;
}

// Newton's method, kept inside a bracket.
double gest_polynomial_solve(const double *terms, int degree, double value) {
    enum { MOST_ITERATIONS = 60 };
    gest_interval bracket = {-1, 1};
    double u = clamp_to_unit((value - terms[0]) / terms[1]);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        const double change =
            (gest_polynomial_value(terms, degree, u) - value) / gest_polynomial_slope(terms, degree, u);
        if (fabs(change) <= 1e-9) {
            return clamp_to_unit(u - change);
        }
        *(change > 0 ? &bracket.high : &bracket.low) = u;
        if (bracket.high - bracket.low <= DBL_EPSILON) {
            break;
        }
        u -= change;
        if (!(u > bracket.low && u < bracket.high)) {
            u = (bracket.low + bracket.high) / 2;
        }
    }
    return u;
}

double gest_polynomial_mean(const double *terms, int degree) {
    double mean = 0;
    for (int j = degree - degree % 2; j >= 0; j -= 2) {
        mean += terms[j] / (j + 1);
    }
    return mean;
}
