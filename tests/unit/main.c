#include "suites.h"

#include <stdlib.h>

int main(void) {
    Suite *(*const suites[])(void) = {
        calendar_suite,      clock_suite,         csv_suite,     data_suite,     decode_suite,
        differentiate_suite, distributions_suite, folding_suite, interval_suite, lexer_suite,
        methods_suite,       names_suite,         number_suite,  parser_suite,   queues_suite,
        report_suite,        screen_suite,        series_suite,  student_suite,  tally_suite,
    };
    // Only to end a hang. Check's own few seconds would make the tests depend on how busy the machine is.
    setenv("CK_DEFAULT_TIMEOUT", "300", 0);
    SRunner *runner = srunner_create(NULL);
    for (size_t index = 0; index < sizeof suites / sizeof *suites; index++) {
        srunner_add_suite(runner, suites[index]());
    }
    srunner_run_all(runner, CK_ENV);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
