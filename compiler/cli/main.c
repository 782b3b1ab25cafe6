// The entry: the table of commands, the help, and a stack that is deep enough.
#include "cli/cli.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

static const struct {
    const char *name;
    Command *run;
    const char *usage;
    const char *summary;
} commands[] = {
    {"run", command_run, "FILE [EXPERIMENT] [options]",
     "compile an experiment and run it; the file's first by default"},
    {"build", command_build, "FILE [-o PATH] [--portable] [--mpi | --library MODEL] [--set CONSTANT=VALUE]",
     "make an executable that holds all the file's experiments, or a C library of one model"},
    {"emit", command_emit, "FILE [EXPERIMENT]", "print the generated C"},
    {"check", command_check, "FILE... [--json]",
     "report every error, and warn of what is probably not meant"},
    {"test", command_test, "FILE...",
     "run all experiments, and hold them against their 'expect' and 'compare' lines"},
    {"new", command_new,
     "KIND NAME [--submodels A,B] [--states x,y] [--inputs u] [--parameters k] [--outputs y]",
     "print a first model: continuous, discrete, memoryless, event or coupled"},
    {"explain", command_explain, "FILE NAME [--dot]",
     "show what a variable depends on, or a model's couplings and switches"},
    {"shell", command_shell, "[FILE]", "build a model in conversation, starting from its conclusion"},
};

static int print_help(FILE *stream) {
    fputs("Gest compiles models and experiments to native code, and runs them.\n\nUsage:\n", stream);
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        fprintf(stream, "  gest %s %s\n      %s\n", commands[index].name, commands[index].usage,
                commands[index].summary);
    }
    fprintf(stream, "  gest --help | --version\n\n%s", gest_options_help);
    fputs("  --verify          run again, tighter and by another method, and say how many digits held\n\n",
          stream);
    fputs("Exit status: 0 done, 1 an error in the model or its data, 2 wrong usage, 3 the run failed.\n",
          stream);
    return stream == stdout ? finish_output() : GEST_EXIT_USAGE;
}

static bool asks_for_help(Arguments arguments) {
    for (int index = 0; index < arguments.count; index++) {
        if (same(arguments.items[index], "--help") || same(arguments.items[index], "-h")) {
            return true;
        }
    }
    return same(arguments.items[0], "help");
}

static int dispatch(Arguments arguments) {
    if (arguments.count == 0 || asks_for_help(arguments)) {
        return print_help(arguments.count == 0 ? stderr : stdout);
    }
    const char *name = arguments.items[0];
    if (same(name, "--version")) {
        printf("gest %s\n", PACKAGE_VERSION);
        return finish_output();
    }
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        if (same(name, commands[index].name)) {
            return commands[index].run((Arguments){arguments.count - 1, arguments.items + 1});
        }
        PUSH(names, commands[index].name);
    }
    Suggestion suggestion = suggest_among(MEANT_COMMAND, name, (Span){0}, names);
    if (suggestion.kind == MEANT_NOTHING && strstr(name, ".gest") != NULL) {
        suggestion = (Suggestion){MEANT_COMMAND, .name = format("gest run %s", name)};
    }
    return usage_error("there is no command '%s'; %s", name,
                       suggestion.kind != MEANT_NOTHING ? suggestion_in_prose(suggestion)
                                                        : "see 'gest --help'");
}

static void dispatch_and_exit(void *arguments) {
    exit(dispatch(*(Arguments *)arguments));
}

// The command's arena ends with the process.
static _Noreturn void *carry_out(void *arguments) {
    Arena arena = {0};
    within_arena(&arena, dispatch_and_exit, arguments);
    complain_of_memory();
    exit(EXIT_FAILURE);
}

// The compiler recurses along chains of definitions and long sums, as deep as support/limits.h allows. That
// needs more stack than a process starts with; only the part that is used takes memory.
int main(int count, char **items) {
    Arguments arguments = {count > 0 ? count - 1 : 0, items + 1};
    // A parent may have ignored it, and no child's status could then be learnt.
    signal(SIGCHLD, SIG_DFL);
    for (size_t stack_size = (size_t)512 << 20; stack_size >= (size_t)16 << 20; stack_size /= 2) {
        pthread_attr_t attributes;
        pthread_t thread;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, stack_size);
        const bool is_started = pthread_create(&thread, &attributes, carry_out, &arguments) == 0;
        pthread_attr_destroy(&attributes);
        if (is_started) {
            // Signals are for the thread that does the work.
            sigset_t all;
            sigfillset(&all);
            pthread_sigmask(SIG_BLOCK, &all, NULL);
            pthread_join(thread, NULL);
        }
    }
    carry_out(&arguments);
}
