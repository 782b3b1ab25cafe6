// Executables are kept under a hash of their C and their toolchain. One appears under its name only when it
// is whole, by a rename, so any number of runs may compile and start it at once. It ends with a checksum,
// which the loader ignores, so one that has been damaged is made again.
#include "native/native.h"

#include "experiment/options.h"
#include "io/paths.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

extern char **environ;

enum { SECONDS_KEPT = 30 * 24 * 60 * 60, MOST_BYTES = 256 << 20 };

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

typedef struct {
    unsigned char *bytes; // NULL if the file cannot be read
    size_t size;
} Mapping;

static Mapping map_file(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return (Mapping){0};
    }
    struct stat status;
    const size_t size = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    return bytes != MAP_FAILED ? (Mapping){bytes, size} : (Mapping){0};
}

static bool has_right_checksum(const char *path) {
    const Mapping file = map_file(path);
    if (file.bytes == NULL) {
        return false;
    }
    const size_t size = file.size > sizeof(XXH64_hash_t) ? file.size - sizeof(XXH64_hash_t) : 0;
    const XXH64_hash_t checksum = XXH3_64bits(file.bytes, size);
    const bool is_right = size > 0 && memcmp(file.bytes + size, &checksum, sizeof checksum) == 0;
    munmap(file.bytes, file.size);
    return is_right;
}

// On a file system that allows no programs, nothing is executable.
static bool is_sound_executable(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid() &&
           (status.st_mode & 0022) == 0 && access(path, X_OK) == 0 && has_right_checksum(path);
}

typedef struct {
    const char *path;
    time_t used_at;
    size_t size;
} CachedFile;

static int compare_latest_first(const void *first, const void *second) {
    const CachedFile *a = first;
    const CachedFile *b = second;
    return (a->used_at < b->used_at) - (a->used_at > b->used_at);
}

// Keeps those that were used lately, as far as they leave room for a new one.
static void make_room(const char *folder_path, size_t room) {
    VECTOR(CachedFile) files = {0};
    DIR *folder = opendir(folder_path);
    if (folder == NULL) {
        return;
    }
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        const char *path = format("%s/%s", folder_path, entry->d_name);
        struct stat status;
        if (lstat(path, &status) == 0 && !S_ISDIR(status.st_mode)) {
            PUSH(files, (CachedFile){path, status.st_mtime, (size_t)status.st_size});
        }
    }
    closedir(folder);
    if (files.count > 1) {
        qsort(files.items, files.count, sizeof(CachedFile), compare_latest_first);
    }
    EACH (file, files) {
        if (room + file.size > MOST_BYTES || file.used_at < time(NULL) - SECONDS_KEPT) {
            unlink(file.path);
        } else {
            room += file.size;
        }
    }
}

static bool write_sealed(int descriptor, Mapping file) {
    const XXH64_hash_t checksum = XXH3_64bits(file.bytes, file.size);
    return write(descriptor, file.bytes, file.size) == (ssize_t)file.size &&
           write(descriptor, &checksum, sizeof checksum) == (ssize_t)sizeof checksum &&
           fchmod(descriptor, 0700) == 0;
}

static bool put_in_place(Mapping file, const char *folder, const char *path) {
    char *draft = (char *)format("%s/draft-XXXXXX", folder);
    const int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        return false;
    }
    const bool is_written = write_sealed(descriptor, file);
    const bool is_placed =
        close(descriptor) == 0 && is_written && access(draft, X_OK) == 0 && rename(draft, path) == 0;
    if (!is_placed) {
        unlink(draft);
    }
    return is_placed;
}

static bool store(const char *executable, const char *folder, const char *path) {
    const Mapping file = map_file(executable);
    if (file.bytes == NULL) {
        return false;
    }
    make_room(folder, file.size);
    const bool is_stored = put_in_place(file, folder, path);
    munmap(file.bytes, file.size);
    return is_stored;
}

// A cache that is missing, full or barred to programs is done without, and the model is compiled each time.
const char *cached_executable(Emitted emitted) {
    const char *key = format("%s\n%s", toolchain_identity(), emitted.text);
    const XXH128_hash_t hash = XXH3_128bits(key, strlen(key));
    const char *name = format("%016" PRIx64 "%016" PRIx64, (uint64_t)hash.high64, (uint64_t)hash.low64);
    const char *folder = cache_folder();
    const char *path = folder != NULL ? format("%s/%s", folder, name) : NULL;
    if (path != NULL && is_sound_executable(path)) {
        utimensat(AT_FDCWD, path, NULL, 0);
        return path;
    }
    const char *fresh = temporary_folder() != NULL ? format("%s/executable", temporary_folder()) : NULL;
    if (fresh == NULL || !compile_c(emitted, (Target){0}, fresh)) {
        return NULL;
    }
    return path != NULL && store(fresh, folder, path) ? path : fresh;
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
