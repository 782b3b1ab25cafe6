// Folders and whole files.
#ifndef GEST_PATHS_H
#define GEST_PATHS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

// All return false, with errno set, on failure.

// Makes a folder and any that are missing above it.
bool gest_make_folders(const char *path, mode_t mode);

bool gest_write_file(const char *path, const void *bytes, size_t length);

// The file is either as it was or wholly new, whenever the program is stopped. It keeps its mode, and a link
// to it stays a link. A device or a pipe is written to, never replaced.
bool gest_replace_file(const char *path, const void *bytes, size_t length);
// Whether that could be done now. It changes nothing.
bool gest_can_replace_file(const char *path);

#endif
