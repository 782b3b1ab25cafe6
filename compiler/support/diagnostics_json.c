// Diagnostics as data, for editors and other programs.
#include "support/diagnostics.h"

#include <jansson.h>
#include <utf8proc.h>

// A path may hold any bytes, but JSON only UTF-8.
static json_t *text_as_json(const char *text) {
    if (text == NULL) {
        return json_null();
    }
    Text valid = {0};
    while (*text != '\0') {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &character);
        text_add(&valid, length > 0 ? substring(text, (size_t)length) : "\uFFFD");
        text += length > 0 ? length : 1;
    }
    return json_string(text_string(&valid));
}

static json_t *place_as_json(Span span) {
    if (span.source == NULL) {
        return json_pack("{s:n, s:n, s:n, s:n}", "file", "line", "column", "end");
    }
    const Position start = span_position(span);
    const Position end = span_position((Span){span.source, span.end, span.end});
    return json_pack("{s:o, s:i, s:i, s:{s:i, s:i}}", "file", text_as_json(span.source->path), "line",
                     start.line, "column", start.column, "end", "line", end.line, "column", end.column);
}

void diagnostics_print_json(Diagnostics *diagnostics, FILE *stream) {
    diagnostics_sort(diagnostics);
    json_t *list = json_array();
    EACH (diagnostic, diagnostics->list) {
        const Diagnostic shown = diagnostic_in_prose(diagnostic);
        json_t *entry = place_as_json(shown.span);
        json_object_set_new(entry, "severity",
                            json_string(shown.severity == SEVERITY_ERROR ? "error" : "warning"));
        json_object_set_new(entry, "message", text_as_json(shown.message));
        json_object_set_new(entry, "note", text_as_json(shown.label));
        json_object_set_new(entry, "advice", text_as_json(shown.help));
        json_array_append_new(list, entry);
    }
    json_dumpf(list, stream, JSON_INDENT(2));
    fputc('\n', stream);
    json_decref(list);
}
