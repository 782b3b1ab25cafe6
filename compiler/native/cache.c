// Executables are kept under a hash of their C and their toolchain. One appears under its name only when it
// is whole, by a rename, so any number of runs may compile and start it at once.
#include "native/native.h"

#include "experiment/options.h"
#include "io/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

extern char **environ;

enum { DAYS_KEPT = 30 };

// NULL unless it is the user's own and nobody else can reach into it.
static const char *cache_folder(void) {
    const char *base = getenv("XDG_CACHE_HOME");
    if (base == NULL || base[0] != '/') {
        const char *home = getenv("HOME");
        base = home != NULL && home[0] != '\0' ? format("%s/.cache", home) : NULL;
    }
    const char *folder = base != NULL ? format("%s/gest", base) : NULL;
    struct stat status;
    if (folder == NULL || !gest_make_folders(folder, 0700) || stat(folder, &status) != 0 ||
        !S_ISDIR(status.st_mode) || status.st_uid != geteuid()) {
        return NULL;
    }
    if ((status.st_mode & 0077) != 0 && chmod(folder, 0700) != 0) {
        return NULL;
    }
    return folder;
}

static bool is_own_executable(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid() &&
           (status.st_mode & 0022) == 0 && status.st_size > 0 && access(path, X_OK) == 0;
}

typedef enum { KEPT, NOT_COMPILED, NOT_KEPT } Outcome;

static Outcome compile_into(Emitted emitted, const char *folder, const char *path) {
    char *draft = (char *)format("%s/draft-XXXXXX", folder);
    const int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        return NOT_KEPT;
    }
    close(descriptor);
    const bool is_compiled = compile_c(emitted, (Target){0}, draft);
    if (!is_compiled || chmod(draft, 0700) != 0 || rename(draft, path) != 0) {
        unlink(draft);
        return is_compiled ? NOT_KEPT : NOT_COMPILED;
    }
    return KEPT;
}

// Without a usable cache the model is compiled all the same, each time.
const char *cached_executable(Emitted emitted) {
    const char *key = format("%s\n%s", toolchain_identity(), emitted.text);
    const XXH128_hash_t hash = XXH3_128bits(key, strlen(key));
    const char *name = format("%016" PRIx64 "%016" PRIx64, (uint64_t)hash.high64, (uint64_t)hash.low64);
    const char *folder = cache_folder();
    const char *path = folder != NULL ? format("%s/%s", folder, name) : NULL;
    if (path != NULL && is_own_executable(path)) {
        utimensat(AT_FDCWD, path, NULL, 0);
        return path;
    }
    if (folder != NULL) {
        remove_files(folder, time(NULL) - (time_t)DAYS_KEPT * SECONDS_IN_A_DAY);
        const Outcome outcome = compile_into(emitted, folder, path);
        if (outcome != NOT_KEPT) {
            return outcome == KEPT ? path : NULL;
        }
    }
    path = temporary_folder() != NULL ? format("%s/%s", temporary_folder(), name) : NULL;
    return path != NULL && compile_c(emitted, (Target){0}, path) ? path : NULL;
}

// By its descriptor, so that one in the temporary folder can be removed first.
int execute(const char *path, Strings arguments) {
    Strings command = {0};
    PUSH(command, "gest");
    PUSH_ALL(command, arguments);
    PUSH(command, NULL);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    remove_temporary_folder();
    fflush(stdout);
    if (descriptor >= 0) {
        fexecve(descriptor, (char *const *)command.items, environ);
    }
    gest_complain("gest", "cannot start the compiled model '%s': %s", path, strerror(errno));
    return GEST_EXIT_RUN_FAILED;
}
