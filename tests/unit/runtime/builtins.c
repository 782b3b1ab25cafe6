#include "runtime/builtins.h"

static double negate(double a) {
    return -a;
}

static double square(double a) {
    return a * a;
}

static double add(double a, double b) {
    return a + b;
}

static double subtract(double a, double b) {
    return a - b;
}

static double multiply(double a, double b) {
    return a * b;
}

static double divide(double a, double b) {
    return a / b;
}

#define VERSIONS(name) #name, name, gest_interval_##name, gest_series_##name

const UnaryBuiltin unary_builtins[UNARY_BUILTIN_COUNT] = {
    {"abs", fabs, gest_interval_abs, gest_series_abs, -0.7},
    {VERSIONS(negate), 0.7},
    {VERSIONS(square), 0.7},
    {VERSIONS(sqrt), 0.7},
    {VERSIONS(cbrt), -0.7},
    {VERSIONS(exp), 0.7},
    {VERSIONS(expm1), -0.7},
    {VERSIONS(log), 0.7},
    {VERSIONS(log1p), 0.7},
    {VERSIONS(log2), 0.7},
    {VERSIONS(log10), 0.7},
    {VERSIONS(sin), 0.7},
    {VERSIONS(cos), 0.7},
    {VERSIONS(tan), 0.7},
    {VERSIONS(asin), 0.3},
    {VERSIONS(acos), -0.3},
    {VERSIONS(atan), 0.7},
    {VERSIONS(sinh), 0.7},
    {VERSIONS(cosh), 0.7},
    {VERSIONS(tanh), 0.7},
    {VERSIONS(asinh), -0.7},
    {VERSIONS(acosh), 2.0},
    {VERSIONS(atanh), 0.3},
    {VERSIONS(erf), 0.7},
    {VERSIONS(erfc), 0.7},
};

const BinaryBuiltin binary_builtins[BINARY_BUILTIN_COUNT] = {
    {"min", fmin, gest_interval_min, gest_series_min},
    {"max", fmax, gest_interval_max, gest_series_max},
    {VERSIONS(add)},
    {VERSIONS(subtract)},
    {VERSIONS(multiply)},
    {VERSIONS(divide)},
    {VERSIONS(pow)},
    {VERSIONS(atan2)},
    {VERSIONS(hypot)},
};

static double any_size(Chance *chance, double least_exponent, double greatest_exponent) {
    const double size = pow(10, chance_between(chance, least_exponent, greatest_exponent));
    return chance_below(chance, 2) == 0 ? size : -size;
}

static double landmark(Chance *chance) {
    const double half_pi = 1.57079632679489661923;
    const double whole = (double)chance_below(chance, 7) - 3;
    return chance_below(chance, 4) == 0 ? whole * half_pi : whole;
}

double awkward_number(Chance *chance) {
    switch (chance_below(chance, 6)) {
    case 0:
        return landmark(chance);
    case 1:
        return landmark(chance) + any_size(chance, -16, -1);
    case 2:
        return any_size(chance, -4, 4);
    case 3:
        return any_size(chance, -300, 300);
    default:
        return chance_between(chance, -3, 3);
    }
}

double awkward_width(Chance *chance, double middle) {
    switch (chance_below(chance, 5)) {
    case 0:
        return 0;
    case 1:
        return fabs(any_size(chance, -3, 2));
    case 2:
        return fabs(middle * any_size(chance, -16, -3));
    default:
        return fabs(middle * any_size(chance, -3, 0.5));
    }
}
