// Rows go in through the report's interface, and the page's text is searched. How the page looks in a browser
// is tested in tests/programs/report_test.py.
#include "suites.h"

#include "report/report.h"
#include "runtime/cells.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KILOBYTE = 1024, MILLION = 1000000 };

#define NAMES(...) ((const char *const[]){__VA_ARGS__})
#define HEADING(swept, replicated, ...) \
    (&(gest_heading){NAMES(__VA_ARGS__), sizeof NAMES(__VA_ARGS__) / sizeof(char *), swept, replicated})
#define ROW(...) ((const gest_cell[]){__VA_ARGS__})

#define ASSERT_HAS(page, text) ck_assert_msg(strstr(page, text), "the page lacks %s", text)
#define ASSERT_LACKS(page, text) ck_assert_msg(!strstr(page, text), "the page has %s", text)

static const gest_cell empty = {.kind = GEST_CELL_EMPTY};

static gest_report_facts facts_of(uint64_t point_count, uint64_t replications) {
    return (gest_report_facts){.experiment = "Trial",
                               .model = "Thing",
                               .version = "1.2.3",
                               .command = "gest run thing.gest",
                               .method = "rk4",
                               .point_count = point_count,
                               .replications = replications};
}

static gest_report *open_report(uint64_t point_count, uint64_t replications) {
    const gest_report_facts facts = facts_of(point_count, replications);
    gest_report *report = gest_report_open(&facts);
    ck_assert_ptr_nonnull(report);
    return report;
}

// Closes the report. The caller frees the page.
static char *finish(gest_report *report) {
    char *page = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&page, &size);
    ck_assert_ptr_nonnull(stream);
    ck_assert(gest_report_write(report, stream));
    ck_assert_int_eq(fclose(stream), 0);
    gest_report_close(report);
    return page;
}

START_TEST(states_how_to_reproduce) {
    gest_report_facts facts = facts_of(1, 1);
    facts.uses_seed = true;
    facts.seed = UINT64_MAX;
    facts.sources = &(gest_source){"thing.gest", "model Thing\nend\n"};
    facts.source_count = 1;
    char *page = finish(gest_report_open(&facts));
    ASSERT_HAS(page, ">18446744073709551615<");
    ASSERT_HAS(page, ">1.2.3<");
    ASSERT_HAS(page, ">gest run thing.gest<");
    ASSERT_HAS(page, "model Thing\nend\n");
    ASSERT_LACKS(page, "http:");
    ASSERT_LACKS(page, "https:");
    free(page);
}
END_TEST

START_TEST(keeps_the_users_text_as_text) {
    const char *text = "\"><u>$s&";
    const gest_source source = {text, text};
    const gest_report_facts facts = {text, text, text, text, text, false, 0, 2, 1, &source, 1};
    gest_report *report = gest_report_open(&facts);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(1, false, text, "time", text, text));
    gest_report_begin_table(report, GEST_EVENTS, HEADING(1, false, text, "time", "event"));
    gest_report_begin_table(report, GEST_MEASURES, HEADING(1, false, text, text));
    gest_report_begin_table(report, GEST_SENSITIVITY,
                            HEADING(0, false, "measure", "parameter", "derivative", "elasticity"));
    gest_report_add_observations(report, text, &(gest_data){1, &(double){0}, &(double){0}},
                                 NAMES(text, NULL));
    gest_report_add_row(report, GEST_TRAJECTORY, ROW(named(0, text), real(0), real(1), named(0, text)));
    gest_report_add_row(report, GEST_EVENTS, ROW(named(0, text), real(0), named(0, text)));
    gest_report_add_row(report, GEST_MEASURES, ROW(named(0, text), named(0, text)));
    gest_report_add_row(report, GEST_SENSITIVITY, ROW(named(0, text), named(0, text), real(1), real(1)));
    gest_report_add_note(report, text);
    char *page = finish(report);
    ASSERT_HAS(page, "&quot;&gt;&lt;u&gt;$s&amp;");
    ASSERT_LACKS(page, "<u>");
    free(page);
}
END_TEST

