// The folder for the C and for what else is needed only while gest runs.
#include "native/native.h"

#include "experiment/options.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

// Not in the arena, since it is still needed at exit.
static char temporary[4096];
static bool keeps_temporary;

void remove_temporary_folder(void) {
    DIR *folder = temporary[0] != '\0' && !keeps_temporary ? opendir(temporary) : NULL;
    if (folder == NULL) {
        return;
    }
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        unlinkat(dirfd(folder), entry->d_name, 0);
    }
    closedir(folder);
    rmdir(temporary);
}

void keep_temporary_folder(void) {
    keeps_temporary = true;
}

const char *temporary_folder(void) {
    const char *parents[] = {getenv("TMPDIR"), "/tmp", "."};
    for (size_t index = 0; temporary[0] == '\0' && index < COUNT_OF(parents); index++) {
        snprintf(temporary, sizeof temporary, "%s/gest-XXXXXX", parents[index] != NULL ? parents[index] : "");
        if (parents[index] == NULL || parents[index][0] == '\0' || mkdtemp(temporary) == NULL) {
            temporary[0] = '\0';
        } else {
            atexit(remove_temporary_folder);
        }
    }
    if (temporary[0] == '\0') {
        gest_complain("gest", "cannot make a temporary folder: %s", strerror(errno));
    }
    return temporary[0] != '\0' ? temporary : NULL;
}
