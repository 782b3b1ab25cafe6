#include "io/paths.h"

#include "io/buffer.h"

#include <errno.h>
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

// A draft is a new file, and must be on the disk before it takes another's place.
typedef enum { IN_PLACE, AS_DRAFT } manner;

static bool write_file(const char *path, manner how, const void *bytes, size_t length) {
    FILE *file = fopen(path, how == AS_DRAFT ? "wbx" : "wb");
    if (file == NULL) {
        return false;
    }
    const bool is_written = fwrite(bytes, 1, length, file) == length && fflush(file) == 0 &&
                            (how != AS_DRAFT || fsync(fileno(file)) == 0 || errno == EINVAL);
    const int error = errno;
    const bool is_closed = fclose(file) == 0;
    errno = is_written ? errno : error;
    return is_written && is_closed;
}

bool gest_write_file(const char *path, const void *bytes, size_t length) {
    return write_file(path, IN_PLACE, bytes, length);
}

bool gest_replace_file(const char *path, const void *bytes, size_t length) {
    struct stat status;
    // A device or a pipe is written to, never replaced.
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return gest_write_file(path, bytes, length);
    }
    gest_buffer draft = {0};
    gest_buffer_print(&draft, "%s.%ld.part", path, (long)getpid());
    const char *draft_path = gest_buffer_text(&draft);
    const bool is_replaced = write_file(draft_path, AS_DRAFT, bytes, length) && rename(draft_path, path) == 0;
    const int error = errno;
    if (!is_replaced) {
        unlink(draft_path);
    }
    gest_buffer_free(&draft);
    errno = error;
    return is_replaced;
}