START_TEST(keeps_the_peaks_of_ten_million_rows) {
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(0, false, "time", "x"));
    for (int row = 0; row < 10 * MILLION; row++) {
        const double value = row == 1234567 ? 99 : row == 7654321 ? -77 : row % 7;
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(real(row), real(value)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, " 1234567,99 ");
    ASSERT_HAS(page, " 7654321,-77 ");
    ASSERT_HAS(page, "9,999,980 more");
    ASSERT_HAS(page, "href=\"trajectory.csv\"");
    ck_assert_uint_lt(strlen(page), 150 * (size_t)KILOBYTE);
    free(page);
}
END_TEST

START_TEST(leaves_a_gap_for_an_empty_cell) {
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(0, false, "time", "x"));
    for (int row = 0; row < 5; row++) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(real(row), row == 2 ? empty : real(row)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "\" 0,0 1,1 3,3 4,4\"");
    ck_assert_int_eq(count_of(page, "h0L"), 2);
    free(page);
}
END_TEST

START_TEST(draws_an_enumeration_as_bands) {
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(0, false, "time", "mode"));
    for (int row = 0; row <= MILLION; row++) {
        gest_report_add_row(report, GEST_TRAJECTORY,
                            ROW(real(row), row == 500000 ? named(1, "alarm") : named(0, "calm")));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "calm\ntime 0 to 500000\"");
    ASSERT_HAS(page, "alarm\ntime 500000 to ");
    free(page);
}
END_TEST

START_TEST(finds_a_lone_event_among_a_million) {
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_EVENTS, HEADING(0, false, "time", "event"));
    for (int row = 0; row <= MILLION; row++) {
        gest_report_add_row(report, GEST_EVENTS, ROW(real(row), named(0, row == 4321 ? "fault" : "tick")));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "fault\ntime 4321\"");
    ASSERT_HAS(page, "tick × 1,000,000");
    ck_assert_uint_lt(strlen(page), 200 * (size_t)KILOBYTE);
    free(page);
}
END_TEST

START_TEST(lays_observations_over_any_element) {
    enum { COLUMN_COUNT = 100002, NAME_SIZE = 16 };
    char(*texts)[NAME_SIZE] = calloc(COLUMN_COUNT, sizeof *texts);
    const char **names = calloc(COLUMN_COUNT, sizeof *names);
    gest_cell *row = calloc(COLUMN_COUNT, sizeof *row);
    ck_assert(texts && names && row);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        snprintf(texts[column], NAME_SIZE, "u[%d]", column);
        names[column] = column == 0 ? "time" : column == COLUMN_COUNT - 1 ? "energy" : texts[column];
        row[column] = real(column);
    }
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, &(gest_heading){names, COLUMN_COUNT, 0, false});
    gest_report_add_observations(report, "u[77]", &(gest_data){1, &(double){0}, &(double){76.5}}, NULL);
    gest_report_add_row(report, GEST_TRAJECTORY, row);
    char *page = finish(report);
    ASSERT_HAS(page, "14 of 100,001 columns");
    ASSERT_HAS(page, "data-name=\"u[100000]\"");
    ASSERT_HAS(page, "<h3>energy");
    ASSERT_HAS(page, "\" 0,77\"");
    ASSERT_HAS(page, "\" 0,76.5\"");
    free(page);
    free(row);
    free(names);
    free(texts);
}
END_TEST

START_TEST(spreads_a_million_runs_and_keeps_the_best) {
    gest_report *report = open_report(MILLION, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(1, false, "k", "time", "x"));
    gest_report_begin_table(report, GEST_MEASURES, HEADING(1, false, "k", "gain"));
    for (int run = 1; run <= MILLION; run++) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(real(run), real(0), real(run)));
        gest_report_add_row(report, GEST_MEASURES, ROW(real(run), real(run == 123457 ? 50 : 1)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "32 of 1,000,000 runs");
    ASSERT_HAS(page, "data-name=\"k = 1\"");
    ASSERT_HAS(page, "data-name=\"k = 1000000\"");
    ASSERT_HAS(page, " 123457,50 ");
    ck_assert_uint_lt(strlen(page), 150 * (size_t)KILOBYTE);
    free(page);
}
END_TEST

