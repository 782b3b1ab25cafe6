#include "data/rows.h"

#include "data/cells.h"
#include "data/fault.h"

// Bounds the look ahead, so that reading stays linear.
enum { LONGEST_FOOTER = 100 };

typedef struct {
    gest_data_row row;
    gest_span first;
    size_t width;
    size_t filled_count;
    bool overflows;
} split_row;

static bool is_surplus(const gest_data_header *header, size_t index, gest_span cell) {
    if (index >= header->width) {
        return true;
    }
    // A column without a name may hold remarks, but digits there may be the rest of a number such as 1,5.
    return index >= header->named_width && header->body.delimiter == ',' && gest_span_starts_with_digit(cell);
}

static split_row split(gest_fields *fields, const gest_data_header *header) {
    const gest_span nothing = {fields->at, fields->at};
    split_row result = {.row = {*fields, nothing, nothing}};
    for (gest_span cell; gest_fields_next(fields, &cell); result.width++) {
        if (result.width == 0) {
            result.first = cell;
        }
        if (result.width == header->time_index) {
            result.row.time = cell;
        }
        if (result.width == header->value_index) {
            result.row.value = cell;
        }
        if (!gest_span_is_empty(cell)) {
            result.filled_count++;
            result.overflows = result.overflows || is_surplus(header, result.width, cell);
        }
    }
    return result;
}

// Spreadsheets write errors such as #N/A, and ##### for a value that does not fit.
static bool is_spreadsheet_error(const split_row *line) {
    static const char *const errors[] = {"#N/A",   "#NV",    "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NAME?", "#NULL!", "#NUM!",   NULL};
    gest_span rest = line->first;
    while (gest_span_take(&rest, "#")) {
    }
    const bool is_too_wide = gest_span_is_empty(rest) && gest_span_length(line->first) > 2;
    return line->filled_count > 1 && (is_too_wide || gest_span_resembles_any(line->first, errors));
}

// "#12,0,5" is a row that is commented out, or one whose label is #12.
static bool may_be_labelled(const gest_data_header *header, const split_row *line) {
    gest_span label = line->first;
    return header->time_index > 0 && header->value_index > 0 && gest_span_has_digit(line->row.time) &&
           gest_span_take(&label, "#") && !gest_span_take_space(&label);
}

static bool has_value(const gest_data_rows *rows, const split_row *line) {
    size_t place = 0;
    return gest_data_is_number(line->row.value) ||
           (rows->names != NULL && gest_data_find_name(line->row.value, rows->names, &place));
}

static bool is_units(const gest_data_rows *rows, const split_row *line) {
    return !gest_span_has_digit(line->row.time) && !has_value(rows, line);
}

static bool is_note(const gest_data_rows *rows, const split_row *line) {
    if (line->filled_count != 1) {
        return false;
    }
    gest_span text = line->first;
    gest_span_take(&text, "-");
    return !gest_span_starts_with_digit(text) && !gest_data_is_missing(line->first) && !has_value(rows, line);
}

static bool only_notes_follow(const gest_data_rows *rows) {
    gest_fields fields = rows->fields;
    for (int count = 0; count < LONGEST_FOOTER && *fields.at != '\0'; count++) {
        const bool is_comment = gest_fields_at_comment(&fields);
        const split_row line = split(&fields, rows->header);
        if (line.filled_count > 0 && !is_comment && !is_note(rows, &line)) {
            return false;
        }
    }
    return *fields.at == '\0';
}

static bool is_passed_over(gest_data_rows *rows, const split_row *line) {
    if (gest_span_is_empty(line->row.time) && gest_span_is_empty(line->row.value)) {
        return !line->overflows;
    }
    const bool is_first = !rows->is_past_units;
    rows->is_past_units = true;
    return (is_first && is_units(rows, line)) || (is_note(rows, line) && only_notes_follow(rows));
}

static bool fail_overflow(gest_data_rows *rows, const split_row *line, gest_data_fault *fault) {
    const char *help = rows->fields.delimiter == ','
                           ? "put quotes around a cell that holds a comma, or save the file with semicolons"
                           : "give every column a name in the header";
    rows->has_failed = true;
    return gest_data_fail(fault, line->row.start.line, help,
                          "this row has %zu cells, but the header names %zu", line->width,
                          rows->header->named_width);
}

static bool fail_label(gest_data_rows *rows, const split_row *line, gest_data_fault *fault) {
    rows->has_failed = true;
    return gest_data_fail(
        fault, line->row.start.line, "put a space after the '#' of a comment, or quotes around a label",
        "%s is ambiguous: it may start a comment or label a row", gest_data_quote(line->first).text);
}

gest_data_rows gest_data_rows_start(const gest_data_header *header, const char *const *names) {
    return (gest_data_rows){.header = header, .names = names, .fields = header->body};
}

bool gest_data_next_row(gest_data_rows *rows, gest_data_row *row, gest_data_fault *fault) {
    while (*rows->fields.at != '\0') {
        const split_row line = split(&rows->fields, rows->header);
        if (gest_fields_at_comment(&line.row.start) && !is_spreadsheet_error(&line)) {
            if (may_be_labelled(rows->header, &line)) {
                return fail_label(rows, &line, fault);
            }
        } else if (!is_passed_over(rows, &line)) {
            *row = line.row;
            return !line.overflows || fail_overflow(rows, &line, fault);
        }
    }
    return false;
}
