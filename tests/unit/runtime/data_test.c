// Each case is a file with the columns 't' and 'y', beside its rows or its fault.
#include "suites.h"

#include "chance.h"
#include "data/data.h"
#include "data/numerals.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const gest_data_request plain = {.time_column = "t", .value_column = "y"};

static const struct {
    const char *text;
    const char *rows;
} accepted[] = {
    // Layout
    {"t,y\n0,1.5\n1,2", "0:1.5 1:2"},
    {"y\tt\n1,5\t0\n", "0:1.5"},
    {"Trial 3, \"wet\";\n;\n T ;Y\xC2\xA0;\n0;1,5;\n\n;;\n1;2;remark\n", "0:1.5 1:2"},
    {"sep=|\nt|y\n0|1\n", "0:1"},
    {"\"t\", \"y\",note\n\"0\", \"1,5\",\"a \"\"b\"\",\nc\"\n1,2\n", "0:1.5 1:2"},
    {"t,y,note\n0,1,\"\n1,2,\"\n2,3,\"open\n3,4\n", "0:1 1:2 2:3 3:4"},
    {"# y,t\nt,y\n# a,\"b\n0,1\n#1,2\n# c\"\n", "0:1"},
    {"# a,\"b\nt,y\n# c\",d\n0,1\n", "0:1"},
    {"# t,y\n0,1\n", "0:1"},
    {"T,t,y\n9,0,1\n", "0:1"},
    {"t,y\ns,m/s2\n0,1\n\nSource: survey of 2024\n", "0:1"},
    {"t,y\n0,NA\n1,n/a\n2,\n3\n4,NaN\n5,-\nNA,NA\n6,7\n", "6:7"},
    {"y,t\n#N/A,2024-01-01\n1,2024-01-03\n", "2:1"},
    // Numbers
    {"t;y\n0;\xE2\x88\x92"
     "1\xC2\xA0"
     "234,5\n1;+,5E1\n",
     "0:-1234.5 1:5"},
    {"t;y\n0;1.234\n1;2,5\n", "0:1234 1:2.5"},
    {"t;y\n0;1.234\n1;0.125\n", "0:1.234 1:0.125"},
    {"t;y\n0,5;1,234\n", "0.5:1.234"},
    {"t;y;z\n0;1,234;0,5\n", "0:1.234"},
    {"t;y\n0;1.234e2\n", "0:123.4"},
    {"t,y\n0,1.234\n", "0:1.234"},
    {"t,y\n0,\"1,234\"\n1,\"1,234,567\"\n2,1'000\n", "0:1234 1:1234567 2:1000"},
    {"t,y\n2024.5,1\n2024.75,2\n", "2024.5:1 2024.75:2"},
    {"t,y\n-2024.1,1\n", "-2024.1:1"},
    // Dates
    {"t,y\n2024-02-28,1\n2024/3/1,2\n2025-03-01,3\n", "0:1 2:2 367:3"},
    {"t,y\n1900-02-28,1\n1900-03-01,2\n", "0:1 1:2"},
    {"t,y\n03/04/2024,1\n13/04/2024,2\n", "0:1 10:2"},
    {"t,y\n3/4/24,1\n3/14/24,2\n", "0:1 10:2"},
    {"t,y\n13/04/24,1\n14/04/24,2\n", "0:1 1:2"},
    {"t;y\n03.04.2024;1\n04.04.2024 06:00;2\n", "0:1 1.25:2"},
    {"t;y\n31-Dec-99;1\nSun, January 2nd, 2000 12:00 PM;2\nFeb 2000;3\n", "0:1 2.5:2 32:3"},
    {"t,y\n20240229,1\n20240301,2\n", "0:1 1:2"},
    {"t,y\n2024-01-01T06:00:00.0Z,1\n2024-01-01T13:30+01:30,2\n", "0:1 0.25:2"},
};

