#include "io/paths.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool gest_make_folders(const char *path, mode_t mode) {
    char *partial = strdup(path);
    bool is_made = partial != NULL;
    for (size_t end = 1; is_made && path[end - 1] != '\0'; end++) {
        if (path[end] == '/' || path[end] == '\0') {
            partial[end] = '\0';
            is_made = mkdir(partial, mode) == 0 || errno == EEXIST;
            partial[end] = path[end];
        }
    }
    const int error = errno;
    free(partial);
    errno = error;
    return is_made;
}

// Closes the file too. A draft must be on the disk before it takes another's place.
static bool write_and_close(FILE *file, const void *bytes, size_t length, bool is_draft) {
    const bool is_written = fwrite(bytes, 1, length, file) == length && fflush(file) == 0 &&
                            (!is_draft || fsync(fileno(file)) == 0 || errno == EINVAL);
    const int error = errno;
    const bool is_closed = fclose(file) == 0;
    errno = is_written ? errno : error;
    return is_written && is_closed;
}

bool gest_write_file(const char *path, const void *bytes, size_t length) {
    FILE *file = fopen(path, "wb");
    return file != NULL && write_and_close(file, bytes, length, false);
}

// Puts a name in the place of a path's last part, or of all of it if the name is absolute.
static bool name_sibling(char path[PATH_MAX], const char *name) {
    const char *slash = strrchr(path, '/');
    const size_t kept = slash != NULL && name[0] != '/' ? (size_t)(slash - path) + 1 : 0;
    if ((size_t)snprintf(path + kept, PATH_MAX - kept, "%s", name) >= PATH_MAX - kept) {
        errno = ENAMETOOLONG;
        return false;
    }
    return true;
}

// Unlike realpath, this follows a link whose target is yet to be made.
static bool follow_links(const char *path, char target[PATH_MAX]) {
    enum { MOST_LINKS = 40 };
    target[0] = '\0';
    bool fits = name_sibling(target, path);
    for (int links = 0; fits && links < MOST_LINKS; links++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(target, next, sizeof next - 1);
        if (length < 0) {
            return errno == EINVAL || errno == ENOENT;
        }
        next[length] = '\0';
        fits = name_sibling(target, next);
    }
    errno = fits ? ELOOP : errno;
    return false;
}

// A new file beside the one that it is to replace.
typedef struct {
    char target[PATH_MAX];
    char path[PATH_MAX];
    FILE *file;
} draft;

// A name that is taken, as by the draft of a program that was killed, is passed over.
static bool open_draft(draft *self, const char *path) {
    if (!follow_links(path, self->target)) {
        return false;
    }
    for (unsigned number = 0;; number++) {
        char name[64];
        snprintf(name, sizeof name, ".gest-%ld-%u.part", (long)getpid(), number);
        memcpy(self->path, self->target, sizeof self->path);
        self->file = name_sibling(self->path, name) ? fopen(self->path, "wbx") : NULL;
        if (self->file != NULL || errno != EEXIST) {
            return self->file != NULL;
        }
    }
}

// Only root may give a file away, and some file systems have no modes, so neither failure counts.
static void take_after(FILE *file, const struct stat *original) {
    if (fchown(fileno(file), original->st_uid, original->st_gid) != 0) {
        errno = 0;
    }
    fchmod(fileno(file), original->st_mode & 0777);
}

bool gest_can_replace_file(const char *path) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT) {
        return false;
    }
    if (exists && !S_ISREG(status.st_mode)) {
        errno = EISDIR;
        return !S_ISDIR(status.st_mode) && access(path, W_OK) == 0;
    }
    draft trial;
    return open_draft(&trial, path) && fclose(trial.file) == 0 && unlink(trial.path) == 0;
}

bool gest_replace_file(const char *path, const void *bytes, size_t length) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        return gest_write_file(path, bytes, length);
    }
    draft successor;
    if (!open_draft(&successor, path)) {
        return false;
    }
    if (exists) {
        take_after(successor.file, &status);
    }
    if (write_and_close(successor.file, bytes, length, true) &&
        rename(successor.path, successor.target) == 0) {
        return true;
    }
    const int error = errno;
    unlink(successor.path);
    errno = error;
    return false;
}
