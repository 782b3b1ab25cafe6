#include "io/csv.h"

#include "suites.h"

static void check_row(const gest_cell *cells, size_t count, const char *expected) {
    gest_buffer buffer = {0};
    gest_csv_add_row(&buffer, cells, count);
    ck_assert_str_eq(gest_buffer_text(&buffer), expected);
    gest_buffer_free(&buffer);
}

START_TEST(writes_numbers_and_gaps) {
    const gest_cell cells[] = {
        {.kind = GEST_CELL_REAL, .real = -0.1},
        {.kind = GEST_CELL_EMPTY},
        {.kind = GEST_CELL_INTEGER, .integer = 0},
        {.kind = GEST_CELL_INTEGER, .integer = INT64_MIN},
        {.kind = GEST_CELL_INTEGER, .integer = INT64_MAX},
        {.kind = GEST_CELL_EMPTY},
    };
    check_row(cells, 6, "-0.1,,0,-9223372036854775808,9223372036854775807,\n");
}
END_TEST

static const struct {
    const char *name;
    const char *row;
} texts[] = {
    {"Größe", "Größe\n"},
    {"m[1,2]", "\"m[1,2]\"\n"},
    {"say \"hi\"", "\"say \"\"hi\"\"\"\n"},
    {"two\nlines", "\"two\nlines\"\n"},
    {"-x", "'-x\n"},
    {"=max(1,2)", "\"'=max(1,2)\"\n"},
};

START_TEST(quotes_text_and_keeps_it_from_being_a_formula) {
    check_row(&(gest_cell){.kind = GEST_CELL_NAME, .name = texts[_i].name}, 1, texts[_i].row);
}
END_TEST

START_TEST(lone_gap_is_not_an_empty_line) {
    check_row(&(gest_cell){.kind = GEST_CELL_EMPTY}, 1, "\"\"\n");
}
END_TEST

Suite *csv_suite(void) {
    Suite *suite = suite_create("csv");
    TCase *cases = tcase_create("csv");
    tcase_add_test(cases, writes_numbers_and_gaps);
    tcase_add_loop_test(cases, quotes_text_and_keeps_it_from_being_a_formula, 0,
                        sizeof texts / sizeof *texts);
    tcase_add_test(cases, lone_gap_is_not_an_empty_line);
    suite_add_tcase(suite, cases);
    return suite;
}
