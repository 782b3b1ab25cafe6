// Taylor models must enclose what the C library gives along their window, and tighten fast as it shrinks.
#include "enclosure/polynomial.h"
#include "runtime/builtins.h"
#include "suites.h"

enum { TRIALS = 6000, SAMPLES = 9 };

// As a state's dense output is handed to a guard.
static gest_series polynomial(const double *terms, int degree) {
    gest_series series = {.degree = degree, .range = gest_polynomial_range(terms, degree)};
    for (int j = 0; j <= degree; j++) {
        series.terms[j] = terms[j];
    }
    series.noise = degree > 0 ? 2 * DBL_EPSILON * gest_polynomial_norm(terms, degree, 1) : 0;
    return series;
}

static gest_series awkward_series(Chance *chance) {
    double terms[GEST_SERIES_DEGREE + 1] = {awkward_number(chance)};
    double size = awkward_width(chance, terms[0]);
    const int degree = size > 0 ? 1 + (int)chance_below(chance, GEST_SERIES_DEGREE) : 0;
    for (int j = 1; j <= degree; j++) {
        terms[j] = chance_between(chance, -size, size);
        size *= chance_between(chance, 0, 1);
    }
    return polynomial(terms, degree);
}

static double place_of(int sample) {
    return -1 + 2.0 * sample / (SAMPLES - 1);
}

// Kept inside the range, which rounding could leave.
static double value_at(const gest_series *series, double u) {
    const double value = gest_polynomial_value(series->terms, series->degree, u);
    return fmin(fmax(value, series->range.low), series->range.high);
}

// Event location trusts a series to within four times its noise. Below DBL_MIN, rounding is not relative.
static bool misses(const gest_series *series, double u, double value) {
    const double rounding = 4 * series->noise + 4 * DBL_EPSILON * fabs(value) + DBL_MIN;
    const double distance = fabs(value - gest_polynomial_value(series->terms, series->degree, u));
    const bool is_inside = value >= series->range.low - rounding && value <= series->range.high + rounding;
    return isfinite(value) && !(is_inside && distance <= series->remainder + rounding);
}

static void fail_at(const char *name, const gest_series *result, double u, double x, double y, double value) {
    ck_abort_msg("%s is %.17g at %.17g, %.17g, but its series is %.17g within %g and %g, in [%.17g, %.17g]",
                 name, value, x, y, gest_polynomial_value(result->terms, result->degree, u),
                 result->remainder, result->noise, result->range.low, result->range.high);
}

START_TEST(unary_functions_enclose_their_values) {
    const UnaryBuiltin *builtin = &unary_builtins[_i];
    Chance chance = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        const gest_series argument = awkward_series(&chance);
        const gest_series result = builtin->on_series(argument);
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double x = value_at(&argument, place_of(sample));
            if (misses(&result, place_of(sample), builtin->on_doubles(x))) {
                fail_at(builtin->name, &result, place_of(sample), x, 0, builtin->on_doubles(x));
            }
        }
    }
}
END_TEST

START_TEST(binary_functions_enclose_their_values) {
    const BinaryBuiltin *builtin = &binary_builtins[_i];
    Chance chance = {4};
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        const gest_series a = awkward_series(&chance);
        const gest_series b = awkward_series(&chance);
        const gest_series result = builtin->on_series(a, b);
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double x = value_at(&a, place_of(sample));
            const double y = value_at(&b, place_of(sample));
            if (misses(&result, place_of(sample), builtin->on_doubles(x, y))) {
                fail_at(builtin->name, &result, place_of(sample), x, y, builtin->on_doubles(x, y));
            }
        }
    }
}
END_TEST

static gest_series line(double middle, double radius) {
    return polynomial((double[]){middle, radius}, 1);
}

