#include "gest/internal/stats/tally.h"

#include "chance.h"
#include "runtime/setting.h"
#include "suites.h"

#include <stdlib.h>

static Setting setting;
static gest_tallies tallies;
static gest_tally *tally;

static void create_tally(void) {
    static const gest_facility with_quantiles = {.name = "waits", .count = 1, .is_ordered = true};
    tallies = (gest_tallies){0};
    gest_tallies_create(&tallies, set_up(&setting, 0, INFINITY), &(gest_facilities){&with_quantiles, 1});
    gest_tallies_reset(&tallies);
    tally = tallies.items;
}

static void destroy_tally(void) {
    gest_free_all(&setting.context);
}

typedef enum { EVEN, HEAVY_TAILED, EVERY_SIZE, OFTEN_ZERO, FEW_VALUES, SHAPE_COUNT } Shape;

static double value_of_shape(Shape shape, Chance *chance) {
    const double x = chance_between(chance, -1, 1);
    switch (shape) {
    case EVEN:
        return x;
    case HEAVY_TAILED:
        return 1 / x;
    case EVERY_SIZE:
        return pow(10, 300 * x);
    case OFTEN_ZERO:
        return fmax(x, 0);
    default:
        return round(3 * x);
    }
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

START_TEST(quantiles_are_within_their_stated_bound) {
    enum { COUNT = 20000, STEPS = 200 };
    static double values[COUNT];
    Chance chance = {7};
    for (size_t index = 0; index < COUNT; index++) {
        values[index] = value_of_shape((Shape)_i, &chance);
        gest_record(&setting.context, tally, values[index], 0);
    }
    qsort(values, COUNT, sizeof *values, compare_doubles);
    for (int step = 0; step <= STEPS; step++) {
        const double exact = values[step > 0 ? step * (COUNT / STEPS) - 1 : 0];
        const double found = gest_tally_quantile(&setting.context, tally, (double)step / STEPS, 0);
        ck_assert_double_le(fabs(found - exact), 0.008 * fabs(exact));
    }
}
END_TEST

// 0.07 * 100 is a little over 7 in doubles.
START_TEST(percentiles_of_a_hundred_numbers_are_those_numbers) {
    for (int value = 100; value >= 1; value--) {
        gest_record(&setting.context, tally, value, 0);
    }
    for (int percent = 1; percent <= 100; percent++) {
        ck_assert_double_eq(gest_tally_quantile(&setting.context, tally, percent / 100.0, 0), percent);
    }
}
END_TEST

static const double constants[] = {0.1, -0.7, 1e308};

START_TEST(median_of_a_constant_is_that_constant) {
    for (int count = 0; count < 1000; count++) {
        gest_record(&setting.context, tally, constants[_i], 0);
    }
    ck_assert_double_eq(gest_tally_quantile(&setting.context, tally, 0.5, 0), constants[_i]);
}
END_TEST

// The numbers 1 to n have the variance n(n + 1) / 12, whatever is added to them all.
START_TEST(moments_survive_a_large_offset) {
    for (int value = 1; value <= 1000; value++) {
        gest_record(&setting.context, tally, 1e12 + value, 0);
    }
    ck_assert_double_eq(gest_tally_mean(tally), 1e12 + 500.5);
    ck_assert_double_eq_tol(gest_tally_stddev(tally), sqrt(1000 * 1001 / 12.0), 1e-10);
    ck_assert_double_eq(gest_tally_minimum(tally), 1e12 + 1);
    ck_assert_double_eq(gest_tally_maximum(tally), 1e12 + 1000);
}
END_TEST

START_TEST(reset_forgets_everything) {
    gest_record(&setting.context, tally, -50, 0);
    gest_tallies_reset(&tallies);
    ck_assert_double_nan(gest_tally_mean(tally));
    ck_assert_double_nan(gest_tally_quantile(&setting.context, tally, 0.5, 0));
    for (int value = 1; value <= 3; value++) {
        gest_record(&setting.context, tally, value, 0);
    }
    ck_assert_double_eq(gest_tally_quantile(&setting.context, tally, 0.5, 0), 2);
    ck_assert_double_eq(gest_tally_minimum(tally), 1);
}
END_TEST

Suite *tally_suite(void) {
    Suite *suite = suite_create("tally");
    TCase *cases = tcase_create("tally");
    tcase_add_checked_fixture(cases, create_tally, destroy_tally);
    tcase_add_loop_test(cases, quantiles_are_within_their_stated_bound, 0, SHAPE_COUNT);
    tcase_add_test(cases, percentiles_of_a_hundred_numbers_are_those_numbers);
    tcase_add_loop_test(cases, median_of_a_constant_is_that_constant, 0,
                        sizeof constants / sizeof *constants);
    tcase_add_test(cases, moments_survive_a_large_offset);
    tcase_add_test(cases, reset_forgets_everything);
    suite_add_tcase(suite, cases);
    return suite;
}
