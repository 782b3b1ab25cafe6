// Finds the runtime and calls the C compiler. No shell is involved, and the C is written to files of gest's
// own naming. A model's name reaches the command line only as a C identifier, in the name of a library.
#include "native/native.h"

#include "experiment/options.h"
#include "io/paths.h"
#include "toolchain.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// As shells have them.
enum { NOT_FOUND_STATUS = 127 };

typedef struct {
    const char *headers;
    const char *libraries;
} Runtime;

bool has_sundials(void) {
#ifdef HAVE_SUNDIALS
    return true;
#else
    return false;
#endif
}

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

static const char *runtime_archive(const char *name) {
    return format("%s/lib%s.a", find_runtime().libraries, name);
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

// Empty if it cannot be read.
static const char *start_of_file(const char *path) {
    enum { MOST_BYTES = 1 << 14 };
    char *text = allocate(MOST_BYTES);
    FILE *file = fopen(path, "r");
    if (file != NULL) {
        text[fread(text, 1, MOST_BYTES - 1, file)] = '\0';
        fclose(file);
    }
    return text;
}

// A home folder may be shared by machines with different processors.
static const char *processor_features(void) {
    const char *text = start_of_file("/proc/cpuinfo");
    const char *line = strstr(text, "\nflags") != NULL ? strstr(text, "\nflags") : strstr(text, "\nFeatures");
    return line != NULL ? substring(line + 1, strcspn(line + 1, "\n")) : "";
}

// A file's name, size and time, which change whenever it is installed anew. Empty if there is none.
static const char *stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return "";
    }
    return format("%s %jd %jd.%ld", path, (intmax_t)status.st_size, (intmax_t)status.st_mtim.tv_sec,
                  status.st_mtim.tv_nsec);
}

// Of the file that a word names as a command.
static const char *stamp_of_program(const char *word) {
    if (strchr(word, '/') != NULL) {
        return stamp_of(word);
    }
    const char *stamp = "";
    for (const char *folders = getenv("PATH"); folders != NULL && stamp[0] == '\0';) {
        const size_t length = strcspn(folders, ":");
        const char *path = format("%s/%s", length > 0 ? substring(folders, length) : ".", word);
        stamp = access(path, X_OK) == 0 ? stamp_of(path) : "";
        folders = folders[length] != '\0' ? folders + length + 1 : NULL;
    }
    return stamp;
}

// The headers choose vector functions by it.
static const char *c_library_version(void) {
    char version[64] = "";
#ifdef _CS_GNU_LIBC_VERSION
    confstr(_CS_GNU_LIBC_VERSION, version, sizeof version);
#endif
    return format("%s", version);
}

// The compiler's command may be several programs, as `ccache gcc` is.
const char *toolchain_identity(void) {
    Strings parts = {0};
    PUSH(parts, stamp_of(runtime_archive("gest")));
    EACH (word, compiler_command()) {
        PUSH(parts, format("%s %s", word, stamp_of_program(word)));
    }
    PUSH(parts, c_library_version());
    PUSH(parts, extra_flags());
    PUSH(parts, processor_features());
    return join(parts, "\n");
}

// Contraction is off so that an expression has one value wherever it is written out: a guard and the rule
// that it guards must agree.
static Strings compile_command(Emitted emitted, Target target) {
    Strings command = compiler_command();
    add_words(&command, "-std=c11 -pipe -ffp-contract=off -fno-math-errno -fno-trapping-math");
    add_words(&command, emitted.is_large ? "-O1" : "-O3");
    // A small system stores its states one by one, and would stall on loading them in pairs.
    add_words(&command, emitted.has_lanes ? "" : "-fno-tree-slp-vectorize");
    add_words(&command, target.is_portable ? "" : GEST_NATIVE_FLAG);
    add_words(&command, extra_flags());
    // Copying the runtime's debugging information takes a third of the linker's time.
    add_words(&command, strstr(extra_flags(), "-g") != NULL ? "" : "-Wl,-S");
    PUSH(command, format("-I%s", find_runtime().headers));
    return command;
}

const char *system_libraries(Needs needs) {
    return format("%s%s-lm -pthread", needs.sundials ? GEST_SUNDIALS_LIBRARIES " " : "",
                  needs.cminpack ? GEST_CMINPACK_LIBRARIES " " : "");
}

