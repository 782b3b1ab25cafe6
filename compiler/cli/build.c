// gest build FILE [-o EXE] [--portable] [--mpi]
#include "cli/cli.h"

#include <sys/stat.h>

static const char *default_output(const char *path) {
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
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

int command_build(Arguments arguments) {
    const char *output = NULL;
    Target target = {0};
    Strings settings = {0};
    Strings words = {0};
    const Option options[] = {
        {"-o", .value = &output},
        {"--portable", .flag = &target.is_portable},
        {"--mpi", .flag = &target.uses_mpi},
        {"--set", .values = &settings},
        {0},
    };
    if (!read_arguments("build", arguments, options, &words, 1, 1)) {
        return GEST_EXIT_USAGE;
    }
    if (target.uses_mpi && !has_mpi()) {
        return usage_error("this gest was built without MPI\n  help: install it (on Debian: apt install "
                           "libopenmpi-dev openmpi-bin), then configure and build gest again");
    }
    Compilation compilation;
    Codes codes = {0};
    int status = analyse_file(&compilation, words.items[0], settings, NULL);
    status = status == GEST_EXIT_DONE ? make_codes(&compilation, NULL, &codes) : status;
    status = status == GEST_EXIT_DONE ? check_settings_taken(&compilation) : status;
    if (status != GEST_EXIT_DONE) {
        return status;
    }
    output = output != NULL ? output : default_output(words.items[0]);
    if (is_a_source(compilation.program, output)) {
        return usage_error("-o %s would overwrite the model's own source", output);
    }
    return compile_c(emit_file(compilation.program, codes, target.uses_mpi ? ENTRY_MPI_MAIN : ENTRY_MAIN),
                     target, output)
               ? GEST_EXIT_DONE
               : GEST_EXIT_RUN_FAILED;
}
