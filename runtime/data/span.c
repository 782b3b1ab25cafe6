#include "data/span.h"

#include <string.h>

enum { LONGEST_SPACE = 3 }; // in bytes

gest_span gest_span_of(const char *text) {
    return (gest_span){text, text + strlen(text)};
}

bool gest_span_has_digit(gest_span span) {
    while (!gest_span_is_empty(span) && !gest_span_starts_with_digit(span)) {
        span.at++;
    }
    return !gest_span_is_empty(span);
}

bool gest_span_take_space(gest_span *span) {
    // No-break, figure, thin, zero-width, narrow no-break and ideographic.
    static const char *const wide[] = {"\xC2\xA0",     "\xE2\x80\x87", "\xE2\x80\x89",
                                       "\xE2\x80\x8B", "\xE2\x80\xAF", "\xE3\x80\x80"};
    const unsigned char first = (unsigned char)gest_span_peek(*span);
    if (first < 0x80) {
        const bool is_space = first == ' ' || (first >= '\t' && first <= '\r');
        span->at += is_space;
        return is_space;
    }
    for (size_t index = 0; index < sizeof wide / sizeof *wide; index++) {
        if (gest_span_take(span, wide[index])) {
            return true;
        }
    }
    return false;
}

static bool drop_last_space(gest_span *span) {
    for (size_t length = 1; length <= LONGEST_SPACE && length <= gest_span_length(*span); length++) {
        gest_span tail = {span->end - length, span->end};
        if (gest_span_take_space(&tail) && gest_span_is_empty(tail)) {
            span->end -= length;
            return true;
        }
        if ((unsigned char)span->end[-1] < 0x80) {
            break;
        }
    }
    return false;
}

static bool is_visible_ascii(char character) {
    return character > ' ' && character <= '~';
}

gest_span gest_span_trim(gest_span span) {
    // Nearly every cell of a large file leaves here.
    if (gest_span_is_empty(span) || (is_visible_ascii(span.at[0]) && is_visible_ascii(span.end[-1]))) {
        return span;
    }
    while (gest_span_take_space(&span) || drop_last_space(&span)) {
    }
    return span;
}

bool gest_span_equals(gest_span span, const char *text) {
    return gest_span_take(&span, text) && gest_span_is_empty(span);
}

static unsigned lower_case(unsigned letter) {
    const bool is_latin = (letter >= 'A' && letter <= 'Z') || (letter >= 0xC0 && letter <= 0xDE);
    const bool is_greek = letter >= 0x391 && letter <= 0x3A9;
    const bool is_cyrillic = letter >= 0x410 && letter <= 0x42F;
    return is_latin || is_greek || is_cyrillic ? letter + 0x20 : letter;
}

// The next character that counts in a comparison, or 0 at the end. Those beyond two bytes come byte by byte.
static unsigned take_significant(gest_span *span) {
    enum { RAW_BYTE = 0x10000 };
    while (gest_span_take_space(span) || gest_span_take(span, "_") || gest_span_take(span, "\"")) {
    }
    if (gest_span_is_empty(*span)) {
        return 0;
    }
    const unsigned lead = (unsigned char)*span->at++;
    if ((lead & 0xE0) == 0xC0 && !gest_span_is_empty(*span)) {
        return lower_case((lead & 0x1F) << 6 | ((unsigned char)*span->at++ & 0x3FU));
    }
    return lead < 0x80 ? lower_case(lead) : RAW_BYTE + lead;
}

bool gest_span_resembles(gest_span span, const char *text) {
    gest_span other = gest_span_of(text);
    unsigned character = 0;
    do {
        character = take_significant(&span);
        if (character != take_significant(&other)) {
            return false;
        }
    } while (character != 0);
    return true;
}

bool gest_span_resembles_any(gest_span span, const char *const *texts) {
    while (*texts != NULL && !gest_span_resembles(span, *texts)) {
        texts++;
    }
    return *texts != NULL;
}
