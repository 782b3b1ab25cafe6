#include "io/csv.h"

#include "io/number.h"

#include <string.h>

static void add_integer(gest_buffer *buffer, int64_t value) {
    char digits[24];
    size_t first = sizeof digits;
    uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do {
        digits[--first] = (char)('0' + size % 10);
        size /= 10;
    } while (size > 0);
    if (value < 0) {
        digits[--first] = '-';
    }
    gest_buffer_add(buffer, digits + first, sizeof digits - first);
}

void gest_add_cell_text(gest_buffer *buffer, const gest_cell *cell) {
    if (cell->kind == GEST_CELL_REAL) {
        char *room = gest_buffer_reserve(buffer, GEST_NUMBER_SIZE);
        buffer->length += room != NULL ? gest_format_number(cell->real, room) : 0;
    } else if (cell->kind == GEST_CELL_INTEGER) {
        add_integer(buffer, cell->integer);
    } else if (cell->kind == GEST_CELL_NAME) {
        gest_buffer_add(buffer, cell->name, strlen(cell->name));
    }
}

// A spreadsheet would take text that starts with one of =+-@ for a formula; an apostrophe keeps it text.
static void add_text(gest_buffer *buffer, const char *text) {
    const bool needs_quotes = text[strcspn(text, ",\"\r\n")] != '\0';
    gest_buffer_add(buffer, "\"", needs_quotes);
    gest_buffer_add(buffer, "'", text[0] != '\0' && strchr("=+-@\t\r", text[0]) != NULL);
    for (const char *quote = strchr(text, '"'); quote != NULL; quote = strchr(text, '"')) {
        gest_buffer_add(buffer, text, (size_t)(quote - text));
        gest_buffer_add(buffer, "\"\"", 2);
        text = quote + 1;
    }
    gest_buffer_add(buffer, text, strlen(text));
    gest_buffer_add(buffer, "\"", needs_quotes);
}

void gest_csv_add_row(gest_buffer *buffer, const gest_cell *cells, size_t count) {
    // Readers skip an empty line, and would lose the row.
    if (count == 1 && cells[0].kind == GEST_CELL_EMPTY) {
        gest_buffer_add(buffer, "\"\"", 2);
    }
    for (size_t index = 0; index < count; index++) {
        if (cells[index].kind == GEST_CELL_NAME) {
            add_text(buffer, cells[index].name);
        } else {
            gest_add_cell_text(buffer, &cells[index]);
        }
        char *room = gest_buffer_reserve(buffer, 1);
        if (room != NULL) {
            *room = index + 1 < count ? ',' : '\n';
            buffer->length++;
        }
    }
}
