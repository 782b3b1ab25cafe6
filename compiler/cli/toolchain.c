// Finds the runtime and calls the C compiler. No shell is involved, and no name from a model reaches the
// command line: the C is written to a file of gest's own naming.
#include "cli/cli.h"

#include "io/paths.h"
#include "toolchain.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

typedef struct {
    const char *headers;
    const char *libraries;
} Runtime;

static const char *own_folder(void) {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path - 1);
    path[length > 0 ? length : 0] = '\0';
    return length > 0 ? substring(path, (size_t)(strrchr(path, '/') - path)) : GEST_BUILD_FOLDER;
}

// In the build tree, beside an installation that may have been moved, or where it was installed.
static Runtime find_runtime(void) {
    const char *folder = own_folder();
    const Runtime candidates[] = {
        {GEST_SOURCE_FOLDER "/runtime/include", folder},
        {format("%s/../include", folder), format("%s/../lib", folder)},
    };
    for (size_t index = 0; index < COUNT_OF(candidates); index++) {
        if (access(format("%s/libgest.a", candidates[index].libraries), R_OK) == 0) {
            return candidates[index];
        }
    }
    return (Runtime){GEST_INCLUDE_FOLDER, GEST_LIBRARY_FOLDER};
}

static void add_words(Strings *words, const char *text) {
    for (text += strspn(text, " \t"); *text != '\0'; text += strspn(text, " \t")) {
        PUSH(*words, substring(text, strcspn(text, " \t")));
        text += strlen(LAST(*words));
    }
}

// CC may be a program with a space in its path, or a program and its options.
static Strings compiler_command(void) {
    const char *compiler = getenv("CC");
    if (compiler == NULL || compiler[strspn(compiler, " \t")] == '\0') {
        compiler = GEST_DEFAULT_COMPILER;
    }
    Strings words = {0};
    if (strchr(compiler, '/') != NULL && access(compiler, X_OK) == 0) {
        PUSH(words, compiler);
    } else {
        add_words(&words, compiler);
    }
    return words;
}

static const char *extra_flags(void) {
    return format("%s %s", GEST_MODEL_FLAGS, getenv("GEST_CFLAGS") != NULL ? getenv("GEST_CFLAGS") : "");
}

// A home folder may be shared by machines with different processors.
static const char *processor_features(void) {
    char text[8192] = "";
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (file != NULL) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    const char *line = strstr(text, "\nflags") != NULL ? strstr(text, "\nflags") : strstr(text, "\nFeatures");
    return line != NULL ? substring(line + 1, strcspn(line + 1, "\n")) : "";
}

