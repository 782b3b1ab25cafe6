// Intervals must enclose what the C library gives at points inside them.
#include "runtime/builtins.h"
#include "suites.h"

enum { TRIALS = 10000, SAMPLES = 12 };

// Half-lines are what a pole or an overflow earlier in an expression leaves.
static gest_interval awkward_interval(Chance *chance) {
    const double end = awkward_number(chance);
    const double width = chance_below(chance, 10) == 0 ? INFINITY : awkward_width(chance, end);
    if (chance_below(chance, 30) == 0) {
        return (gest_interval){-INFINITY, INFINITY};
    }
    return chance_below(chance, 2) == 0 ? (gest_interval){end, end + width}
                                        : (gest_interval){end - width, end};
}

static double point_in(Chance *chance, gest_interval interval) {
    const double low = fmax(interval.low, -1e301);
    const double high = fmin(interval.high, 1e301);
    const double inside = chance_between(chance, low, high);
    const double candidates[] = {low, high, inside, round(inside), awkward_number(chance)};
    return fmin(fmax(candidates[chance_below(chance, 5)], low), high);
}

// The C library's functions are monotonic only to within their own rounding. A bound that is not a number
// claims nothing, and sends the guard on to the series.
static bool excludes(gest_interval interval, double value) {
    const double rounding = 4 * DBL_EPSILON * fabs(value);
    return isfinite(value) && (value + rounding < interval.low || value - rounding > interval.high);
}

START_TEST(unary_functions_enclose_their_values) {
    const UnaryBuiltin *builtin = &unary_builtins[_i];
    Chance chance = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        const gest_interval argument = awkward_interval(&chance);
        const gest_interval result = builtin->on_intervals(argument);
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double x = point_in(&chance, argument);
            const double value = builtin->on_doubles(x);
            if (excludes(result, value) || (isfinite(value) && (isnan(result.low) || isnan(result.high)))) {
                ck_abort_msg("%s[%.17g, %.17g] is [%.17g, %.17g], but %.17g at %.17g", builtin->name,
                             argument.low, argument.high, result.low, result.high, value, x);
            }
        }
    }
}
END_TEST

START_TEST(binary_functions_enclose_their_values) {
    const BinaryBuiltin *builtin = &binary_builtins[_i];
    Chance chance = {2};
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        const gest_interval a = awkward_interval(&chance);
        const gest_interval b = awkward_interval(&chance);
        const gest_interval result = builtin->on_intervals(a, b);
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double x = point_in(&chance, a);
            const double y = point_in(&chance, b);
            const double value = builtin->on_doubles(x, y);
            if (excludes(result, value) || (isfinite(value) && (isnan(result.low) || isnan(result.high)))) {
                ck_abort_msg("%s([%g, %g], [%g, %g]) is [%g, %g], but %g at %g, %g", builtin->name, a.low,
                             a.high, b.low, b.high, result.low, result.high, value, x, y);
            }
        }
    }
}
END_TEST

// The whole line would enclose everything too.
START_TEST(is_exact_where_a_function_is_monotonic) {
    const UnaryBuiltin *builtin = &unary_builtins[_i];
    const gest_interval argument = {builtin->smooth_at - 0.1, builtin->smooth_at + 0.1};
    const double first = builtin->on_doubles(argument.low);
    const double last = builtin->on_doubles(argument.high);
    ck_assert_double_eq(builtin->on_intervals(argument).low, fmin(first, last));
    ck_assert_double_eq(builtin->on_intervals(argument).high, fmax(first, last));
}
END_TEST

START_TEST(has_no_value_wholly_outside_a_domain) {
    ck_assert_double_nan(gest_interval_sqrt((gest_interval){-2, -1}).low);
    ck_assert_double_nan(gest_interval_log((gest_interval){-2, -1}).high);
    ck_assert_double_nan(gest_interval_asin((gest_interval){1.5, 2}).low);
    ck_assert_double_nan(gest_interval_pow((gest_interval){-2, -1}, gest_interval_constant(0.5)).low);
}
END_TEST

START_TEST(negative_power_beside_zero_is_unbounded) {
    ck_assert_double_infinite(gest_interval_pow((gest_interval){-0.5, 0}, (gest_interval){-1, 3}).low);
}
END_TEST

Suite *interval_suite(void) {
    Suite *suite = suite_create("interval");
    TCase *cases = tcase_create("interval");
    tcase_add_loop_test(cases, unary_functions_enclose_their_values, 0, UNARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, binary_functions_enclose_their_values, 0, BINARY_BUILTIN_COUNT);
    tcase_add_loop_test(cases, is_exact_where_a_function_is_monotonic, 0, UNARY_BUILTIN_COUNT);
    tcase_add_test(cases, has_no_value_wholly_outside_a_domain);
    tcase_add_test(cases, negative_power_beside_zero_is_unbounded);
    suite_add_tcase(suite, cases);
    return suite;
}
