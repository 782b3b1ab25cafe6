// gest run FILE [EXPERIMENT] [options]
#include "cli/cli.h"

#include "verify/verify.h"

#include <stdlib.h>

// Settings are for the experiment that runs, so it must be known before the file is analysed.
static const char *first_experiment(const char *path) {
    const Program *program = read_program(path, &(Diagnostics){0});
    for (size_t index = 0; program != NULL && index < program->items.count; index++) {
        const AstItem *item = program->items.items[index];
        if (item->kind == ITEM_EXPERIMENT && item->span.source == program->source) {
            return item->name.text;
        }
    }
    return NULL;
}

static bool is_compiled_in(const Compilation *compilation, const char *setting) {
    EACH (candidate, compilation->settings) {
        if (candidate->is_taken && same(format("%s=%s", candidate->name, candidate->value), setting)) {
            return true;
        }
    }
    return false;
}

// All the options, less the settings of constants.
static Strings arguments_to_pass(const Compilation *compilation, const gest_options *options,
                                 Arguments arguments) {
    Strings passed = {0};
    for (int index = 0; index < arguments.count; index++) {
        const char *argument = arguments.items[index];
        if (same(argument, "--set") && is_compiled_in(compilation, arguments.items[index + 1])) {
            index++;
        } else if (argument != options->words[0] && argument != options->words[1] &&
                   !(strncmp(argument, "--set=", strlen("--set=")) == 0 &&
                     is_compiled_in(compilation, argument + strlen("--set=")))) {
            PUSH(passed, argument);
        }
    }
    return passed;
}

static Strings without_option(Strings arguments, const char *name) {
    Strings kept = {0};
    for (size_t index = 0; index < arguments.count;) {
        const char *argument = arguments.items[index];
        const Strings whole = {arguments.items + index, (size_t)gest_argument_width(argument), 0};
        if (!same(substring(argument, strcspn(argument, "=")), name)) {
            PUSH_ALL(kept, whole);
        }
        index += whole.count;
    }
    return kept;
}

// The report shows this as what gives its results, and --verify has no part in them.
static void announce_command(Arguments arguments) {
    const Strings shown =
        without_option((Strings){(const char **)arguments.items, (size_t)arguments.count, 0}, "--verify");
    gest_buffer command = {0};
    gest_buffer_print(&command, "gest run ");
    gest_add_command(&command, (int)shown.count, (char *const *)shown.items);
    setenv("GEST_COMMAND", gest_buffer_text(&command), 1);
    gest_buffer_free(&command);
}

static int compile_and_run(const gest_options *options, Arguments arguments) {
    const char *path = options->words[0];
    const bool needs_name = options->setting_count > 0 && options->word_count < 2;
    const char *experiment = needs_name ? first_experiment(path) : options->words[1];
    Compilation compilation;
    Codes codes = {0};
    int status =
        analyse_file(&compilation, path, (Strings){options->settings, options->setting_count, 0}, experiment);
    if (status == GEST_EXIT_DONE && experiment == NULL && compilation.analysis.experiments.count > 0 &&
        !options->lists) {
        experiment = compilation.analysis.experiments.items[0]->name;
    }
    status = status == GEST_EXIT_DONE ? make_codes(&compilation, experiment, &codes) : status;
    const char *executable = status == GEST_EXIT_DONE
                                 ? cached_executable(emit_file(compilation.program, codes, ENTRY_MAIN))
                                 : NULL;
    if (executable == NULL) {
        return status != GEST_EXIT_DONE ? status : GEST_EXIT_RUN_FAILED;
    }
    announce_command(arguments);
    const Strings passed = without_option(arguments_to_pass(&compilation, options, arguments), "--verify");
    if (!options->verifies) {
        return execute(executable, passed);
    }
    const Strings harmless =
        without_option(without_option(without_option(passed, "--out"), "--save"), "--pace");
    return run_and_verify(executable, passed,
                          (Verification){compilation.program, codes.items[0], options, harmless});
}

int command_run(Arguments arguments) {
    gest_options options;
    int status = GEST_EXIT_USAGE;
    if (gest_parse_options(&options, "gest", arguments.count, arguments.items, 2)) {
        if (options.word_count == 0) {
            usage_error("'gest run' needs a file; see 'gest --help'");
        } else if (options.verifies && (options.lists || options.tests)) {
            usage_error("--verify cannot go with --list or --test");
        } else {
            status = compile_and_run(&options, arguments);
        }
    }
    free((void *)options.settings);
    return status;
}
