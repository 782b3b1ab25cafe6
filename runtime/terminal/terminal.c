#include "terminal/terminal.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

enum { DEFAULT_WIDTH = 80 };

static int detect_width(FILE *stream) {
    struct winsize size;
    int descriptor = fileno(stream);
    if (descriptor < 0 || ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) {
        return DEFAULT_WIDTH;
    }
    return size.ws_col;
}

static bool detect_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    if (refusal && *refusal) { // by convention an empty NO_COLOR counts as unset
        return false;
    }
    return !kind || strcmp(kind, "dumb") != 0;
}

gest_terminal gest_terminal_detect(FILE *stream) {
    return (gest_terminal){.stream = stream, .width = detect_width(stream), .colour = detect_colour()};
}

void gest_terminal_style(const gest_terminal *terminal, int style) {
    // The basic colours follow the user's theme. Red and green, easily confused, meet only from five series.
    static const char *const codes[GEST_STYLE_SERIES + GEST_SERIES_LIMIT] = {
        "0", "0;1", "0;2", "0;36", "0;33", "0;35", "0;32", "0;31", "0;94",
    };
    if (terminal->colour) {
        fprintf(terminal->stream, "\033[%sm", codes[style]);
    }
}

void gest_terminal_repeat(const gest_terminal *terminal, int style, const char *text, int count) {
    gest_terminal_style(terminal, style);
    for (int index = 0; index < count; index++) {
        fputs(text, terminal->stream);
    }
    gest_terminal_style(terminal, GEST_STYLE_PLAIN);
}

void gest_terminal_pad(const gest_terminal *terminal, int count) {
    for (int index = 0; index < count; index++) {
        fputc(' ', terminal->stream);
    }
}

void gest_terminal_note(const gest_terminal *terminal, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    gest_terminal_style(terminal, GEST_STYLE_FAINT);
    vfprintf(terminal->stream, format, arguments);
    gest_terminal_style(terminal, GEST_STYLE_PLAIN);
    fputc('\n', terminal->stream);
    va_end(arguments);
}
