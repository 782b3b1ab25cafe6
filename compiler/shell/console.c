#include "shell/console.h"

#include "gest/internal/base/base.h"
#include "io/paths.h"
#include "support/diagnostics.h"

#include <ctype.h>
#include <glob.h>
#include <histedit.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { HISTORY_LENGTH = 1000 };

typedef struct {
    EditLine *editor; // NULL for a script
    History *history;
    const char *history_path;
    const char *prompt; // while a line is read
    Vocabulary *vocabulary;
    const void *context;
} Console;

// There is one terminal, and libedit's callbacks and the signal handler take no context.
static Console console;
static volatile sig_atomic_t is_interrupted;

static void on_interrupt(GEST_UNUSED int number) {
    is_interrupted = true;
}

bool was_interrupted(void) {
    return is_interrupted;
}

void hold_interruption(bool is_held) {
    sigset_t interruption;
    sigemptyset(&interruption);
    sigaddset(&interruption, SIGINT);
    pthread_sigmask(is_held ? SIG_BLOCK : SIG_UNBLOCK, &interruption, NULL);
}

bool is_interactive(void) {
    return console.editor != NULL;
}

static char *current_prompt(GEST_UNUSED EditLine *editor) {
    return (char *)console.prompt;
}

static Strings paths_starting(const char *start) {
    Strings paths = {0};
    glob_t found = {0};
    if (glob(format("%s*", start), GLOB_MARK, NULL, &found) == 0) {
        for (size_t index = 0; index < found.gl_pathc; index++) {
            PUSH(paths, copy_string(found.gl_pathv[index]));
        }
    }
    globfree(&found);
    return paths;
}

static Strings words_starting(const char *start) {
    Strings words = {0};
    Map seen = {0};
    EACH (word, console.vocabulary(console.context)) {
        if (strncmp(word, start, strlen(start)) == 0 && map_put(&seen, word, word)) {
            PUSH(words, word);
        }
    }
    return words;
}

// It ends between characters.
static size_t shared_length(Strings words) {
    const char *first = words.items[0];
    size_t length = strlen(first);
    EACH (word, words) {
        while (strncmp(word, first, length) != 0 || ((unsigned char)first[length] & 0xC0) == 0x80) {
            length--;
        }
    }
    return length;
}

static bool is_in_word(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '.' || (unsigned char)byte >= 0x80;
}

static unsigned char complete_word(EditLine *editor) {
    const LineInfo *line = el_line(editor);
    const char *before = substring(line->buffer, (size_t)(line->cursor - line->buffer));
    const bool wants_path = strncmp(before, "save ", strlen("save ")) == 0;
    const char *start = before + strlen(before);
    while (start > before && (wants_path ? start[-1] != ' ' : is_in_word(start[-1]))) {
        start--;
    }
    const Strings matches = wants_path       ? paths_starting(start)
                            : *start != '\0' ? words_starting(start)
                                             : (Strings){0};
    if (matches.count == 0) {
        return CC_ERROR;
    }
    const size_t length = shared_length(matches);
    if (length > strlen(start)) {
        el_insertstr(editor, substring(matches.items[0] + strlen(start), length - strlen(start)));
    } else if (matches.count > 1) {
        fprintf(stderr, "\n%s\n", join(matches, "  "));
        return CC_REDISPLAY;
    }
    return CC_REFRESH;
}

static void try_completion(void *outcome) {
    *(unsigned char *)outcome = complete_word(console.editor);
}

// It has its own arena, since running out of memory must not cut libedit's work short.
static unsigned char complete(GEST_UNUSED EditLine *editor, GEST_UNUSED int key) {
    unsigned char outcome = CC_ERROR;
    Arena arena = {0};
    within_arena(&arena, try_completion, &outcome);
    arena_release(&arena);
    return outcome;
}

