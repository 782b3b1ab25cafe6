// The commands. Each takes the arguments after its name, and returns the exit status.
#ifndef CLI_H
#define CLI_H

#include "analysis/analysis.h"
#include "experiment/options.h"
#include "native/native.h"

typedef struct {
    int count;
    char **items;
} Arguments;

typedef int Command(Arguments arguments);
Command command_run, command_build, command_emit, command_check, command_test, command_new, command_explain,
    command_shell;

// arguments.c
// Says what is wrong, and returns GEST_EXIT_USAGE.
int usage_error(const char *pattern, ...) PRINTF_LIKE(1);

typedef struct {
    const char *name;
    bool *flag;         // for an option without a value
    const char **value; // for one that is given once
    Strings *values;    // for one that may be repeated
} Option;

// Sorts arguments into options and words. The list of options ends with one that has no name.
// Returns false after saying what is wrong.
bool read_arguments(const char *command, Arguments arguments, const Option *options, Strings *words,
                    size_t least, size_t most);

// Returns the status with which a command that has printed its result ends.
int finish_output(void);

// compile.c
typedef struct {
    const Program *program;
    Analysis analysis;
    CommandSettings settings;
    Diagnostics diagnostics;
} Compilation;

// Reads and analyses a file. Returns the status to end with, after printing any errors.
int analyse_file(Compilation *compilation, const char *path, Strings settings, const char *experiment);
// The routines of the named experiment, or with NULL of all.
int make_codes(Compilation *compilation, const char *experiment, Codes *codes);
// The same for the one model, or experiment, that a library holds.
int make_library_code(Compilation *compilation, const char *name, Codes *codes);
// For commands that run nothing, and so can set only constants.
int check_settings_taken(const Compilation *compilation);

#endif