START_TEST(copes_with_failed_runs) {
    gest_report *report = open_report(3, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(1, false, "k", "time", "x"));
    gest_report_begin_table(report, GEST_MEASURES, HEADING(1, false, "k", "gain"));
    for (int run = 1; run <= 3; run++) {
        if (run != 2) {
            gest_report_add_row(report, GEST_TRAJECTORY, ROW(real(run), real(0), real(run)));
        }
        gest_report_add_row(report, GEST_MEASURES, ROW(real(run), run == 2 ? empty : real(5)));
    }
    for (int note = 0; note < 1020; note++) {
        gest_report_add_note(report, "a run failed");
    }
    char *page = finish(report);
    ASSERT_HAS(page, "Only 2 of 3 runs have rows");
    ASSERT_HAS(page, "\" 1,5 3,5\"");
    ASSERT_HAS(page, "And 1,000 more");
    free(page);
}
END_TEST

START_TEST(tells_apart_runs_with_equal_keys) {
    gest_report *report = open_report(2, 1);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(1, false, "k", "time", "x"));
    for (int row = 0; row < 4; row++) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(real(1), real(row % 2), real(row)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "\" 0,0 1,1\"");
    ASSERT_HAS(page, "\" 0,2 1,3\"");
    free(page);
}
END_TEST

START_TEST(averages_runs_with_different_grids_and_ends) {
    gest_report *report = open_report(1, 2);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(0, true, "replication", "time", "x"));
    for (int time = 0; time <= 2; time++) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(integer(1), real(time), real(0)));
    }
    for (int time = 0; time <= 4; time += 4) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(integer(2), real(time), real(100 * time)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, " 1,50,0,5,25,75,95,100 ");
    ASSERT_HAS(page, " 4,400,400,400,400,400,400,400\"");
    free(page);
}
END_TEST

