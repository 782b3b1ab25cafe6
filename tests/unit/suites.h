// Each file of unit tests has one suite, named here and listed in main.c.
#ifndef SUITES_H
#define SUITES_H

#include <check.h>

Suite *data_suite(void);
Suite *number_suite(void);
Suite *report_suite(void);
Suite *screen_suite(void);

#endif