static const struct {
    const char *text;
    size_t line;
    const char *words;
} refused[] = {
    {"", 0, "empty"},
    {"t,y\n", 1, "no values"},
    {"Rain, daily, raw\nt;z\n0;1,5\n", 2, "no column 'y'; the columns are 't', 'z'"},
    {"Rain, daily, raw\na;b\n0;1\n", 2, "no column 't'; the columns are 'a', 'b'"},
    {"t,y,y\n0,1,2\n", 1, "columns 2 and 3"},
    {"t,y\n0,1,5\n", 2, "3 cells"},
    {"t,y,\n0,1,5,\n", 2, "4 cells"},
    {"id,t,y\n#1,0,1\n", 2, "comment or label"},
    {"t,y\n1,1\n0,2\n", 3, "earlier than '1' on line 2"},
    {"t,y,note\n1,1,\"a\nb\"\n1.0,2\n", 4, "repeats that of line 2"},
    {"t,y\n,1\n", 2, "no time"},
    {"t,y\n0,12 kg\n", 2, "'12 kg' in column 'y' is not a number"},
    {"t,y\n0,\x1B[2J\n", 2, "' [2J'"},
    {"y,t\n#DIV/0!,0\n", 2, "not a number"},
    {"t,y\n0,-Inf\n", 2, "finite"},
    {"t,y\n0,1e99999999999999999999\n", 2, "finite"},
    {"t,y\n0,1\nTotal,1\n", 3, "'Total'"},
    {"t,y\n0,1\nbreak\n1,2\n", 3, "'break'"},
    {"t;y\n0;1.5\n1;2,5\n", 3, "'1.5' on line 2"},
    {"t;y\n0;999\n1;1.234\n", 3, "thousands"},
    {"t;y;section\n0;1.234;1.2\n", 2, "thousands"},
    {"t,y\n0,\"1,234\"\n", 2, "thousands"},
    {"t,y\n03/04/2024,1\n04/04/2024,2\n", 2, "day or the month"},
    {"t,y\n24/02/27,1\n24/02/28,2\n", 2, "year may come first"},
    {"t,y\n13/01/2024,1\n01/14/2024,2\n", 3, "month first"},
    {"t,y\n2023-02-28,1\n2023-02-29,2\n", 3, "not a date"},
    {"t,y\n2024-01-01 00:00Z,1\n2024-01-02,2\n", 3, "time zone"},
    {"t,y\n12:30,1\n", 2, "not a number or a date"},
};

static void check_rows(gest_data *data, const char *expected) {
    char rows[256] = "";
    for (size_t index = 0; index < data->count; index++) {
        const size_t length = strlen(rows);
        snprintf(rows + length, sizeof rows - length, "%s%.15g:%.15g", index > 0 ? " " : "",
                 data->times[index], data->values[index]);
    }
    ck_assert_str_eq(rows, expected);
    gest_data_free(data);
}

static void check_accepted(const char *text, const gest_data_request *request, const char *expected) {
    gest_data data;
    gest_data_fault fault;
    const bool is_read = gest_parse_data(text, request, &data, &fault);
    ck_assert_msg(is_read, "%s", fault.message);
    check_rows(&data, expected);
}

static gest_data_fault check_refused(const char *text, const gest_data_request *request, const char *words) {
    gest_data data;
    gest_data_fault fault;
    ck_assert(!gest_parse_data(text, request, &data, &fault));
    ck_assert(data.count == 0 && data.times == NULL && data.values == NULL);
    ck_assert_msg(strstr(fault.message, words) != NULL, "%s", fault.message);
    return fault;
}

START_TEST(accepts_each_form) {
    check_accepted(accepted[_i].text, &plain, accepted[_i].rows);
}
END_TEST

START_TEST(refuses_each_fault) {
    const gest_data_fault fault = check_refused(refused[_i].text, &plain, refused[_i].words);
    ck_assert_uint_eq(fault.line, refused[_i].line);
}
END_TEST

START_TEST(matches_and_suggests_column_names) {
    const gest_data_request request = {.time_column = "day_number", .value_column = "h\xC3\xB6he"};
    check_accepted("Day Number,H\xC3\x96HE\n0,1\n", &request, "0:1");
    gest_data_fault fault = check_refused("day_numbre,x\n0,1\n", &request, "no column");
    ck_assert_str_eq(fault.help, "did you mean 'day_numbre'?");
    fault = check_refused("t,y (mm)\n0,1\n", &plain, "no column");
    ck_assert_str_eq(fault.help, "did you mean 'y (mm)'?");
}
END_TEST

