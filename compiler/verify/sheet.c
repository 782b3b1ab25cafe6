#include "verify/sheet.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

char *read_whole(const char *path) {
    struct stat status;
    const size_t size = stat(path, &status) == 0 ? (size_t)status.st_size : 0;
    char *text = allocate(size + 1);
    FILE *file = fopen(path, "rb");
    if (file != NULL) {
        text[fread(text, 1, size, file)] = '\0';
        fclose(file);
    }
    return text;
}

typedef struct {
    const char *from;
    char *to; // never ahead of `from`
} Splitter;

// Takes out the cell's quotes, and ends it. Returns the character that followed it.
static char split_cell(Splitter *splitter) {
    bool is_quoted = false;
    for (;; splitter->from++) {
        const char character = *splitter->from;
        if (character == '\0' || (!is_quoted && (character == ',' || character == '\n'))) {
            splitter->from += character != '\0';
            *splitter->to++ = '\0';
            return character;
        }
        if (character == '"' && !(is_quoted && splitter->from[1] == '"')) {
            is_quoted = !is_quoted;
        } else {
            splitter->from += character == '"';
            *splitter->to++ = character;
        }
    }
}

// Returns the number of cells, or 0 if no whole line is left.
static size_t split_row(Splitter *splitter) {
    size_t count = 0;
    char separator = ',';
    for (; separator == ','; count++) {
        separator = split_cell(splitter);
    }
    return separator == '\n' ? count : 0;
}

Sheet read_sheet(const char *path) {
    char *text = read_whole(path);
    Splitter splitter = {text, text};
    Sheet sheet = {0};
    const size_t width = split_row(&splitter);
    for (const char *name = text; sheet.names.count < width; name = next_cell(name)) {
        // An apostrophe keeps a spreadsheet from taking a name such as -x for a formula.
        PUSH(sheet.names, name + (name[0] == '\''));
    }
    for (const char *row = splitter.to; width > 0 && split_row(&splitter) == width; row = splitter.to) {
        PUSH(sheet.rows, row);
    }
    return sheet;
}

const char *cell_at(const char *row, size_t column) {
    for (; column > 0; column--) {
        row = next_cell(row);
    }
    return row;
}

double number_in(const char *cell) {
    char *end = NULL;
    const double number = strtod(cell, &end);
    return end != cell && *end == '\0' ? number : NAN;
}

size_t find_column(Sheet sheet, size_t first, const char *name) {
    const int place = find_string((Strings){sheet.names.items + first, sheet.names.count - first, 0}, name);
    assert(place >= 0);
    return first + (size_t)place;
}
