#include "data/header.h"

#include "data/fault.h"
#include "io/names.h"

#include <stdio.h>
#include <string.h>

// Bounds the work spent on wrong delimiters. Comments and empty rows do not count.
enum { SEARCHED_ROWS = 1000 };

// A row that may be the header, under one delimiter.
typedef struct {
    gest_fields start;
    size_t width;
    size_t words;   // cells that look like names
    size_t numbers; // the other cells that are not empty
    int matches;    // how many of the two columns it names
    bool is_comment;
    bool is_above_numbers;
} candidate;

typedef enum { NO_MATCH, LOOSE_MATCH, EXACT_MATCH } match;

static match match_name(gest_span cell, const char *name) {
    if (gest_span_equals(cell, name)) {
        return EXACT_MATCH;
    }
    // NumPy and gnuplot write the header as a comment.
    const bool resembles =
        gest_span_resembles(cell, name) || (gest_span_take(&cell, "#") && gest_span_resembles(cell, name));
    return resembles ? LOOSE_MATCH : NO_MATCH;
}

static bool looks_numeric(gest_span cell) {
    return !gest_span_is_empty(cell) && strchr("0123456789+-.", *cell.at) != NULL;
}

static candidate take_candidate(gest_fields *fields, const gest_data_request *request) {
    candidate row = {.start = *fields, .is_comment = gest_fields_at_comment(fields)};
    bool has_time = false;
    bool has_value = false;
    for (gest_span cell; gest_fields_next(fields, &cell); row.width++) {
        has_time = has_time || match_name(cell, request->time_column) != NO_MATCH;
        has_value = has_value || match_name(cell, request->value_column) != NO_MATCH;
        row.numbers += looks_numeric(cell);
        row.words += !looks_numeric(cell) && !gest_span_is_empty(cell);
    }
    row.matches = has_time + has_value;
    return row;
}

// The lesser criteria choose the row whose names are listed when a column is missing.
static bool is_better(const candidate *row, const candidate *best) {
    if (row->matches != best->matches) {
        return row->matches > best->matches;
    }
    if (row->is_comment != best->is_comment) {
        return best->is_comment;
    }
    if (row->matches == 2) {
        return row->start.at != best->start.at ? row->start.at < best->start.at : row->width > best->width;
    }
    if (row->words > 0 && best->words > 0 && row->is_above_numbers != best->is_above_numbers) {
        return row->is_above_numbers;
    }
    return row->words > best->words;
}

static void keep_better(candidate *best, const candidate *row) {
    if (row->words + row->numbers > 0 && (best->width == 0 || is_better(row, best))) {
        *best = *row;
    }
}

static void search(gest_fields fields, const gest_data_request *request, candidate *best) {
    candidate above = {.width = 0};
    for (size_t count = 0; count < SEARCHED_ROWS && *fields.at != '\0' && above.matches < 2;) {
        const candidate row = take_candidate(&fields, request);
        if (row.is_comment) {
            keep_better(best, &row);
        } else if (row.words + row.numbers > 0) {
            above.is_above_numbers = row.width > 1 && row.width == above.width && row.numbers > 0;
            keep_better(best, &above);
            above = row;
            count++;
        }
    }
    keep_better(best, &above);
}

// Excel's first line "sep=;". Returns NUL if there is none.
static char declared_delimiter(const char *text) {
    text += *text == '"';
    const bool is_declared = strncmp(text, "sep=", 4) == 0 || strncmp(text, "SEP=", 4) == 0;
    return (char)(is_declared && text[4] != '\n' && text[4] != '"' ? text[4] : '\0');
}

static candidate choose_row(const char *text, const gest_data_request *request) {
    candidate best = {.width = 0};
    gest_fields fields = {.at = text, .line = 1};
    const char declared = declared_delimiter(text);
    if (declared != '\0') {
        gest_fields_skip_line(&fields);
    }
    const char delimiters[] = {declared, '\t', ';', ','};
    for (size_t index = 0; index < sizeof delimiters; index++) {
        fields.delimiter = delimiters[index];
        if (fields.delimiter != '\0') {
            search(fields, request, &best);
        }
    }
    return best;
}

static bool is_closer(gest_suggestion *suggestion, gest_span cell) {
    char name[GEST_NAME_SIZE];
    if (gest_span_length(cell) >= sizeof name) {
        return false;
    }
    memcpy(name, cell.at, gest_span_length(cell));
    name[gest_span_length(cell)] = '\0';
    return gest_consider(suggestion, name);
}

// Whether the cell is the name followed by a unit, as in "count (mg)".
static bool adds_unit(gest_span cell, const char *name) {
    gest_span stem = {cell.at, cell.at};
    while (stem.end < cell.end && strchr("([/", *stem.end) == NULL) {
        stem.end++;
    }
    return gest_span_resembles(stem, name);
}

static bool fail_missing(const candidate *row, const char *name, gest_data_fault *fault) {
    gest_data_list columns = {.is_full = false};
    gest_suggestion suggestion = {.typed = name};
    char help[GEST_DATA_MESSAGE_SIZE] = "";
    if (row->width == 1 && row->matches == 0) {
        strcpy(help, "separate the columns with commas, semicolons or tabs");
    } else if (row->words == 0) {
        strcpy(help, "the file seems to have no header; add a first row that names the columns");
    }
    gest_fields fields = row->start;
    for (gest_span cell; gest_fields_next(&fields, &cell);) {
        if (gest_span_is_empty(cell)) {
            continue;
        }
        gest_data_list_add(&columns, cell);
        if (is_closer(&suggestion, cell) || adds_unit(cell, name)) {
            snprintf(help, sizeof help, "did you mean %s?", gest_data_quote(cell).text);
        }
    }
    return gest_data_fail(fault, row->start.line, help, "there is no column %s; the columns are %s",
                          gest_data_quote(gest_span_of(name)).text, columns.text);
}

// An exact match wins, so that 't' and 'T' can be different columns.
static bool find_column(const candidate *row, const char *name, size_t *found, gest_data_fault *fault) {
    match best = NO_MATCH;
    size_t rival = 0;
    gest_fields fields = row->start;
    gest_span cell;
    for (size_t index = 0; gest_fields_next(&fields, &cell); index++) {
        const match quality = match_name(cell, name);
        if (quality > best) {
            best = quality;
            *found = index;
            rival = 0;
        } else if (quality == best) {
            rival = index;
        }
    }
    if (best == NO_MATCH) {
        return fail_missing(row, name, fault);
    }
    if (rival > 0) {
        return gest_data_fail(fault, row->start.line, "rename one of them",
                              "columns %zu and %zu are both named %s", *found + 1, rival + 1,
                              gest_data_quote(gest_span_of(name)).text);
    }
    return true;
}

bool gest_data_find_header(const char *text, const gest_data_request *request, gest_data_header *header,
                           gest_data_fault *fault) {
    const candidate row = choose_row(text, request);
    if (row.width == 0) {
        return gest_data_fail(fault, 0, "", "the file is empty");
    }
    *header = (gest_data_header){.body = row.start, .line = row.start.line};
    for (gest_span cell; gest_fields_next(&header->body, &cell);) {
        header->width++;
        if (!gest_span_is_empty(cell)) {
            header->named_width = header->width;
        }
    }
    return find_column(&row, request->time_column, &header->time_index, fault) &&
           find_column(&row, request->value_column, &header->value_index, fault);
}