START_TEST(counts_serial_dates_from_the_first) {
    const gest_data_request request = {.time_column = "date", .value_column = "y"};
    check_accepted("Date,y\n45349,1\n45350.5,2\n", &request, "0:1 1.5:2");
    check_accepted("date,y\n2024,1\n", &request, "2024:1");
    check_accepted("t,y\n45349,1\n", &plain, "45349:1");
}
END_TEST

START_TEST(reads_names_as_places) {
    gest_data_request request = plain;
    request.names = (const char *const[]){"none", "low", NULL};
    check_accepted("t,y\n0,Low\n1,NA\n2,none\n", &request, "0:1 2:0");
    check_refused("t,y\n0,1\n", &request, "not one of 'none', 'low'");
    request.names = (const char *const[]){"false", "true", NULL};
    check_accepted("t,y\n0,TRUE\n1,no\n2,1\n3,0.0\n4,Yes\n", &request, "0:1 1:0 2:1 3:0 4:1");
    check_refused("t,y\n0,2\n", &request, "not one of");
}
END_TEST

START_TEST(reads_a_file) {
    static const char utf16[] = "\xFF\xFEt\0;\0y\0\r\0\n\0"
                                "1\0;\0"
                                "2\0";
    char path[] = "data-test-XXXXXX";
    const int file = mkstemp(path);
    ck_assert_int_eq(write(file, utf16, sizeof utf16 - 1), sizeof utf16 - 1);
    close(file);
    gest_data_request request = plain;
    request.path = path;
    gest_data data;
    gest_data_fault fault;
    const bool is_read = gest_read_data(&request, &data, &fault);
    remove(path);
    ck_assert(is_read);
    check_rows(&data, "1:2");
    ck_assert(!gest_read_data(&request, &data, &fault));
    ck_assert_ptr_nonnull(strstr(fault.message, "no such file"));
}
END_TEST

START_TEST(rounds_as_strtod_does) {
    Chance chance = {14};
    for (int count = 0; count < 20000; count++) {
        char text[1024];
        const int decimals = count % 100 == 0 ? 900 : count % 19;
        snprintf(text, sizeof text, "%.*e", decimals, ldexp((double)chance_bits(&chance), count % 301 - 200));
        double value = 0;
        ck_assert(gest_parse_numeral(gest_span_of(text), '.', &value) && value == strtod(text, NULL));
    }
}
END_TEST

START_TEST(survives_damaged_files) {
    static const char bytes[] = "\n\n,,;\t\"#-./: 0123456789eTZ\xC2\xE2\x80\xFF";
    Chance chance = {15};
    for (size_t count = 0; count < 50000; count++) {
        char *text = strdup(accepted[count % (sizeof accepted / sizeof *accepted)].text);
        ck_assert_ptr_nonnull(text);
        for (size_t edit = 0; edit <= count % 3; edit++) {
            const size_t place = chance_below(&chance, strlen(text));
            text[place] = bytes[chance_below(&chance, sizeof bytes - 1)];
        }
        gest_data data;
        gest_data_fault fault;
        const bool is_read = gest_parse_data(text, &plain, &data, &fault);
        ck_assert(is_read == (data.count > 0));
        for (size_t index = 0; index < data.count; index++) {
            ck_assert(isfinite(data.times[index]) && isfinite(data.values[index]));
            ck_assert(index == 0 || data.times[index] > data.times[index - 1]);
        }
        gest_data_free(&data);
        free(text);
    }
}
END_TEST

Suite *data_suite(void) {
    Suite *suite = suite_create("data");
    TCase *cases = tcase_create("data");
    tcase_add_loop_test(cases, accepts_each_form, 0, sizeof accepted / sizeof *accepted);
    tcase_add_loop_test(cases, refuses_each_fault, 0, sizeof refused / sizeof *refused);
    tcase_add_test(cases, matches_and_suggests_column_names);
    tcase_add_test(cases, counts_serial_dates_from_the_first);
    tcase_add_test(cases, reads_names_as_places);
    tcase_add_test(cases, reads_a_file);
    tcase_add_test(cases, rounds_as_strtod_does);
    tcase_add_test(cases, survives_damaged_files);
    suite_add_tcase(suite, cases);
    return suite;
}
