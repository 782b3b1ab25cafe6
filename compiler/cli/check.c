// gest check FILE
#include "cli/cli.h"

int command_check(Arguments arguments) {
    Strings words = {0};
    if (!read_arguments("check", arguments, (Option[]){{0}}, &words, 1, SIZE_MAX)) {
        return GEST_EXIT_USAGE;
    }
    Diagnostics diagnostics = {0};
    EACH (path, words) {
        const size_t errors_before = diagnostics.error_count;
        const Program *program = read_program(path, &diagnostics);
        const Analysis analysis =
            program != NULL ? analyse(program, (AnalysisOptions){.gives_advice = true}, &diagnostics)
                            : (Analysis){0};
        // A few errors show only when routines are made.
        for (size_t index = 0; diagnostics.error_count == errors_before && index < analysis.experiments.count;
             index++) {
            make_code(analysis.experiments.items[index], has_sundials(), &diagnostics);
        }
    }
    diagnostics_print(&diagnostics, stderr);
    return diagnostics.error_count == 0 ? GEST_EXIT_DONE : GEST_EXIT_FAULTY;
}
