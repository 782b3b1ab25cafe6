// Each file of unit tests has one suite, named here and listed in main.c.
#ifndef SUITES_H
#define SUITES_H

#include <check.h>

Suite *arena_suite(void);
Suite *calendar_suite(void);
Suite *clock_suite(void);
Suite *code_suite(void);
Suite *context_suite(void);
Suite *csv_suite(void);
Suite *data_suite(void);
Suite *decode_suite(void);
Suite *differentiate_suite(void);
Suite *distributions_suite(void);
Suite *folding_suite(void);
Suite *guards_suite(void);
Suite *interval_suite(void);
Suite *lexer_suite(void);
Suite *methods_suite(void);
Suite *names_suite(void);
Suite *number_suite(void);
Suite *parser_suite(void);
Suite *queues_suite(void);
Suite *report_suite(void);
Suite *screen_suite(void);
Suite *series_suite(void);
Suite *slope_suite(void);
Suite *solver_suite(void);
Suite *student_suite(void);
Suite *suggestion_suite(void);
Suite *tally_suite(void);

#endif
