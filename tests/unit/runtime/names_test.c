#include "io/names.h"

#include "suites.h"

#include <stdio.h>
#include <string.h>

static const char shape[] = "stage2[10].x[3,4]";

START_TEST(elements_are_named_and_found_in_row_order) {
    for (size_t element = 0; element < 120; element++) {
        char expected[GEST_NAME_SIZE];
        char name[GEST_NAME_SIZE];
        snprintf(expected, sizeof expected, "stage2[%zu].x[%zu,%zu]", element / 12 + 1, element / 4 % 3 + 1,
                 element % 4 + 1);
        gest_element_name(name, shape, element);
        ck_assert_str_eq(name, expected);
        size_t first = 0;
        size_t count = 0;
        ck_assert(gest_match_name(shape, expected, &first, &count));
        ck_assert_uint_eq(first, element);
        ck_assert_uint_eq(count, 1);
    }
}
END_TEST

START_TEST(chosen_index_stays_and_plain_name_has_none) {
    char name[GEST_NAME_SIZE];
    gest_element_name(name, "cell[=7].m[=2,5]", 3);
    ck_assert_str_eq(name, "cell[7].m[2,4]");
    gest_plain_name(name, shape);
    ck_assert_str_eq(name, "stage2.x");
}
END_TEST

START_TEST(name_without_its_last_indices_selects_a_block) {
    size_t first = 0;
    size_t count = 0;
    ck_assert(gest_match_name(shape, "stage2[3].x", &first, &count));
    ck_assert_uint_eq(first, 24);
    ck_assert_uint_eq(count, 12);
    ck_assert(gest_match_name(shape, "stage2.x", &first, &count));
    ck_assert_uint_eq(first, 0);
    ck_assert_uint_eq(count, 120);
}
END_TEST

static const char *const strangers[] = {
    "",         "stage2",         "stage2.xy",          "stage2[0].x",   "stage2[11].x", "stage2[-1].x",
    "stage2[1", "stage2[1].x[2]", "stage2[1].x[1,1,1]", "stage2.x[1,1]", "stage2[].x",
};

START_TEST(other_names_select_nothing) {
    size_t first = 0;
    size_t count = 0;
    ck_assert(!gest_match_name(shape, strangers[_i], &first, &count));
}
END_TEST

START_TEST(overlong_name_is_cut) {
    char long_shape[2 * GEST_NAME_SIZE] = "";
    char name[GEST_NAME_SIZE];
    memset(long_shape, 'a', sizeof long_shape - 1);
    gest_element_name(name, long_shape, 0);
    ck_assert_uint_lt(strlen(name), GEST_NAME_SIZE);
    ck_assert_mem_eq(name, long_shape, GEST_NAME_SIZE / 2);
}
END_TEST

START_TEST(suggests_only_the_closest_of_close_names) {
    gest_suggestion suggestion = {.typed = "inflwo_rate"};
    ck_assert(!gest_consider(&suggestion, "level"));
    ck_assert(gest_consider(&suggestion, "inflow_rates"));
    ck_assert(gest_consider(&suggestion, "inflow_rate"));
    ck_assert(!gest_consider(&suggestion, "inflow_date"));
    ck_assert(!gest_consider(&(gest_suggestion){.typed = "x"}, "y"));
}
END_TEST

Suite *names_suite(void) {
    Suite *suite = suite_create("names");
    TCase *cases = tcase_create("names");
    tcase_add_test(cases, elements_are_named_and_found_in_row_order);
    tcase_add_test(cases, chosen_index_stays_and_plain_name_has_none);
    tcase_add_test(cases, name_without_its_last_indices_selects_a_block);
    tcase_add_loop_test(cases, other_names_select_nothing, 0, sizeof strangers / sizeof *strangers);
    tcase_add_test(cases, overlong_name_is_cut);
    tcase_add_test(cases, suggests_only_the_closest_of_close_names);
    suite_add_tcase(suite, cases);
    return suite;
}