START_TEST(keeps_the_peak_of_an_unsampled_replication) {
    gest_report *report = open_report(1, MILLION);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(0, true, "replication", "time", "x"));
    gest_report_begin_table(report, GEST_MEASURES, HEADING(0, true, "replication", "last"));
    for (int run = 1; run <= MILLION; run++) {
        gest_report_add_row(report, GEST_TRAJECTORY, ROW(integer(run), real(0), integer(run == 2 ? 9 : 1)));
        gest_report_add_row(report, GEST_MEASURES, ROW(integer(run), integer(run == 2 ? 9 : 1)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "\" 0,1,1,1,1,1,1,9\"");
    ASSERT_HAS(page, "1,000 of 1,000,000 replications");
    ASSERT_HAS(page, "\"1\n999,999 runs\"");
    ASSERT_HAS(page, "\"9\n1 run\"");
    free(page);
}
END_TEST

START_TEST(draws_the_intervals_of_a_replicated_sweep) {
    gest_report *report = open_report(2, 2);
    gest_report_begin_table(report, GEST_MEASURES, HEADING(1, true, "k", "replication", "wait"));
    gest_report_begin_table(
        report, GEST_SUMMARY,
        HEADING(1, false, "k", "measure", "n", "mean", "stddev", "ci_low", "ci_high", "min", "max"));
    for (int k = 1; k <= 2; k++) {
        gest_report_add_row(report, GEST_MEASURES, ROW(real(k), integer(1), real(k - 1)));
        gest_report_add_row(report, GEST_MEASURES, ROW(real(k), integer(2), real(k + 1)));
        gest_report_add_row(report, GEST_SUMMARY,
                            ROW(real(k), named(0, "wait"), integer(2), real(k), real(1), real(k - 12),
                                real(k + 12), real(k - 1), real(k + 1)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "\" 1,1,-11,13 2,2,-10,14\"");
    ck_assert_int_eq(count_of(page, "class=\"interval\""), 2);
    free(page);
}
END_TEST

START_TEST(ranks_elasticities_by_strength) {
    gest_report *report = open_report(1, 1);
    gest_report_begin_table(report, GEST_SENSITIVITY,
                            HEADING(0, false, "measure", "parameter", "derivative", "elasticity"));
    for (int row = 0; row < 100; row++) {
        gest_report_add_row(report, GEST_SENSITIVITY,
                            ROW(named(0, "peak"), named(0, "k"), real(1), real(-row)));
    }
    char *page = finish(report);
    ASSERT_HAS(page, "elasticity -99\"");
    ASSERT_LACKS(page, "elasticity -83\"");
    ASSERT_HAS(page, "16 of 100 parameters");
    free(page);
}
END_TEST

static const double awkward_pairs[][2] = {
    {0, 0},           {5, 5},         {-DBL_MAX, DBL_MAX}, {DBL_MAX, DBL_MAX}, {0, DBL_TRUE_MIN},
    {1, 1 + 0x1p-52}, {1, 1 + 1e-12}, {1e-300, 1e300},     {1, INFINITY},      {NAN, NAN},
};

static void add_awkward_run(gest_report *report, const double *pair, double key, int replication) {
    for (int row = 0; row < 2; row++) {
        const gest_cell cells[] = {real(key), integer(replication + 1), real(pair[row]),
                                   real(pair[replication])};
        gest_report_add_row(report, GEST_TRAJECTORY, cells);
        gest_report_add_row(report, GEST_EVENTS, ROW(cells[0], cells[1], cells[2], named(0, "tick")));
    }
    gest_report_add_row(report, GEST_MEASURES,
                        ROW(real(key), integer(replication + 1), real(pair[replication])));
}

START_TEST(places_awkward_numbers_on_the_chart) {
    const double *pair = awkward_pairs[_i];
    gest_report *report = open_report(2, 2);
    gest_report_begin_table(report, GEST_TRAJECTORY, HEADING(1, true, "k", "replication", "time", "x"));
    gest_report_begin_table(report, GEST_EVENTS, HEADING(1, true, "k", "replication", "time", "event"));
    gest_report_begin_table(report, GEST_MEASURES, HEADING(1, true, "k", "replication", "last"));
    gest_report_begin_table(
        report, GEST_SUMMARY,
        HEADING(1, false, "k", "measure", "n", "mean", "stddev", "ci_low", "ci_high", "min", "max"));
    for (int point = 0; point < 2; point++) {
        const gest_cell value = real(pair[point]);
        add_awkward_run(report, pair, pair[point], 0);
        add_awkward_run(report, pair, pair[point], 1);
        gest_report_add_row(
            report, GEST_SUMMARY,
            ROW(value, named(0, "last"), integer(2), value, empty, value, value, value, value));
    }
    char *page = finish(report);
    // In a coordinate, "nan" and "inf" are all that could have an n.
    const char *const attributes[] = {" d=\"", " x=\"", " y=\"", " cx=\"", " cy=\"", " width=\""};
    for (size_t index = 0; index < sizeof attributes / sizeof *attributes; index++) {
        for (const char *place = page; (place = strstr(place, attributes[index]));) {
            place += strlen(attributes[index]);
            ck_assert_int_eq(place[strcspn(place, "n\"")], '"');
        }
    }
    free(page);
}
END_TEST

Suite *report_suite(void) {
    Suite *suite = suite_create("report");
    TCase *cases = tcase_create("report");
    tcase_add_test(cases, states_how_to_reproduce);
    tcase_add_test(cases, keeps_the_users_text_as_text);
    tcase_add_test(cases, keeps_the_peaks_of_ten_million_rows);
    tcase_add_test(cases, leaves_a_gap_for_an_empty_cell);
    tcase_add_test(cases, draws_an_enumeration_as_bands);
    tcase_add_test(cases, finds_a_lone_event_among_a_million);
    tcase_add_test(cases, lays_observations_over_any_element);
    tcase_add_test(cases, spreads_a_million_runs_and_keeps_the_best);
    tcase_add_test(cases, copes_with_failed_runs);
    tcase_add_test(cases, tells_apart_runs_with_equal_keys);
    tcase_add_test(cases, averages_runs_with_different_grids_and_ends);
    tcase_add_test(cases, keeps_the_peak_of_an_unsampled_replication);
    tcase_add_test(cases, draws_the_intervals_of_a_replicated_sweep);
    tcase_add_test(cases, ranks_elasticities_by_strength);
    tcase_add_loop_test(cases, places_awkward_numbers_on_the_chart, 0,
                        sizeof awkward_pairs / sizeof *awkward_pairs);
    suite_add_tcase(suite, cases);
    return suite;
}
