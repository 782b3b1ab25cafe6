#include "gest/internal/base/clock.h"

#include "chance.h"
#include "suites.h"

#include <stdio.h>
#include <stdlib.h>

// The double that a person gets by writing the decimal.
static double written(long digits, int decimals) {
    char text[48];
    snprintf(text, sizeof text, "%lde-%d", digits, decimals);
    return strtod(text, NULL);
}

START_TEST(ticks_are_the_decimals_that_a_person_would_write) {
    Chance chance = {11};
    for (int trial = 0; trial < 300; trial++) {
        const int decimals = (int)chance_below(&chance, 10);
        const long period = 1 + (long)chance_below(&chance, 999);
        const long from = (long)chance_below(&chance, 20000) - 10000;
        gest_clock clock = gest_clock_periodic(written(period, decimals), written(from, decimals), 0);
        for (long tick = 0; tick < 30; tick++) {
            ck_assert_double_eq(clock.next, written(from + tick * period, decimals));
            gest_clock_pass(&clock, clock.next);
        }
        ck_assert_double_eq(gest_clock_time(&clock, 1e9), written(from + 1000000000 * period, decimals));
    }
}
END_TEST

START_TEST(fractions_add_up_to_whole_numbers) {
    for (int denominator = 1; denominator <= 400; denominator++) {
        for (int numerator = 1; numerator <= 12; numerator++) {
            const gest_clock clock = gest_clock_periodic((double)numerator / denominator, 0, 1);
            ck_assert_double_eq(gest_clock_time(&clock, 7 * denominator), 7 * numerator);
        }
    }
}
END_TEST

START_TEST(catching_up_keeps_a_tick_within_rounding_and_passing_drops_it) {
    gest_clock clock = gest_clock_periodic(0.1, 0, 1);
    gest_clock_catch_up(&clock, nextafter(0.3, 1));
    ck_assert_double_eq(clock.next, 0.3);
    gest_clock_pass(&clock, nextafter(0.3, 0));
    ck_assert_double_eq(clock.next, 0.4);
    gest_clock_catch_up(&clock, 123456789.25);
    ck_assert_double_eq(clock.next, 123456789.3);
}
END_TEST

START_TEST(single_time_ticks_once) {
    gest_clock clock = {.next = 2, .from = 2, .is_set = true};
    gest_clock_pass(&clock, 1.5);
    ck_assert_double_eq(clock.next, 2);
    gest_clock_pass(&clock, 2);
    ck_assert_double_infinite(clock.next);
}
END_TEST

Suite *clock_suite(void) {
    Suite *suite = suite_create("clock");
    TCase *cases = tcase_create("clock");
    tcase_add_test(cases, ticks_are_the_decimals_that_a_person_would_write);
    tcase_add_test(cases, fractions_add_up_to_whole_numbers);
    tcase_add_test(cases, catching_up_keeps_a_tick_within_rounding_and_passing_drops_it);
    tcase_add_test(cases, single_time_ticks_once);
    suite_add_tcase(suite, cases);
    return suite;
}
