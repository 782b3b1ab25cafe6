// The `main` of a compiled file.
#include "experiment/batch.h"
#include "gest/internal/hybrid/generated.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// The runtime's only globals: a signal handler can reach nothing else.
static gest_flags flags;
static _Atomic int64_t stopped_at; // in milliseconds

static int64_t milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void on_timer(GEST_UNUSED int number) {
    flags.interrupt = 1;
}

// Signals often come in pairs, as from `timeout`. So the program has a second in which to stop and save, and
// only one that comes after that ends it at once.
static void on_request_to_stop(int number) {
    enum { MILLISECONDS_TO_STOP = 1000 };
    if (stopped_at == 0) {
        stopped_at = milliseconds();
    } else if (milliseconds() - stopped_at >= MILLISECONDS_TO_STOP) {
        signal(number, SIG_DFL);
        raise(number);
    }
    flags.stop = 1;
    flags.interrupt = 1;
}

static void catch_signals(const gest_options *options) {
    struct sigaction action = {.sa_handler = on_timer, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGALRM, &action, NULL);
    action.sa_handler = on_request_to_stop;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (gest_writes_files(options)) {
        signal(SIGPIPE, SIG_IGN);
    }
}

static void print_experiments(FILE *stream, const gest_model *const *models, size_t count,
                              const char *indent) {
    for (size_t index = 0; index < count; index++) {
        fprintf(stream, "%s%s\n", indent, models[index]->name);
    }
}

static void print_help(const char *program, const gest_model *const *models, size_t count) {
    printf("Usage: %s [EXPERIMENT] [options]\n\nExperiments (the first is the default):\n", program);
    print_experiments(stdout, models, count, "  ");
    printf("\n%s\n", gest_options_help);
    printf(
        "  --list            list the experiments\n  --test            run them all, and say which hold\n");
}

static const gest_model *choose_model(const gest_options *options, const gest_model *const *models,
                                      size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (options->word_count == 0 || strcmp(models[index]->name, options->words[0]) == 0) {
            return models[index];
        }
    }
    gest_complain(options->program, "there is no experiment '%s'; there are:", options->words[0]);
    print_experiments(stderr, models, count, "  ");
    return NULL;
}

static void print_survivals(const gest_model *const *models, const bool *passes, size_t count) {
    for (size_t first = 0; first < count; first++) {
        size_t faced = 0;
        size_t survived = 0;
        bool is_first = true;
        for (size_t index = 0; index < count; index++) {
            if (strcmp(models[index]->model_name, models[first]->model_name) == 0) {
                is_first &= index >= first;
                faced += models[index]->compared.column_count > 0;
                survived += models[index]->compared.column_count > 0 && passes[index];
            }
        }
        if (is_first && faced > 0) {
            printf("%s has survived %zu of %zu experiment%s against observations\n",
                   models[first]->model_name, survived, faced, faced == 1 ? "" : "s");
        }
    }
}

static gest_exit_status test_all(const gest_options *options, const gest_model *const *models, size_t count) {
    bool *passes = calloc(count, sizeof *passes);
    bool all_pass = passes != NULL;
    for (size_t index = 0; passes != NULL && index < count && !flags.stop; index++) {
        passes[index] = gest_conduct(models[index], options, "", &flags) == GEST_EXIT_DONE;
        all_pass &= passes[index];
    }
    if (passes != NULL) {
        print_survivals(models, passes, count);
    }
    free(passes);
    return all_pass ? GEST_EXIT_DONE : GEST_EXIT_FAULTY;
}

static gest_exit_status obey(const gest_options *options, const char *command,
                             const gest_model *const *models, size_t count) {
    if (options->wants_help) {
        print_help(options->program, models, count);
        return GEST_EXIT_DONE;
    }
    if (options->lists) {
        print_experiments(stdout, models, count, "");
        return GEST_EXIT_DONE;
    }
    if (options->verifies) {
        gest_complain(options->program, "--verify compiles the model again, so it needs 'gest run'");
        return GEST_EXIT_USAGE;
    }
    catch_signals(options);
    if (options->tests && options->word_count == 0) {
        return test_all(options, models, count);
    }
    const gest_model *model = choose_model(options, models, count);
    return model != NULL ? gest_conduct(model, options, command, &flags) : GEST_EXIT_USAGE;
}

int gest_lead(int argument_count, char **arguments, const gest_model *const *models, size_t model_count,
              gest_cluster *cluster) {
    gest_buffer command = {0};
    gest_add_command(&command, argument_count, arguments);
    // `gest run` says how it was called, since that is what would reproduce the results.
    const char *outer_command = getenv("GEST_COMMAND");
    gest_options options;
    gest_exit_status status = GEST_EXIT_USAGE;
    const char *program = argument_count > 0 && outer_command == NULL ? arguments[0] : "gest";
    if (gest_parse_options(&options, program, argument_count - 1, arguments + 1, 1)) {
        options.cluster = cluster;
        status = obey(&options, outer_command != NULL ? outer_command : gest_buffer_text(&command), models,
                      model_count);
    }
    // A failure to write results has been reported where it happened.
    if (status == GEST_EXIT_DONE && (fflush(stdout) != 0 || ferror(stdout))) {
        gest_complain(options.program, "the output could not be written whole: %s", strerror(errno));
        status = GEST_EXIT_RUN_FAILED;
    }
    free((void *)options.settings);
    gest_buffer_free(&command);
    return (int)status;
}

int gest_main(int argument_count, char **arguments, const gest_model *const *models, size_t model_count) {
    return gest_lead(argument_count, arguments, models, model_count, NULL);
}
