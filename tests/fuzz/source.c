// Any bytes as a source file: through the lexer, the parser and the checker, and on to C if they pass.
#include "target.h"

#include "advice/advice.h"
#include "analysis/analysis.h"
#include "emit/emit.h"
#include "io/decode.h"

#include <stdlib.h>

static void compile(const char *text, Diagnostics *diagnostics) {
    // Imports are not followed, so that no input reads a file.
    const Source *source = source_from_text("fuzz.gest", text);
    Program *program = NEW(Program, .source = source);
    PUSH(program->sources, source);
    parse_source(program, source, diagnostics);
    const Analysis analysis = analyse(program, (AnalysisOptions){0}, diagnostics);
    if (diagnostics->error_count == 0 && analysis.library != NULL) {
        advise(analysis.library);
    }
    Codes codes = {0};
    for (size_t index = 0; diagnostics->error_count == 0 && index < analysis.experiments.count; index++) {
        PUSH(codes, make_code(analysis.experiments.items[index], true, diagnostics));
    }
    if (diagnostics->error_count == 0 && codes.count > 0) {
        emit_file(program, codes, ENTRY_MAIN);
    }
}

static void compile_and_report(void *text) {
    Diagnostics diagnostics = {0};
    compile(text, &diagnostics);
    diagnostics_print(&diagnostics, stderr);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *text = gest_decode_text(bytes, size);
    if (text != NULL) {
        Arena arena = {0};
        within_arena(&arena, compile_and_report, text);
        arena_release(&arena);
    }
    free(text);
    return 0;
}