// What a C compiler says means nothing to a modeller, so it is kept in a file for a report.
static bool explain_failure(Strings command, const char *log_path) {
    const char *log = start_of_file(log_path);
    if (strstr(log, strerror(ENOSPC)) != NULL || strstr(log, "uota exceeded") != NULL ||
        strstr(log, "size limit") != NULL || strstr(log, strerror(EFBIG)) != NULL) {
        return gest_complain("gest", "the model could not be compiled: the disk is full");
    }
    if (strstr(log, "out of memory") != NULL || strstr(log, "exhausted") != NULL ||
        strstr(log, "Killed") != NULL) {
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

static bool write_text(const char *path, const char *text) {
    return gest_write_file(path, text, strlen(text)) ||
           gest_complain("gest", "cannot write '%s': %s", path, strerror(errno));
}

static const char *temporary_path(const char *name) {
    return as_file_argument(format("%s/%s", temporary_folder(), name));
}

static bool run_compiler(Strings command, const char *output) {
    const char *log_path = temporary_path("compiler.log");
    PUSH(command, "-o");
    PUSH(command, as_file_argument(output));
    const int status = run_program(command, log_path);
    if (status < 0 || status == NOT_FOUND_STATUS) {
        gest_complain("gest", "cannot start the C compiler '%s': %s", command.items[0],
                      strerror(status < 0 ? errno : ENOENT));
        fputs("  help: install one (on Debian: apt install gcc), or name it in the variable CC\n", stderr);
        return false;
    }
    return status == 0 || explain_failure(command, log_path);
}

bool compile_c(Emitted emitted, Target target, const char *output) {
    if (!check_output(output) || temporary_folder() == NULL ||
        !write_text(temporary_path("model.c"), emitted.text)) {
        return false;
    }
    Strings command = compile_command(emitted, target);
    PUSH(command, temporary_path("model.c"));
    if (target.uses_mpi) {
        PUSH(command, runtime_archive("gest_mpi"));
    }
    PUSH(command, runtime_archive("gest"));
    add_words(&command, target.uses_mpi ? GEST_MPI_LIBRARIES : "");
    add_words(&command, system_libraries(emitted.needs));
    return run_compiler(command, output);
}

// One object holds the model, its interface and as much of the runtime as they use.
static bool compile_object(Emitted emitted, Interface interface, Target target, const char *object) {
    Strings command = compile_command(emitted, target);
    add_words(&command, "-r -nostdlib -fPIC -fvisibility=hidden");
    PUSH(command, temporary_path("model.c"));
    PUSH(command, temporary_path("interface.c"));
    PUSH(command, runtime_archive("gest"));
    return write_text(temporary_path("model.c"), emitted.text) &&
           write_text(temporary_path("interface.c"), interface.source) && run_compiler(command, object);
}

static bool link_shared_library(const char *object, Needs needs, const char *path) {
    Strings command = compiler_command();
    add_words(&command, extra_flags());
    add_words(&command, "-shared -Wl,--exclude-libs,ALL");
    PUSH(command, format("-Wl,-soname,%s", strrchr(path, '/') + 1));
    PUSH(command, object);
    add_words(&command, system_libraries(needs));
    return run_compiler(command, path);
}

static bool run_tool(const char *words, const char *path, const char *other_path) {
    Strings command = {0};
    add_words(&command, words);
    PUSH(command, as_file_argument(path));
    PUSH(command, other_path);
    const int status = run_program(command, NULL);
    return status == 0 ||
           gest_complain("gest", "cannot make the static library: '%s' %s", command.items[0],
                         status < 0 || status == NOT_FOUND_STATUS ? "is not installed; it is part of binutils"
                                                                  : "failed");
}

// The runtime's names become local, so that two libraries can be linked into one program.
static bool make_static_library(const char *object, const char *path) {
    const char *sealed = temporary_path("model.o");
    unlink(path);
    return run_tool("objcopy --localize-hidden", object, sealed) && run_tool("ar rcs", path, sealed);
}

bool compile_library(Emitted emitted, Interface interface, Target target, const char *folder) {
    if (!gest_make_folders(folder, 0777)) {
        return gest_complain("gest", "cannot make the folder '%s': %s", folder, strerror(errno));
    }
    const char *shared = format("%s/lib%s.so", folder, interface.name);
    if (!check_output(shared) || temporary_folder() == NULL) {
        return false;
    }
    const char *object = temporary_path("whole.o");
    return compile_object(emitted, interface, target, object) &&
           link_shared_library(object, emitted.needs, shared) &&
           write_text(format("%s/%s.h", folder, interface.name), interface.header) &&
           make_static_library(object, format("%s/lib%s.a", folder, interface.name));
}
