// The commands. Each takes the arguments after its name, and returns the exit status.
#ifndef CLI_H
#define CLI_H

#include "analysis/analysis.h"
#include "emit/emit.h"
#include "experiment/options.h"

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
bool has_sundials(void);

// toolchain.c
typedef struct {
    bool is_portable;
    bool uses_mpi;
} Target;

// Both return false after saying what went wrong.
bool compile_c(Emitted emitted, Target target, const char *output);
// Writes NAME.h, libNAME.so and libNAME.a.
bool compile_library(Emitted emitted, Interface interface, Target target, const char *folder);
// What must be linked after the runtime.
const char *system_libraries(Needs needs);
// All that the executable depends on, besides its C.
const char *toolchain_identity(void);
// Runs a program without a shell. Returns its exit status, or -1 with errno set if it cannot be started.
int run_program(Strings command, const char *log_path);
// The same for a program that is to call itself by another name.
int run_as(const char *name, Strings command);

// cache.c
// The path of an executable for this C, compiled now or earlier; NULL after saying what went wrong.
const char *cached_executable(Emitted emitted);
// A private folder, which is removed when gest ends or replaces itself. NULL after saying why not.
const char *temporary_folder(void);
void keep_temporary_folder(void);
// Becomes the executable. Returns only if that fails.
int execute(const char *path, Strings arguments);

#endif
