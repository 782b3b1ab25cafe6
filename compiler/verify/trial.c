#include "verify/trial.h"

#include <stdlib.h>
#include <unistd.h>

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

// The lines are those of --stats, and any errors.
static void note_line(Trial *trial, const char *line) {
    if (starts_with(line, "method:")) {
        trial->was_stiff |= strstr(line, "(stiff)") != NULL;
    } else if (starts_with(line, "events:")) {
        trial->events = strtoull(line + strlen("events:"), NULL, 10);
    } else if (trial->failure == NULL && strstr(line, ": error: ") != NULL) {
        trial->failure = line;
    }
}

static void read_log(Trial *trial, const char *path) {
    for (const char *at = read_whole(path); *at != '\0'; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        note_line(trial, substring(at, length));
        at += length;
    }
}

Trial make_trial(const Verification *verification, Code *code) {
    const char *folder = temporary_folder();
    const char *executable =
        cached_executable(emit_file(verification->program, (Codes){&code, 1, 0}, ENTRY_MAIN));
    if (folder == NULL || executable == NULL) {
        return (Trial){.failure = "it could not be compiled"};
    }
    Strings command = {0};
    PUSH(command, executable);
    PUSH_ALL(command, verification->arguments);
    PUSH(command, format("--out=%s", folder));
    PUSH(command, "--stats");
    PUSH(command, "--quiet");
    const char *log_path = format("%s/messages", folder);
    const int status = run_unseen(command, log_path);
    Trial trial = {0};
    read_log(&trial, log_path);
    if (status != GEST_EXIT_DONE && trial.failure == NULL) {
        trial.failure = format("it ended with status %d", status);
    }
    for (gest_table_kind table = 0; table < GEST_TABLE_COUNT; table++) {
        const char *path = format("%s/%s.csv", folder, gest_table_names[table]);
        trial.sheets[table] = read_sheet(path);
        unlink(path);
    }
    return trial;
}
