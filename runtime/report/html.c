#include "report/html.h"

#include "io/label.h"
#include "io/number.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>

static const char *entity_of(unsigned char byte) {
    switch (byte) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    case '\n':
    case '\r':
    case '\t':
        return NULL;
    default:
        return byte < ' ' ? "&#xFFFD;" : NULL;
    }
}

static void write_text(FILE *stream, const char *text) {
    for (; *text; text++) {
        const char *entity = entity_of((unsigned char)*text);
        if (entity) {
            fputs(entity, stream);
        } else {
            fputc(*text, stream);
        }
    }
}

static void write_exact(FILE *stream, double value) {
    char text[GEST_NUMBER_SIZE];
    gest_format_number(value, text);
    fputs(text, stream);
}

static void write_count(FILE *stream, uint64_t count) {
    if (count < 1000) {
        fprintf(stream, "%d", (int)count);
        return;
    }
    write_count(stream, count / 1000);
    fprintf(stream, ",%03d", (int)(count % 1000));
}

static void write_argument(FILE *stream, char kind, va_list *arguments) {
    switch (kind) {
    case 's':
        write_text(stream, va_arg(*arguments, const char *));
        break;
    case 'p':
        write_exact(stream, round(va_arg(*arguments, double) * 10) / 10);
        break;
    case 'g':
        write_text(stream, gest_label_from_real(va_arg(*arguments, double)).text);
        break;
    case 'e':
        write_exact(stream, va_arg(*arguments, double));
        break;
    case 'u': // NOLINT(bugprone-branch-clone): the two types differ on a 32-bit machine
        write_count(stream, va_arg(*arguments, uint64_t));
        break;
    case 'z':
        write_count(stream, va_arg(*arguments, size_t));
        break;
    }
}

void gest_html(FILE *stream, const char *template, ...) {
    va_list arguments;
    va_start(arguments, template);
    for (const char *next = template; *next; next++) {
        if (next[0] == '$' && next[1] != '\0') {
            write_argument(stream, *++next, &arguments);
        } else {
            fputc(*next, stream);
        }
    }
    va_end(arguments);
}
