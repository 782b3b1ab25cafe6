// Both are summed as series of positive terms, which is slow for large parameters but cannot cancel.
#include "runtime/special.h"

#include <math.h>

// x^a e^-x / Gamma(a + 1) times 1 + x/(a + 1) + x^2/((a + 1)(a + 2)) + ...
double incomplete_gamma(double shape, double x) {
    if (x <= 0 || x > shape + 30 * sqrt(shape) + 100) {
        return x > 0;
    }
    double sum = 0;
    double term = 1;
    for (int n = 1; term > 1e-17 * sum; n++) {
        sum += term;
        term *= x / (shape + n);
    }
    return sum * exp(shape * log(x) - x - lgamma(shape + 1));
}

// x^a (1 - x)^b / (a B(a, b)) times the hypergeometric series F(a + b, 1; a + 1; x).
static double lower_beta(double a, double b, double x) {
    double sum = 0;
    double term = 1;
    for (int n = 0; term > 1e-17 * sum; n++) {
        sum += term;
        term *= x * (a + b + n) / (a + 1 + n);
    }
    return sum * exp(a * log(x) + b * log1p(-x) + lgamma(a + b) - lgamma(a + 1) - lgamma(b));
}

double incomplete_beta(double a, double b, double x) {
    if (x <= 0 || x >= 1) {
        return x > 0;
    }
    return x < 0.5 || x < (a + 1) / (a + b + 2) ? lower_beta(a, b, x) : 1 - lower_beta(b, a, 1 - x);
}
