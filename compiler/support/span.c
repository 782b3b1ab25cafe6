#include "support/span.h"

#include "support/text.h"

#include <ctype.h>

Source *source_from_text(const char *path, const char *text) {
    Source *source = NEW(Source, .path = path, .text = text, .length = strlen(text));
    PUSH(source->line_starts, 0);
    for (size_t offset = 0; offset < source->length; offset++) {
        if (text[offset] == '\n') {
            PUSH(source->line_starts, offset + 1);
        }
    }
    return source;
}

static size_t line_index(Span span) {
    size_t low = 0;
    size_t high = span.source->line_starts.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (span.source->line_starts.items[middle] <= span.start) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

Position span_position(Span span) {
    const size_t line = line_index(span);
    Position position = {span.source->lines_before + (int)line + 1, 1};
    for (size_t offset = span.source->line_starts.items[line]; offset < span.start; offset++) {
        position.column += starts_character(span.source->text[offset]);
    }
    return position;
}

Span span_join(Span first, Span last) {
    return first.source == last.source && last.end >= first.start
               ? (Span){first.source, first.start, last.end}
               : first;
}

Span span_line(Span span) {
    const size_t start = span.source->line_starts.items[line_index(span)];
    return (Span){span.source, (unsigned)start, (unsigned)(start + strcspn(span.source->text + start, "\n"))};
}

const char *span_key(Span span) {
    return format("%p %u %u", (const void *)span.source, span.start, span.end);
}

const char *span_excerpt(Span span) {
    enum { LONGEST_EXCERPT = 72 };
    Text excerpt = {0};
    for (size_t offset = span.start; offset < span.end; offset++) {
        const char byte = span.source->text[offset];
        if (excerpt.length >= LONGEST_EXCERPT && starts_character(byte)) {
            text_add(&excerpt, "...");
            break;
        }
        if (byte == '#') {
            offset += strcspn(span.source->text + offset, "\n") - 1;
        } else if (!isspace((unsigned char)byte)) {
            text_add_bytes(&excerpt, iscntrl((unsigned char)byte) ? "?" : &byte, 1);
        } else if (excerpt.length > 0 && excerpt.bytes[excerpt.length - 1] != ' ') {
            text_add(&excerpt, " ");
        }
    }
    return text_string(&excerpt);
}

const char *span_mention(Span span, Span from) {
    const int line = span_position(span).line;
    return span.source == from.source ? format("line %d", line) : format("%s:%d", span.source->path, line);
}
