// gest shell [FILE]
#include "cli/cli.h"

#include "shell/conversation.h"

#include <errno.h>
#include <unistd.h>

int command_shell(Arguments arguments) {
    Strings words = {0};
    if (!read_arguments("shell", arguments, (Option[]){{0}}, &words, 0, 1)) {
        return GEST_EXIT_USAGE;
    }
    const char *path = words.count > 0 ? words.items[0] : NULL;
    const bool is_new = path == NULL || (access(path, F_OK) != 0 && errno == ENOENT);
    if (is_new && path != NULL) {
        fprintf(stderr, "There is no %s yet; 'save' will make it.\n", path);
    }
    // Lines that cannot be read would be lost on saving.
    Diagnostics diagnostics = {0};
    const Program *program = is_new ? NULL : read_program(path, &diagnostics);
    if (diagnostics.error_count > 0) {
        diagnostics_print(&diagnostics, stderr);
        return GEST_EXIT_FAULTY;
    }
    return converse(program, path) ? finish_output() : GEST_EXIT_FAULTY;
}
