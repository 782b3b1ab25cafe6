// The special functions that exact distribution functions are made of.
#ifndef SPECIAL_H
#define SPECIAL_H

// The regularised incomplete functions P(shape, x) and I_x(a, b).
double incomplete_gamma(double shape, double x);
double incomplete_beta(double a, double b, double x);

#endif
