// Systems from source text, for the tests of what comes after analysis.
#ifndef ANALYSED_H
#define ANALYSED_H

#include "analysis/analysis.h"

#include <check.h>

// That of the first experiment. The text must have no errors.
static inline const System *analysed(const Program **program, const char *text) {
    Diagnostics diagnostics = {0};
    *program = parse_program(source_from_text("test.gest", text), &diagnostics);
    const Analysis analysis = analyse(*program, (AnalysisOptions){0}, &diagnostics);
    if (diagnostics.error_count > 0) {
        diagnostics_print(&diagnostics, stderr);
    }
    ck_assert_uint_eq(diagnostics.error_count, 0);
    return analysis.experiments.items[0];
}

#endif
