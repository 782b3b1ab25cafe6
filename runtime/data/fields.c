#include "data/fields.h"

#include <string.h>

static bool ends_field(char character, char delimiter) {
    return character == delimiter || character == '\n' || character == '\0';
}

static const char *skip_padding(const char *at, char delimiter) {
    while (*at != delimiter && (*at == ' ' || *at == '\t' || *at == '\r')) {
        at++;
    }
    return at;
}

// Returns the first quote that is not doubled, or else the end of the text.
static const char *find_closing_quote(const char *at, size_t *line_feeds) {
    for (; *at != '\0' && !(at[0] == '"' && at[1] != '"'); at++) {
        *line_feeds += *at == '\n';
        at += *at == '"';
    }
    return at;
}

static bool take_quoted(gest_fields *fields, gest_span *field) {
    const char *opening = skip_padding(fields->at, fields->delimiter);
    if (*opening != '"') {
        return false;
    }
    size_t line_feeds = 0;
    const char *closing = find_closing_quote(opening + 1, &line_feeds);
    // Two ditto marks would otherwise pair up and swallow the rows between them.
    const bool is_ditto_mark = line_feeds > 0 && ends_field(opening[1], fields->delimiter);
    if (*closing == '\0' || is_ditto_mark || (line_feeds > 0 && fields->is_in_comment)) {
        return false;
    }
    const char *after = skip_padding(closing + 1, fields->delimiter);
    if (!ends_field(*after, fields->delimiter)) {
        return false;
    }
    *field = (gest_span){opening + 1, closing};
    fields->at = after;
    fields->line += line_feeds;
    return true;
}

static gest_span take_plain(gest_fields *fields) {
    gest_span field = {fields->at, fields->at};
    while (!ends_field(*field.end, fields->delimiter)) {
        field.end++;
    }
    fields->at = field.end;
    return field;
}

bool gest_fields_next(gest_fields *fields, gest_span *field) {
    if (fields->is_row_over) {
        fields->is_row_over = false;
        fields->is_within_row = false;
        return false;
    }
    if (!fields->is_within_row) {
        fields->is_within_row = true;
        fields->is_in_comment = gest_fields_at_comment(fields);
    }
    if (!take_quoted(fields, field)) {
        *field = take_plain(fields);
    }
    *field = gest_span_trim(*field);
    fields->is_row_over = *fields->at != fields->delimiter;
    fields->line += *fields->at == '\n';
    fields->at += *fields->at != '\0';
    return true;
}

bool gest_fields_at_comment(const gest_fields *fields) {
    return *skip_padding(fields->at, fields->delimiter) == '#';
}

void gest_fields_skip_line(gest_fields *fields) {
    fields->at += strcspn(fields->at, "\n");
    fields->at += *fields->at != '\0';
    fields->line++;
}
