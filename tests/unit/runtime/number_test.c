// The C library's strtod and snprintf, which round correctly, are the reference.
#include "suites.h"

#include "chance.h"
#include "io/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_COUNT = 20000 };

// digits * 10^exponent
typedef struct {
    long long digits;
    int exponent;
} Decimal;

static Decimal parse(const char *text) {
    Decimal number = {0, 0};
    bool after_point = false;
    for (; *text && *text != 'e'; text++) {
        if (*text == '.') {
            after_point = true;
        } else {
            number.digits = number.digits * 10 + (*text - '0');
            number.exponent -= after_point;
        }
    }
    if (*text == 'e') {
        number.exponent += (int)strtol(text + 1, NULL, 10);
    }
    return number;
}

static Decimal without_trailing_zeros(Decimal number) {
    while (number.digits % 10 == 0) {
        number.digits /= 10;
        number.exponent++;
    }
    return number;
}

static double read_back(Decimal number) {
    char text[48];
    snprintf(text, sizeof text, "%llde%d", number.digits, number.exponent);
    return strtod(text, NULL);
}

static Decimal shortest_by_search(double value) {
    for (int decimal_count = 0;; decimal_count++) {
        char text[48];
        snprintf(text, sizeof text, "%.*e", decimal_count, value);
        Decimal candidate = parse(text);
        if (read_back(candidate) == value) {
            return candidate;
        }
        // At a power of two the nearest can miss while the next above it reads back.
        candidate.digits++;
        if (read_back(candidate) == value) {
            return candidate;
        }
    }
}

static void check_shortest(double value) {
    if (value == 0 || !isfinite(value)) {
        return;
    }
    char text[GEST_NUMBER_SIZE];
    size_t length = gest_format_number(value, text);
    Decimal actual = without_trailing_zeros(parse(text + (value < 0)));
    Decimal expected = without_trailing_zeros(shortest_by_search(fabs(value)));
    bool same = actual.digits == expected.digits && actual.exponent == expected.exponent;
    if (!same || length != strlen(text) || strtod(text, NULL) != value) {
        ck_abort_msg("%a gave %s, not %llde%d", value, text, expected.digits, expected.exponent);
    }
}

static const struct {
    double value;
    const char *text;
} forms[] = {
    {3, "3"},
    {0.1, "0.1"},
    {-2.5, "-2.5"},
    {1e6, "1000000"},
    {1e-5, "0.00001"},
    {9.9e-6, "9.9e-6"},
    {1e-7, "1e-7"},
    {9999999999999998.0, "9999999999999998"},
    {1e16, "1e16"},
    {1.5e21, "1.5e21"},
    {1e23, "1e23"},
    {1e100, "1e100"},
    {0.30000000000000004, "0.30000000000000004"},
    {DBL_MAX, "1.7976931348623157e308"},
    {-DBL_MIN, "-2.2250738585072014e-308"},
    {0x1p-1074, "5e-324"},
    {0.0, "0"},
    {-0.0, "0"},
    {INFINITY, "inf"},
    {-INFINITY, "-inf"},
    {NAN, "nan"},
    {-NAN, "nan"},
};

START_TEST(writes_each_form) {
    char text[GEST_NUMBER_SIZE];
    ck_assert_uint_eq(gest_format_number(forms[_i].value, text), strlen(forms[_i].text));
    ck_assert_str_eq(text, forms[_i].text);
}
END_TEST

START_TEST(is_shortest_around_every_power_of_two) {
    for (int exponent = -1074; exponent <= 1023; exponent++) {
        double power = ldexp(1, exponent);
        check_shortest(nextafter(power, 0));
        check_shortest(power);
        check_shortest(nextafter(power, INFINITY));
    }
}
END_TEST

START_TEST(is_shortest_for_the_least_subnormals) {
    for (int multiple = 1; multiple <= 2000; multiple++) {
        check_shortest(ldexp(multiple, -1074));
    }
}
END_TEST

START_TEST(is_shortest_for_random_bits) {
    Chance chance = {16};
    for (int count = 0; count < SAMPLE_COUNT; count++) {
        uint64_t bits = chance_bits(&chance);
        double value;
        memcpy(&value, &bits, sizeof value);
        check_shortest(value);
    }
}
END_TEST

START_TEST(is_shortest_for_short_decimals) {
    Chance chance = {17};
    for (int count = 0; count < SAMPLE_COUNT; count++) {
        long long digits = (long long)chance_below(&chance, 100000);
        int exponent = (int)chance_below(&chance, 60) - 30;
        check_shortest(read_back((Decimal){digits, exponent}));
    }
}
END_TEST

// Near 2^53 a double often lies halfway between two decimals, or its interval ends exactly on one.
START_TEST(is_shortest_at_ties) {
    Chance chance = {18};
    for (int count = 0; count < SAMPLE_COUNT; count++) {
        check_shortest(ldexp((double)(chance_bits(&chance) >> 11), count % 20 - 8));
    }
}
END_TEST

Suite *number_suite(void) {
    Suite *suite = suite_create("number");
    TCase *cases = tcase_create("number");
    tcase_add_loop_test(cases, writes_each_form, 0, sizeof forms / sizeof *forms);
    tcase_add_test(cases, is_shortest_around_every_power_of_two);
    tcase_add_test(cases, is_shortest_for_the_least_subnormals);
    tcase_add_test(cases, is_shortest_for_random_bits);
    tcase_add_test(cases, is_shortest_for_short_decimals);
    tcase_add_test(cases, is_shortest_at_ties);
    suite_add_tcase(suite, cases);
    return suite;
}
