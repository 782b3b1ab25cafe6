#include "support/diagnostics.h"

#include <stdlib.h>
#include <unistd.h>
#include <utf8proc.h>

// Past this many the rest are noise, and a long line is shown only around the place.
enum { MOST_SHOWN = 50, MOST_CONTEXT = 100, TAB_WIDTH = 4 };

static Diagnostic *report(Diagnostics *diagnostics, Severity severity, Span span, Span subject,
                          const char *message) {
    Diagnostic *diagnostic = NEW(Diagnostic, .severity = severity, .span = span, .message = message);
    const char *key =
        span.source != NULL ? format("%d %s %s", severity, span_key(span), span_key(subject)) : message;
    diagnostics->error_count += severity == SEVERITY_ERROR;
    if (map_put(&diagnostics->seen, key, diagnostic)) {
        PUSH(diagnostics->list, diagnostic);
    }
    return diagnostic;
}

Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    return report(diagnostics, SEVERITY_ERROR, span, span, message);
}

Diagnostic *report_error_about(Diagnostics *diagnostics, Span span, Span subject, const char *message) {
    return report(diagnostics, SEVERITY_ERROR, span, subject, message);
}

Diagnostic *report_warning(Diagnostics *diagnostics, Span span, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    return report(diagnostics, SEVERITY_WARNING, span, span, message);
}

// A mistyped keyword often shows only at a later word, so its suggestion does not go beside the underline.
Diagnostic diagnostic_in_prose(const Diagnostic *diagnostic) {
    Diagnostic shown = *diagnostic;
    const char **place = shown.suggestion.kind == MEANT_KEYWORD ? &shown.help : &shown.label;
    *place = *place != NULL ? *place : suggestion_in_prose(shown.suggestion);
    return shown;
}

static int compare_places(const void *first, const void *second) {
    const Diagnostic *a = *(Diagnostic *const *)first;
    const Diagnostic *b = *(Diagnostic *const *)second;
    if (a->span.source != b->span.source) {
        return strcmp(a->span.source != NULL ? a->span.source->path : "",
                      b->span.source != NULL ? b->span.source->path : "");
    }
    if (a->span.start != b->span.start) {
        return a->span.start > b->span.start ? 1 : -1;
    }
    return strcmp(a->message, b->message);
}

void diagnostics_sort(Diagnostics *diagnostics) {
    if (diagnostics->list.count > 1) {
        qsort(diagnostics->list.items, diagnostics->list.count, sizeof(Diagnostic *), compare_places);
    }
}

// Adds source text as it may safely be shown on a terminal, and returns its width there.
static int show(Text *shown, const char *text, size_t start, size_t end) {
    int width = 0;
    while (start < end) {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text + start,
                                                         (utf8proc_ssize_t)(end - start), &character);
        if (length > 0 && character == '\t') {
            text_print(shown, "%*s", TAB_WIDTH, "");
            width += TAB_WIDTH;
        } else if (length > 0 && utf8proc_category(character) == UTF8PROC_CATEGORY_CC) {
            text_add(shown, "?");
            width++;
        } else if (length > 0) {
            text_add_bytes(shown, text + start, (size_t)length);
            width += utf8proc_charwidth(character);
        }
        start += length > 0 ? (size_t)length : 1;
    }
    return width;
}

static size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

static void print_line(const Diagnostic *diagnostic, const char *colour, const char *plain, FILE *stream) {
    const Span span = diagnostic->span;
    const Span line = span_line(span);
    const size_t end = at_most(at_most(span.end, line.end), span.start + MOST_CONTEXT);
    Text shown = {0};
    const int indent = show(&shown, span.source->text,
                            span.start - at_most(span.start - line.start, MOST_CONTEXT), span.start);
    const int width = show(&shown, span.source->text, span.start, end);
    show(&shown, span.source->text, end, at_most(line.end, end + MOST_CONTEXT));
    const char *number = format("%d", span_position(span).line);
    fprintf(stream, "  %s | %s\n  %*s | %*s%s^", number, text_string(&shown), (int)strlen(number), "", indent,
            "", colour);
    for (int column = 1; column < width; column++) {
        fputc('^', stream);
    }
    fprintf(stream, "%s%s%s\n", diagnostic->label != NULL ? " " : "",
            diagnostic->label != NULL ? diagnostic->label : "", plain);
}

static void print_diagnostic(const Diagnostic *diagnostic, FILE *stream) {
    const bool is_error = diagnostic->severity == SEVERITY_ERROR;
    const bool has_colour = isatty(fileno(stream)) && getenv("NO_COLOR") == NULL;
    const char *colour = !has_colour ? "" : is_error ? "\033[1;31m" : "\033[1;33m";
    const char *plain = has_colour ? "\033[0m" : "";
    if (diagnostic->span.source != NULL) {
        const Position position = span_position(diagnostic->span);
        fprintf(stream, "%s:%d:%d: ", diagnostic->span.source->path, position.line, position.column);
    } else {
        fputs("gest: ", stream);
    }
    fprintf(stream, "%s%s:%s %s\n", colour, is_error ? "error" : "warning", plain, diagnostic->message);
    if (diagnostic->span.source != NULL) {
        print_line(diagnostic, colour, plain, stream);
    }
    if (diagnostic->help != NULL) {
        fprintf(stream, "  help: %s\n", diagnostic->help);
    }
}

void diagnostics_print(Diagnostics *diagnostics, FILE *stream) {
    diagnostics_sort(diagnostics);
    for (size_t index = 0; index < at_most(diagnostics->list.count, MOST_SHOWN); index++) {
        fputs(index > 0 ? "\n" : "", stream);
        const Diagnostic shown = diagnostic_in_prose(diagnostics->list.items[index]);
        print_diagnostic(&shown, stream);
    }
    if (diagnostics->list.count > MOST_SHOWN) {
        fprintf(stream, "\ngest: %zu more are not shown\n", diagnostics->list.count - MOST_SHOWN);
    }
}

void complain_of_memory(void) {
    fputs("gest: error: out of memory; the model is too large for this machine\n", stderr);
}
