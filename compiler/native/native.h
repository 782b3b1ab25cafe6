// From C to a running program: the C compiler, the cache of executables, and starting them.
#ifndef NATIVE_H
#define NATIVE_H

#include "emit/emit.h"

// toolchain.c
typedef struct {
    bool is_portable;
    bool uses_mpi;
} Target;

// Whether gest was built with it.
bool has_sundials(void);
// Both return false after saying what went wrong.
bool compile_c(Emitted emitted, Target target, const char *output);
// Writes NAME.h, libNAME.so and libNAME.a.
bool compile_library(Emitted emitted, Interface interface, Target target, const char *folder);
// What must be linked after the runtime.
const char *system_libraries(Needs needs);
// All that the executable depends on, besides its C.
const char *toolchain_identity(void);

// programs.c
// Runs a program without a shell. Returns its exit status, or -1 with errno set if it cannot be started.
int run_program(Strings command, const char *log_path);
// The same, but only standard error goes to the log, and standard output nowhere.
int run_unseen(Strings command, const char *log_path);
// The same for a program that is to call itself by another name.
int run_as(const char *name, Strings command);

// cache.c
// The path of an executable for this C, compiled now or earlier; NULL after saying what went wrong.
const char *cached_executable(Emitted emitted);
// Becomes the executable. Returns only if that fails.
int execute(const char *path, Strings arguments);

// temporary.c
// A private folder, which is removed when gest ends or replaces itself. NULL after saying why not.
const char *temporary_folder(void);
void keep_temporary_folder(void);
void remove_temporary_folder(void);

#endif
