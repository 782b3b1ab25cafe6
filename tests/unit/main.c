#include "suites.h"
#include "support/arena.h"

#include <stdlib.h>

static void run_all(void *runner) {
    srunner_run_all(runner, CK_ENV);
}

int main(void) {
    Suite *(*const suites[])(void) = {
        arena_suite,      calendar_suite, clock_suite,    code_suite,          context_suite,
        csv_suite,        data_suite,     decode_suite,   differentiate_suite, distributions_suite,
        folding_suite,    guards_suite,   interval_suite, lexer_suite,         methods_suite,
        names_suite,      number_suite,   parser_suite,   queues_suite,        report_suite,
        screen_suite,     series_suite,   slope_suite,    solver_suite,        student_suite,
        suggestion_suite, tally_suite,
    };
    // Only to end a hang. Check's own few seconds would make the tests depend on how busy the machine is.
    setenv("CK_DEFAULT_TIMEOUT", "300", 0);
    SRunner *runner = srunner_create(NULL);
    for (size_t index = 0; index < sizeof suites / sizeof *suites; index++) {
        srunner_add_suite(runner, suites[index]());
    }
    // For the tests of the compiler.
    Arena arena = {0};
    const bool is_done = within_arena(&arena, run_all, runner);
    arena_release(&arena);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return is_done && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