// NULL if there is nowhere to keep it.
static const char *find_history_path(void) {
    const char *base = getenv("XDG_STATE_HOME");
    if (base == NULL || base[0] != '/') {
        const char *home = getenv("HOME");
        base = home != NULL && home[0] == '/' ? format("%s/.local/state", home) : NULL;
    }
    return base != NULL && gest_make_folders(format("%s/gest", base), 0700) ? format("%s/gest/history", base)
                                                                            : NULL;
}

// Names may hold any letters, and the compiler reads UTF-8 whatever the locale says.
static void open_editor(void) {
    if (setlocale(LC_CTYPE, "") == NULL || MB_CUR_MAX == 1) {
        setlocale(LC_CTYPE, "C.UTF-8");
    }
    HistEvent event;
    console.history = history_init();
    console.editor = console.history != NULL ? el_init("gest", stdin, stderr, stderr) : NULL;
    if (console.editor == NULL) {
        return;
    }
    history(console.history, &event, H_SETSIZE, HISTORY_LENGTH);
    history(console.history, &event, H_SETUNIQUE, 1);
    console.history_path = find_history_path();
    if (console.history_path != NULL) {
        history(console.history, &event, H_LOAD, console.history_path);
    }
    el_set(console.editor, EL_EDITOR, "emacs");
    el_set(console.editor, EL_SIGNAL, 1);
    el_set(console.editor, EL_PROMPT, current_prompt);
    el_set(console.editor, EL_HIST, history, console.history);
    el_set(console.editor, EL_ADDFN, "complete", "Complete a name", complete);
    el_set(console.editor, EL_BIND, "^I", "complete", NULL);
    el_set(console.editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(console.editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(console.editor, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    el_source(console.editor, NULL);
}

void open_console(Vocabulary *vocabulary, const void *context) {
    console.vocabulary = vocabulary;
    console.context = context;
    struct sigaction action = {.sa_handler = on_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    if (isatty(STDIN_FILENO)) {
        open_editor();
    }
}

void close_console(void) {
    if (console.editor != NULL) {
        el_end(console.editor);
        history_end(console.history);
    }
    console = (Console){0};
}

// As in a file, accents are composed. Bytes that are not UTF-8 are left for the lexer to point at.
static const char *plain_line(const char *line) {
    line += strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    line = composed(line);
    size_t length = strlen(line);
    while (length > 0 && strchr(" \t\r\n", line[length - 1]) != NULL) {
        length--;
    }
    return substring(line, length);
}

static const char *read_from_script(void) {
    char *bytes = NULL;
    size_t capacity = 0;
    if (!is_interrupted && getline(&bytes, &capacity, stdin) >= 0) {
        return plain_line(move_string(bytes));
    }
    free(bytes);
    return NULL;
}

const char *read_line(const char *prompt) {
    fflush(stdout);
    if (console.editor == NULL) {
        return read_from_script();
    }
    int count = 0;
    is_interrupted = false;
    console.prompt = prompt;
    // Left to itself, libedit shows the prompt before it takes the keys, and the first could be misread.
    el_set(console.editor, EL_PREP_TERM, 1);
    const char *line = el_gets(console.editor, &count);
    console.prompt = NULL;
    if (line == NULL || count <= 0) {
        fputc('\n', stderr);
        return NULL;
    }
    return plain_line(line);
}

void remember(const char *typed) {
    HistEvent event;
    if (console.editor != NULL) {
        history(console.history, &event, H_ENTER, typed);
    }
    if (console.history_path != NULL) {
        history(console.history, &event, H_SAVE, console.history_path);
    }
}

void say(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    fflush(stdout);
    fprintf(stderr, "%s\n", format_list(pattern, arguments));
    va_end(arguments);
}

bool complain(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    Diagnostics diagnostics = {0};
    report_error(&diagnostics, (Span){0}, "%s", format_list(pattern, arguments));
    va_end(arguments);
    fflush(stdout);
    diagnostics_print(&diagnostics, stderr);
    return false;
}
