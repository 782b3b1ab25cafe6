// gest build FILE [-o EXE] [--portable] [--mpi]
// gest build FILE --library MODEL -o DIR [--portable]
#include "cli/cli.h"

#include <sys/stat.h>

static const char *default_output(const char *path) {
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    return dot != NULL && dot > name ? substring(name, (size_t)(dot - name)) : format("%s.out", name);
}

static bool is_a_source(const Program *program, const char *output) {
    struct stat target;
    struct stat source;
    EACH (file, program->sources) {
        if (stat(output, &target) == 0 && stat(file->path, &source) == 0 && target.st_dev == source.st_dev &&
            target.st_ino == source.st_ino) {
            return true;
        }
    }
    return false;
}

static bool has_mpi(void) {
#ifdef HAVE_MPI
    return true;
#else
    return false;
#endif
}

static int check_request(Target target, const char *library, const char *output) {
    if (library != NULL && target.uses_mpi) {
        return usage_error("--mpi is for an executable, and cannot go with --library");
    }
    if (library != NULL && (output == NULL || output[0] == '\0')) {
        return usage_error("--library needs -o and a folder for the header and the libraries");
    }
    if (target.uses_mpi && !has_mpi()) {
        return usage_error("this gest was built without MPI\n  help: install it (on Debian: apt install "
                           "libopenmpi-dev openmpi-bin), then configure and build gest again");
    }
    return GEST_EXIT_DONE;
}

static int build_executable(const Program *program, Codes codes, Target target, const char *output) {
    if (is_a_source(program, output)) {
        return usage_error("-o %s would overwrite the model's own source", output);
    }
    const Emitted emitted = emit_file(program, codes, target.uses_mpi ? ENTRY_MPI_MAIN : ENTRY_MAIN);
    return compile_c(emitted, target, output) ? GEST_EXIT_DONE : GEST_EXIT_RUN_FAILED;
}

static int build_library(const Program *program, Codes codes, Target target, const char *folder) {
    const Emitted emitted = emit_file(program, codes, ENTRY_LIBRARY);
    const Interface interface = emit_interface(program, codes.items[0], system_libraries(emitted.needs));
    return compile_library(emitted, interface, target, folder) ? GEST_EXIT_DONE : GEST_EXIT_RUN_FAILED;
}

int command_build(Arguments arguments) {
    const char *output = NULL;
    const char *library = NULL;
    Target target = {0};
    Strings settings = {0};
    Strings words = {0};
    const Option options[] = {
        {"-o", .value = &output},
        {"--portable", .flag = &target.is_portable},
        {"--mpi", .flag = &target.uses_mpi},
        {"--library", .value = &library},
        {"--set", .values = &settings},
        {0},
    };
    if (!read_arguments("build", arguments, options, &words, 1, 1) ||
        check_request(target, library, output) != GEST_EXIT_DONE) {
        return GEST_EXIT_USAGE;
    }
    Compilation compilation;
    Codes codes = {0};
    int status = analyse_file(&compilation, words.items[0], settings, library);
    if (status == GEST_EXIT_DONE) {
        status = library != NULL ? make_library_code(&compilation, library, &codes)
                                 : make_codes(&compilation, NULL, &codes);
    }
    status = status == GEST_EXIT_DONE ? check_settings_taken(&compilation) : status;
    if (status != GEST_EXIT_DONE) {
        return status;
    }
    return library != NULL ? build_library(compilation.program, codes, target, output)
                           : build_executable(compilation.program, codes, target,
                                              output != NULL ? output : default_output(words.items[0]));
}
