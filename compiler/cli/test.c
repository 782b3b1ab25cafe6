// gest test FILE...
#include "cli/cli.h"

#include <stdlib.h>

static bool test_file(const char *path, Strings options) {
    Compilation compilation;
    Codes codes = {0};
    if (analyse_file(&compilation, path, (Strings){0}, NULL) != GEST_EXIT_DONE) {
        return false;
    }
    if (compilation.analysis.experiments.count == 0) {
        printf("no experiments\n");
        return true;
    }
    const char *executable = make_codes(&compilation, NULL, &codes) == GEST_EXIT_DONE
                                 ? cached_executable(emit_file(compilation.program, codes, ENTRY_MAIN))
                                 : NULL;
    Strings command = {0};
    PUSH(command, executable);
    PUSH(command, "--test");
    PUSH_ALL(command, options);
    return executable != NULL && run_program(command, NULL) == GEST_EXIT_DONE;
}

int command_test(Arguments arguments) {
    const char *values[2] = {NULL, NULL};
    bool is_quiet = false;
    Strings words = {0};
    const Option options[] = {{"--threads", .value = &values[0]},
                              {"--seed", .value = &values[1]},
                              {"--quiet", .flag = &is_quiet},
                              {0}};
    if (!read_arguments("test", arguments, options, &words, 1, SIZE_MAX)) {
        return GEST_EXIT_USAGE;
    }
    Strings passed = {0};
    for (size_t index = 0; index < COUNT_OF(values); index++) {
        if (values[index] != NULL) {
            PUSH(passed, format("%s=%s", options[index].name, values[index]));
        }
    }
    if (is_quiet) {
        PUSH(passed, "--quiet");
    }
    // So that messages come from gest, and not from a file in its cache.
    setenv("GEST_COMMAND", "gest test", 1);
    size_t failures = 0;
    EACH (path, words) {
        if (words.count > 1) {
            printf("%s\n", path);
        }
        fflush(stdout);
        failures += !test_file(path, passed);
    }
    if (words.count > 1) {
        printf("%zu of %zu files hold\n", words.count - failures, words.count);
    }
    return failures > 0 ? GEST_EXIT_FAULTY : finish_output();
}
