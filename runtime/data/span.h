// Pieces of UTF-8 text, compared as a person would, whatever the locale. Any bytes are safe.
#ifndef GEST_DATA_SPAN_H
#define GEST_DATA_SPAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *at;
    const char *end;
} gest_span;

static inline size_t gest_span_length(gest_span span) {
    return (size_t)(span.end - span.at);
}

static inline bool gest_span_is_empty(gest_span span) {
    return span.at == span.end;
}

// The first byte, or NUL if there is none.
static inline char gest_span_peek(gest_span span) {
    return (char)(span.at < span.end ? *span.at : '\0');
}

static inline bool gest_span_starts_with_digit(gest_span span) {
    return span.at < span.end && *span.at >= '0' && *span.at <= '9';
}

// Moves past `prefix` if the span starts with it.
static inline bool gest_span_take(gest_span *span, const char *prefix) {
    const char *at = span->at;
    for (; *prefix != '\0'; prefix++, at++) {
        if (at == span->end || *at != *prefix) {
            return false;
        }
    }
    span->at = at;
    return true;
}

gest_span gest_span_of(const char *text);
bool gest_span_has_digit(gest_span span);

// Spaces include tabs, line feeds and Unicode's no-break, thin and zero-width spaces.
bool gest_span_take_space(gest_span *span);
gest_span gest_span_trim(gest_span span);

bool gest_span_equals(gest_span span, const char *text);

// Disregards spaces, underscores, double quotes and the case of Latin-1, Greek and Cyrillic letters.
bool gest_span_resembles(gest_span span, const char *text);

// `texts` ends with NULL.
bool gest_span_resembles_any(gest_span span, const char *const *texts);

#endif