const char *toolchain_identity(void) {
    const char *library = format("%s/libgest.a", find_runtime().libraries);
    struct stat status = {0};
    stat(library, &status);
    return format("%s %jd %jd.%ld %s %s %s", library, (intmax_t)status.st_size,
                  (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec, join(compiler_command(), " "),
                  extra_flags(), processor_features());
}

static int spawn_and_wait(const char *program, Strings command, const char *log_path) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (log_path != NULL) {
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log_path, O_WRONLY | O_CREAT | O_TRUNC,
                                         0600);
        posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    }
    PUSH(command, NULL);
    pid_t child = 0;
    errno = posix_spawnp(&child, program, &actions, NULL, (char *const *)command.items, environ);
    const int error = errno;
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    while (error == 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    errno = error;
    return error != 0 ? -1 : WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int run_program(Strings command, const char *log_path) {
    return spawn_and_wait(command.items[0], command, log_path);
}

int run_as(const char *name, Strings command) {
    const char *program = command.items[0];
    command.items[0] = name;
    return spawn_and_wait(program, command, NULL);
}

// Contraction is off so that an expression has one value wherever it is written out: a guard and the rule
// that it guards must agree.
static Strings build_command(Emitted emitted, Target target, const char *source, const char *output) {
    const Runtime runtime = find_runtime();
    Strings command = compiler_command();
    add_words(&command, "-std=c11 -pipe -ffp-contract=off -fno-math-errno -fno-trapping-math");
    add_words(&command, emitted.is_large ? "-O1" : "-O3");
    add_words(&command, target.is_portable ? "" : GEST_NATIVE_FLAG);
    add_words(&command, target.is_shared_library ? "-shared -fPIC" : "");
    add_words(&command, extra_flags());
    // Copying the runtime's debugging information takes a third of the linker's time.
    add_words(&command, strstr(extra_flags(), "-g") != NULL ? "" : "-Wl,-S");
    const char *files[] = {format("-I%s", runtime.headers), source, "-o", output};
    for (size_t index = 0; index < COUNT_OF(files); index++) {
        PUSH(command, files[index]);
    }
    if (target.uses_mpi) {
        PUSH(command, format("%s/libgest_mpi.a", runtime.libraries));
    }
    PUSH(command, format("%s/libgest.a", runtime.libraries));
    add_words(&command, target.uses_mpi ? GEST_MPI_LIBRARIES : "");
    add_words(&command, emitted.needs.sundials ? GEST_SUNDIALS_LIBRARIES : "");
    add_words(&command, emitted.needs.cminpack ? GEST_CMINPACK_LIBRARIES : "");
    add_words(&command, "-lm -pthread");
    return command;
}

static bool log_mentions(const char *log_path, const char *words) {
    char text[1 << 14] = "";
    FILE *file = fopen(log_path, "r");
    if (file != NULL) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    return strstr(text, words) != NULL;
}

// What a C compiler says means nothing to a modeller, so it is kept in a file for a report.
static bool explain_failure(Strings command, const char *log_path) {
    if (log_mentions(log_path, strerror(ENOSPC)) || log_mentions(log_path, "uota exceeded") ||
        log_mentions(log_path, "size limit") || log_mentions(log_path, strerror(EFBIG))) {
        return gest_complain("gest", "the model could not be compiled: the disk is full");
    }
    if (log_mentions(log_path, "out of memory") || log_mentions(log_path, "exhausted") ||
        log_mentions(log_path, "Killed")) {
        return gest_complain("gest", "the model could not be compiled: the C compiler ran out of memory");
    }
    keep_temporary_folder();
    gest_complain("gest", "the C compiler '%s' could not build this model", command.items[0]);
    fprintf(stderr,
            "  help: check that it can build a C program, and that gest is installed whole. If so this is a "
            "fault in gest;\n"
            "        please report it with the model and %s\n",
            log_path);
    return false;
}

static bool check_output(const char *output) {
    struct stat status;
    const bool existed = stat(output, &status) == 0;
    const char *folder =
        strrchr(output, '/') != NULL ? substring(output, (size_t)(strrchr(output, '/') - output) + 1) : ".";
    errno = existed && S_ISDIR(status.st_mode) ? EISDIR : 0;
    return (errno == 0 && access(folder, W_OK) == 0) ||
           gest_complain("gest", "cannot write '%s': %s", output, strerror(errno));
}

// A compiler takes -name for an option, and @name for a file of options.
static const char *as_file_argument(const char *path) {
    return path[0] == '/' ? path : format("./%s", path);
}

bool compile_c(Emitted emitted, Target target, const char *output) {
    const char *folder = check_output(output) ? temporary_folder() : NULL;
    if (folder == NULL) {
        return false;
    }
    const char *source = format("%s/model.c", folder);
    const char *log_path = format("%s/compiler.log", folder);
    if (!gest_write_file(source, emitted.text, strlen(emitted.text))) {
        return gest_complain("gest", "cannot write '%s': %s", source, strerror(errno));
    }
    const Strings command =
        build_command(emitted, target, as_file_argument(source), as_file_argument(output));
    const int status = run_program(command, log_path);
    if (status < 0 || status == 127) {
        gest_complain("gest", "cannot start the C compiler '%s': %s", command.items[0],
                      strerror(status < 0 ? errno : ENOENT));
        fputs("  help: install one (on Debian: apt install gcc), or name it in the variable CC\n", stderr);
        return false;
    }
    return status == 0 || explain_failure(command, log_path);
}
