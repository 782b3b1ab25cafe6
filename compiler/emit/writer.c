// Lines of C, and the only places where a model's text enters them: strings and comments.
#include "emit/emitter.h"

#include <math.h>

enum { INDENT = 4, LINE_WIDTH = 110 };

static void add_line(Writer *writer, const char *line) {
    text_print(&writer->text, "%*s", INDENT * writer->depth, "");
    text_add(&writer->text, line);
    text_add(&writer->text, "\n");
}

void write_line(Writer *writer, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    add_line(writer, format_list(pattern, arguments));
    va_end(arguments);
}

void write_open(Writer *writer, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *head = format_list(pattern, arguments);
    va_end(arguments);
    write_line(writer, "%s%s{", head, head[0] != '\0' ? " " : "");
    writer->depth++;
}

void write_close(Writer *writer, const char *ending) {
    writer->depth--;
    write_line(writer, "}%s", ending);
}

void write_list(Writer *writer, const char *head, Strings items, const char *ending) {
    write_open(writer, "%s", head);
    Text line = {0};
    EACH (item, items) {
        if (line.length > 0 &&
            (item[0] == '{' ||
             line.length + strlen(item) + (size_t)(INDENT * writer->depth) + 2 > LINE_WIDTH)) {
            add_line(writer, text_string(&line));
            line.length = 0;
        }
        text_print(&line, "%s%s,", line.length > 0 ? " " : "", item);
    }
    if (line.length > 0) {
        add_line(writer, text_string(&line));
    }
    write_close(writer, ending);
}

// Everything but printable ASCII is written in octal. A question mark could start a trigraph.
const char *c_string(const char *text) {
    Text literal = {0};
    if (text == NULL) {
        return "NULL";
    }
    text_add(&literal, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        if (*at == '\n') {
            text_add(&literal, "\\n");
        } else if (*at < ' ' || *at > '~') {
            text_print(&literal, "\\%03o", *at);
        } else {
            text_add_bytes(&literal, "\\", strchr("\"\\?", *at) != NULL);
            text_add_bytes(&literal, (const char *)at, 1);
        }
    }
    text_add(&literal, "\"");
    return text_string(&literal);
}

// A backslash or its trigraph would join the next line to the comment.
const char *c_comment(const char *text) {
    char *safe = (char *)format("%s", text);
    for (char *at = safe; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' || (unsigned char)*at > '~' || *at == '\\' || *at == '?') {
            *at = '_';
        }
    }
    return safe;
}

const char *c_real(double value) {
    if (!isfinite(value)) {
        return isnan(value) ? "(double)NAN" : value > 0 ? "HUGE_VAL" : "-HUGE_VAL";
    }
    const char *digits = value == 0 && signbit(value) ? "-0" : number_text(value);
    return strpbrk(digits, ".e") != NULL ? digits : format("%s.0", digits);
}
