// gest check FILE... [--json]
#include "cli/cli.h"

#include "advice/advice.h"

// Each file starts with no errors, so that those of one do not silence the advice on the next.
static Diagnostics check_file(const char *path) {
    Diagnostics diagnostics = {0};
    const Program *program = read_program(path, &diagnostics);
    if (program == NULL) {
        return diagnostics;
    }
    const Analysis analysis = analyse(program, (AnalysisOptions){0}, &diagnostics);
    if (diagnostics.error_count == 0 && analysis.library != NULL) {
        advise(analysis.library);
    }
    // A few errors show only when routines are made.
    for (size_t index = 0; diagnostics.error_count == 0 && index < analysis.experiments.count; index++) {
        make_code(analysis.experiments.items[index], has_sundials(), &diagnostics);
    }
    return diagnostics;
}

int command_check(Arguments arguments) {
    Strings paths = {0};
    bool wants_json = false;
    const Option options[] = {{"--json", .flag = &wants_json}, {0}};
    if (!read_arguments("check", arguments, options, &paths, 1, SIZE_MAX)) {
        return GEST_EXIT_USAGE;
    }
    Diagnostics all = {0};
    EACH (path, paths) {
        const Diagnostics found = check_file(path);
        all.error_count += found.error_count;
        PUSH_ALL(all.list, found.list);
    }
    if (wants_json) {
        diagnostics_print_json(&all, stdout);
    } else {
        diagnostics_print(&all, stderr);
    }
    const int status = finish_output();
    return all.error_count == 0 ? status : GEST_EXIT_FAULTY;
}
