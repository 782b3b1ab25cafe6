// gest emit FILE [EXPERIMENT]
#include "cli/cli.h"

int command_emit(Arguments arguments) {
    Strings settings = {0};
    Strings words = {0};
    if (!read_arguments("emit", arguments, (Option[]){{"--set", .values = &settings}, {0}}, &words, 1, 2)) {
        return GEST_EXIT_USAGE;
    }
    const char *experiment = words.count > 1 ? words.items[1] : NULL;
    Compilation compilation;
    Codes codes = {0};
    int status = analyse_file(&compilation, words.items[0], settings, experiment);
    status = status == GEST_EXIT_DONE ? make_codes(&compilation, experiment, &codes) : status;
    status = status == GEST_EXIT_DONE ? check_settings_taken(&compilation) : status;
    if (status != GEST_EXIT_DONE) {
        return status;
    }
    fputs(emit_file(compilation.program, codes, ENTRY_MAIN).text, stdout);
    return finish_output();
}
