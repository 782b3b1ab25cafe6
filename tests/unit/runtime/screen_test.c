// The screen writes to memory here, so it takes the terminal to be 80 wide.
#include "suites.h"

#include "runtime/cells.h"
#include "terminal/screen.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    gest_screen *screen;
    FILE *stream;
    char *text;
    size_t length;
} Capture;

static const char *const plot_names[] = {"time", "a", "b"};

static void refuse_colour(void) {
    setenv("NO_COLOR", "1", 1);
}

static void allow_colour(const char *terminal) {
    unsetenv("NO_COLOR");
    setenv("TERM", terminal, 1);
}

static void begin(Capture *output, const char *const *names, size_t column_count, bool plot) {
    output->stream = open_memstream(&output->text, &output->length);
    ck_assert_ptr_nonnull(output->stream);
    output->screen = gest_screen_open(output->stream, names, column_count, plot);
    ck_assert_ptr_nonnull(output->screen);
}

static void add_pair(Capture *output, gest_cell first, gest_cell second) {
    gest_screen_add_row(output->screen, (gest_cell[]){first, second});
}

// The caller frees the text.
static char *finish(Capture *output) {
    gest_screen_close(output->screen);
    fclose(output->stream);
    return output->text;
}

static void expect_part(const char *text, const char *part) {
    ck_assert_msg(strstr(text, part), "no '%s' in:\n%.1500s", part, text);
}

// For text in which every character is one cell wide.
static void expect_to_fit(const char *text) {
    int width = 0;
    for (; *text; text++) {
        width = *text == '\n' ? 0 : width + ((*text & 0xC0) != 0x80);
        if (width > 80) {
            ck_abort_msg("a line is too wide");
        }
    }
}

START_TEST(aligns_numbers_and_text) {
    Capture output;
    begin(&output, (const char *const[]){"Größe", "θ"}, 2, false);
    char name[16] = "冷却";
    add_pair(&output, named(0, name), real(3.14159265));
    strcpy(name, "x\u0307\033\xFF");
    add_pair(&output, named(1, name), integer(-120));
    add_pair(&output, (gest_cell){.kind = GEST_CELL_EMPTY}, real(1.5e-9));
    add_pair(&output, named(2, "big"), real(123456789.25));
    ck_assert_str_eq(finish(&output), "Größe                 θ\n"
                                      "─────  ────────────────\n"
                                      "冷却           3.141593\n"
                                      "x\u0307??         -120\n"
                                      "               1.5e-9\n"
                                      "big    123456789\n");
    free(output.text);
}
END_TEST

START_TEST(keeps_the_ends_of_a_long_table) {
    const int row_counts[] = {40, 41, 1007};
    int row_count = row_counts[_i];
    Capture output;
    begin(&output, plot_names, 1, false);
    for (int row = 0; row < row_count; row++) {
        gest_screen_add_row(output.screen, (gest_cell[]){integer(row)});
    }
    const char *line = strchr(strchr(finish(&output), '\n') + 1, '\n') + 1;
    for (int row = 0; row < 40; row++) {
        if (row == 20 && row_count > 40) {
            ck_assert_int_eq(strtol(line + strlen("⋮"), NULL, 10), row_count - 40);
            line = strchr(line, '\n') + 1;
        }
        ck_assert_int_eq(strtol(line, NULL, 10), row < 20 ? row : row_count - 40 + row);
        line = strchr(line, '\n') + 1;
    }
    ck_assert_str_eq(line, "");
    free(output.text);
}
END_TEST

static char *show_wide_table(int row_count) {
    enum { COLUMN_COUNT = 100000 };
    const char **names = malloc(COLUMN_COUNT * sizeof *names);
    gest_cell *cells = malloc(COLUMN_COUNT * sizeof *cells);
    ck_assert(names && cells);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        names[column] = "quantity";
        cells[column] = real(column);
    }
    Capture output;
    begin(&output, names, COLUMN_COUNT, true);
    for (int row = 0; row < row_count; row++) {
        cells[0] = real(row);
        gest_screen_add_row(output.screen, cells);
    }
    finish(&output);
    free(names);
    free(cells);
    return output.text;
}

START_TEST(says_which_columns_are_left_out) {
    char *text = show_wide_table(3);
    expect_part(text, "99992 columns left out; pipe");
    expect_part(text, "99993 more columns are not plotted");
    expect_to_fit(text);
    free(text);
}
END_TEST

START_TEST(lists_a_single_wide_row) {
    char *text = show_wide_table(1);
    expect_part(text, "quantity      1\n");
    expect_part(text, "99960 values left out");
    expect_part(text, "quantity  99999\n");
    free(text);
}
END_TEST

START_TEST(cuts_long_names) {
    char name[1000] = "";
    memset(name, 'n', sizeof name - 1);
    Capture output;
    begin(&output, (const char *const[]){name, name}, 2, true);
    add_pair(&output, real(0), named(0, name));
    add_pair(&output, real(1), named(1, name));
    expect_part(finish(&output), "n… ┤");
    expect_to_fit(output.text);
    free(output.text);
}
END_TEST