// Here the arguments have remainders of their own, and may be unbounded.
START_TEST(compositions_enclose_their_values) {
    const BinaryBuiltin *outer = &binary_builtins[_i];
    Chance chance = {5};
    for (int trial = 0; trial < 2 * TRIALS; trial++) {
        const UnaryBuiltin *left = &unary_builtins[chance_below(&chance, UNARY_BUILTIN_COUNT)];
        const UnaryBuiltin *right = &unary_builtins[chance_below(&chance, UNARY_BUILTIN_COUNT)];
        const double radius = pow(10, chance_between(&chance, -4, 0.5));
        const gest_series time = line(chance_between(&chance, -3, 3), radius);
        const gest_series result = outer->on_series(left->on_series(time), right->on_series(time));
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double x = left->on_doubles(value_at(&time, place_of(sample)));
            const double y = right->on_doubles(value_at(&time, place_of(sample)));
            if (isfinite(x + y) && misses(&result, place_of(sample), outer->on_doubles(x, y))) {
                fail_at(outer->name, &result, place_of(sample), x, y, outer->on_doubles(x, y));
            }
        }
    }
}
END_TEST

// Event location stops looking inside a window whose series is flat but for its noise.
START_TEST(noise_does_not_hide_a_real_change) {
    const BinaryBuiltin *outer = &binary_builtins[_i];
    Chance chance = {13};
    for (int trial = 0; trial < TRIALS; trial++) {
        const UnaryBuiltin *inner = &unary_builtins[chance_below(&chance, UNARY_BUILTIN_COUNT)];
        const double middle = chance_between(&chance, -3, 3);
        const gest_series time = line(middle, pow(10, chance_between(&chance, 0, 10)));
        const gest_series result = outer->on_series(inner->on_series(time), gest_series_constant(2));
        const double before = outer->on_doubles(inner->on_doubles(middle - 1), 2);
        const double after = outer->on_doubles(inner->on_doubles(middle + 1), 2);
        if (result.range.high - result.range.low <= 4 * result.noise && fabs(after - before) > 1e-3) {
            ck_abort_msg("%s of %s goes from %g to %g, but looks flat", outer->name, inner->name, before,
                         after);
        }
    }
}
END_TEST

// Halving the window should divide the remainder by 2^8. A polynomial has none to begin with.
static void check_eighth_order(const char *name, gest_series wide, gest_series narrow) {
    ck_assert_msg(wide.remainder < 1e-8 && narrow.remainder <= wide.remainder / 200,
                  "%s: halving takes the remainder from %g to %g", name, wide.remainder, narrow.remainder);
    ck_assert_msg(narrow.noise < 1e-13, "%s: the noise is %g", name, narrow.noise);
}

START_TEST(unary_remainders_have_order_eight) {
    const UnaryBuiltin *builtin = &unary_builtins[_i];
    check_eighth_order(builtin->name, builtin->on_series(line(builtin->smooth_at, 0.02)),
                       builtin->on_series(line(builtin->smooth_at, 0.01)));
}
END_TEST

START_TEST(binary_remainders_have_order_eight) {
    const BinaryBuiltin *builtin = &binary_builtins[_i];
    check_eighth_order(builtin->name, builtin->on_series(line(0.7, 0.02), line(-1.3, 0.04)),
                       builtin->on_series(line(0.7, 0.01), line(-1.3, 0.02)));
}
END_TEST

START_TEST(sees_through_an_identity) {
    const gest_series angle = line(1, 0.05);
    const gest_series one = gest_series_add(gest_series_square(gest_series_sin(angle)),
                                            gest_series_square(gest_series_cos(angle)));
    ck_assert_double_eq_tol(one.range.low, 1, 1e-11);
    ck_assert_double_eq_tol(one.range.high, 1, 1e-11);
}
END_TEST

START_TEST(power_that_underflows_in_the_middle_keeps_its_ends) {
    const gest_series power = gest_series_pow(line(2.5, 1), gest_series_constant(-900));
    ck_assert(!misses(&power, -1, pow(1.5, -900)));
}
END_TEST

Suite *series_suite(void) {
    Suite *suite = suite_create("series");
    TCase *cases = tcase_create("series");
    tcase_add_loop_test(cases, unary_functions_enclose_their_values, 0, UNARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, binary_functions_enclose_their_values, 0, BINARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, compositions_enclose_their_values, 0, BINARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, noise_does_not_hide_a_real_change, 0, BINARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, unary_remainders_have_order_eight, 0, UNARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, binary_remainders_have_order_eight, 0, BINARY_BUILTIN_COUNT);
    tcase_add_test(cases, sees_through_an_identity);
    tcase_add_test(cases, power_that_underflows_in_the_middle_keeps_its_ends);
    suite_add_tcase(suite, cases);
    return suite;
}
