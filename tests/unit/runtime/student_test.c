#include "stats/student.h"

#include "runtime/special.h"
#include "suites.h"

// The 97.5% points, as statistical tables print them.
static const struct {
    uint64_t degrees;
    double value;
} published[] = {
    {1, 12.706}, {2, 4.303},  {3, 3.182},  {4, 2.776},   {5, 2.571},    {10, 2.228},
    {19, 2.093}, {30, 2.042}, {60, 2.000}, {100, 1.984}, {1000, 1.962}, {1000000000, 1.960},
};

START_TEST(agrees_with_published_values) {
    ck_assert_double_eq_tol(gest_student_95(published[_i].degrees), published[_i].value, 5e-4);
}
END_TEST

START_TEST(leaves_five_percent_outside) {
    for (uint64_t degrees = 1; degrees <= 1000; degrees++) {
        const double t = gest_student_95(degrees);
        const double count = (double)degrees;
        ck_assert_double_eq_tol(incomplete_beta(count / 2, 0.5, count / (count + t * t)), 0.05, 1e-10);
    }
}
END_TEST

Suite *student_suite(void) {
    Suite *suite = suite_create("student");
    TCase *cases = tcase_create("student");
    tcase_add_loop_test(cases, agrees_with_published_values, 0, sizeof published / sizeof *published);
    tcase_add_test(cases, leaves_five_percent_outside);
    suite_add_tcase(suite, cases);
    return suite;
}
