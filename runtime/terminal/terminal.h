// What a terminal can show, and styled text on it.
#ifndef GEST_TERMINAL_TERMINAL_H
#define GEST_TERMINAL_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    int width;
    bool colour; // whether it takes ANSI escapes
} gest_terminal;

// Series number n of a plot is drawn in GEST_STYLE_SERIES + n.
enum { GEST_SERIES_LIMIT = 6 };
enum { GEST_STYLE_PLAIN, GEST_STYLE_BOLD, GEST_STYLE_FAINT, GEST_STYLE_SERIES };

// The width is 80 if the stream has none. Colour is on unless NO_COLOR is set or TERM is dumb.
gest_terminal gest_terminal_detect(FILE *stream);

// Replaces the current style. Does nothing without colour.
void gest_terminal_style(const gest_terminal *terminal, int style);

// Prints `text` `count` times in `style`, and leaves the style plain.
void gest_terminal_repeat(const gest_terminal *terminal, int style, const char *text, int count);

void gest_terminal_pad(const gest_terminal *terminal, int count);

// Prints a faint line, formatted as by printf.
void gest_terminal_note(const gest_terminal *terminal, const char *format, ...);

#endif