START_TEST(plots_nothing_without_two_times) {
    const char *const expected[] = {"time  a\n────  ─\nno rows\n", "time  a\n────  ─\n   0  7\n"};
    Capture output;
    begin(&output, plot_names, 2, true);
    if (_i == 1) {
        add_pair(&output, real(0), real(7));
    }
    ck_assert_str_eq(finish(&output), expected[_i]);
    free(output.text);
}
END_TEST

START_TEST(keeps_a_peak_among_a_million_rows) {
    Capture output;
    begin(&output, plot_names, 2, true);
    for (int row = 0; row <= 1000000; row++) {
        add_pair(&output, real(row * 1e-5), real(row == 123457 ? 100 : 0));
    }
    expect_part(finish(&output), "999989 rows left out");
    ck_assert_int_ge(count_of(output.text, "⡇") + count_of(output.text, "⢸"), 10);
    ck_assert_int_eq(count_of(output.text, "100 ┤\n"), 0);
    expect_part(output.text, "100 ┤");
    expect_part(output.text, " 10\n");
    free(output.text);
}
END_TEST

START_TEST(draws_names_as_steps) {
    Capture output;
    begin(&output, plot_names, 2, true);
    add_pair(&output, real(0), named(7, "busy"));
    add_pair(&output, real(1), named(2, "idle"));
    add_pair(&output, real(2), named(2, "idle"));
    expect_part(finish(&output), "busy ┤⠒⠒⠒⠒");
    expect_part(output.text, "idle ┤    ");
    ck_assert_int_eq(count_of(output.text, "⡇") + count_of(output.text, "⢸"), 1);
    free(output.text);
}
END_TEST

START_TEST(leaves_gaps_in_a_constant) {
    const gest_cell missing[] = {real(NAN), real(INFINITY), {.kind = GEST_CELL_EMPTY}};
    Capture output;
    begin(&output, plot_names, 2, true);
    for (int row = 0; row <= 4; row++) {
        add_pair(&output, real(row), row == 2 ? missing[_i] : real(2.5));
    }
    expect_part(finish(&output), "2.5 ┤⠒⠒⠒⠒");
    expect_part(output.text, "                                  ");
    ck_assert_int_le(count_of(output.text, "⠒"), 40);
    free(output.text);
}
END_TEST

static char *show_two_lines(double second_slope) {
    Capture output;
    begin(&output, plot_names, 3, true);
    for (int row = 0; row <= 10; row++) {
        gest_screen_add_row(output.screen, (gest_cell[]){real(row), real(row), real(row * second_slope)});
    }
    return finish(&output);
}

START_TEST(shares_a_panel_only_in_colour_and_at_like_scales) {
    static const struct {
        const char *terminal;
        double slope;
        int panel_count;
    } cases[] = {{"xterm", 0.9, 1}, {"xterm", 1000, 2}, {"dumb", 0.9, 2}};
    allow_colour(cases[_i].terminal);
    char *text = show_two_lines(cases[_i].slope);
    ck_assert_int_eq(count_of(text, "\n\n"), cases[_i].panel_count);
    ck_assert_int_eq(count_of(text, "\033") > 0, strcmp(cases[_i].terminal, "dumb") != 0);
    free(text);
}
END_TEST

START_TEST(copes_with_extreme_ranges) {
    static const double ends[] = {-DBL_MAX, -1, 0, 5e-324, 1e-299, 1, 1 + 1e-15, 1 + 1e-12, 1e18, DBL_MAX};
    for (size_t other = 0; other < sizeof ends / sizeof *ends; other++) {
        Capture output;
        begin(&output, plot_names, 2, true);
        add_pair(&output, real(ends[_i]), real(ends[other]));
        add_pair(&output, real(ends[other]), real(ends[_i]));
        expect_to_fit(finish(&output));
        ck_assert_int_eq(count_of(output.text, "inf") + count_of(output.text, "nan"), 0);
        free(output.text);
    }
}
END_TEST

Suite *screen_suite(void) {
    Suite *suite = suite_create("screen");
    TCase *cases = tcase_create("screen");
    tcase_add_checked_fixture(cases, refuse_colour, NULL);
    tcase_add_test(cases, aligns_numbers_and_text);
    tcase_add_loop_test(cases, keeps_the_ends_of_a_long_table, 0, 3);
    tcase_add_test(cases, says_which_columns_are_left_out);
    tcase_add_test(cases, lists_a_single_wide_row);
    tcase_add_test(cases, cuts_long_names);
    tcase_add_loop_test(cases, plots_nothing_without_two_times, 0, 2);
    tcase_add_test(cases, keeps_a_peak_among_a_million_rows);
    tcase_add_test(cases, draws_names_as_steps);
    tcase_add_loop_test(cases, leaves_gaps_in_a_constant, 0, 3);
    tcase_add_loop_test(cases, shares_a_panel_only_in_colour_and_at_like_scales, 0, 3);
    tcase_add_loop_test(cases, copes_with_extreme_ranges, 0, 10);
    suite_add_tcase(suite, cases);
    return suite;
}
