// Places in source files.
#ifndef SPAN_H
#define SPAN_H

#include "support/vector.h"

typedef struct {
    const char *path;
    const char *text; // UTF-8, with plain line feeds, ended by a NUL
    size_t length;
    int lines_before; // of the conversation, if it was typed in one
    VECTOR(size_t) line_starts;
} Source;

typedef struct {
    const Source *source; // NULL for what has no place
    unsigned start;
    unsigned end;
} Span;

typedef VECTOR(Span) Spans;

// Both count from 1; a column is a character.
typedef struct {
    int line;
    int column;
} Position;

Source *source_from_text(const char *path, const char *text);

Position span_position(Span span);
Span span_join(Span first, Span last);
// The whole line on which a span starts, without its line feed.
Span span_line(Span span);
// For keeping places in a map.
const char *span_key(Span span);

// The text, on one line and shortened if it is long, for quoting in a message.
const char *span_excerpt(Span span);
// "line 7", with the file's name if that is not the file of `from`.
const char *span_mention(Span span, Span from);

#endif
