// The rows are read twice: a survey learns how each column is spelled, since the last row may be the one that
// shows it, and then the cells are converted.
#include "data/data.h"

#include "data/cells.h"
#include "data/column.h"
#include "data/fault.h"
#include "data/rows.h"
#include "io/decode.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 1 << 30 };

typedef struct {
    const char *const *names;
    gest_data_header header;
    gest_data_column times;
    gest_data_column values;
    size_t count; // of rows with a value
    gest_data_fault *fault;
} data_reader;

// A name such as 'none' is not taken for a gap.
static bool has_value(const data_reader *reader, gest_span cell) {
    size_t place = 0;
    return !gest_data_is_missing(cell) ||
           (reader->names != NULL && gest_data_find_name(cell, reader->names, &place));
}

static bool fail_name(const data_reader *reader, gest_data_cell cell) {
    gest_data_list names = {.is_full = false};
    for (const char *const *name = reader->names; *name != NULL; name++) {
        gest_data_list_add(&names, gest_span_of(*name));
    }
    return gest_data_fail(reader->fault, cell.line, "", "%s in column %s is not one of %s",
                          gest_data_quote(cell.text).text, gest_data_quote(reader->values.name).text,
                          names.text);
}

static bool survey_value(data_reader *reader, gest_data_cell cell) {
    if (reader->names == NULL) {
        return gest_data_column_survey(&reader->values, cell, reader->fault);
    }
    size_t place = 0;
    return gest_data_find_name(cell.text, reader->names, &place) || fail_name(reader, cell);
}

static bool survey_row(data_reader *reader, const gest_data_row *row) {
    const size_t line = row->start.line;
    const bool has_time = !gest_data_is_missing(row->time);
    if (has_time &&
        !gest_data_column_survey(&reader->times, (gest_data_cell){row->time, line}, reader->fault)) {
        return false;
    }
    if (!has_value(reader, row->value)) {
        return true;
    }
    if (!has_time) {
        return gest_data_fail(reader->fault, line, "fill in the time, or delete the row",
                              "the value %s has no time in column %s", gest_data_quote(row->value).text,
                              gest_data_quote(reader->times.name).text);
    }
    reader->count++;
    return survey_value(reader, (gest_data_cell){row->value, line});
}

static bool survey(data_reader *reader) {
    gest_data_rows rows = gest_data_rows_start(&reader->header, reader->names);
    for (gest_data_row row; gest_data_next_row(&rows, &row, reader->fault);) {
        if (!survey_row(reader, &row)) {
            return false;
        }
    }
    if (rows.has_failed) {
        return false;
    }
    if (reader->count == 0) {
        return gest_data_fail(reader->fault, reader->header.line, "",
                              "column %s has no values below its header",
                              gest_data_quote(reader->values.name).text);
    }
    return true;
}

// The decimal mark on which all cells of the file agree, or else -1.
static int mark_of_all_cells(const data_reader *reader) {
    bool is_needed[2] = {false, false};
    gest_data_rows rows = gest_data_rows_start(&reader->header, reader->names);
    for (gest_data_row row; gest_data_next_row(&rows, &row, reader->fault);) {
        for (gest_span cell; gest_fields_next(&row.start, &cell);) {
            double readings[2];
            if (gest_data_read_number(cell, readings)) {
                is_needed[GEST_DECIMAL_POINT] |= isnan(readings[GEST_DECIMAL_COMMA]) != 0;
                is_needed[GEST_DECIMAL_COMMA] |= isnan(readings[GEST_DECIMAL_POINT]) != 0;
            }
        }
    }
    if (is_needed[GEST_DECIMAL_POINT] == is_needed[GEST_DECIMAL_COMMA]) {
        return -1;
    }
    return is_needed[GEST_DECIMAL_POINT] ? GEST_DECIMAL_POINT : GEST_DECIMAL_COMMA;
}

// Evidence from outside a column, for one whose own numbers leave the decimal mark in doubt; -1 if none.
static int likely_mark(const data_reader *reader, const gest_data_column *column,
                       const gest_data_column *other) {
    const gest_span doubtful = column->doubtful.text;
    const char delimiter = reader->header.body.delimiter;
    if (column->holds_dates || column->doubtful.line == 0 || gest_data_column_proof(column) >= 0) {
        return -1;
    }
    if (!other->holds_dates && gest_data_column_proof(other) >= 0) {
        return gest_data_column_proof(other);
    }
    if (delimiter == ',' && memchr(doubtful.at, '.', gest_span_length(doubtful)) != NULL) {
        return GEST_DECIMAL_POINT;
    }
    // Other columns may hold labels such as 1.2, so they do not count against the delimiter's custom.
    const int mark = mark_of_all_cells(reader);
    const bool is_unusual =
        (delimiter == ';' && mark == GEST_DECIMAL_POINT) || (delimiter == ',' && mark == GEST_DECIMAL_COMMA);
    return is_unusual ? -1 : mark;
}

static bool settle(const data_reader *reader, gest_data_column *column, const gest_data_column *other) {
    return gest_data_column_settle(column, likely_mark(reader, column, other), reader->fault);
}

static bool allocate(const data_reader *reader, gest_data *data) {
    data->times = calloc(reader->count, sizeof *data->times);
    data->values = calloc(reader->count, sizeof *data->values);
    if (data->times == NULL || data->values == NULL) {
        return gest_data_fail(reader->fault, 0, "", "there is not enough memory for %zu rows", reader->count);
    }
    return true;
}

static double value_of(const data_reader *reader, gest_span cell) {
    if (reader->names == NULL) {
        return gest_data_column_value(&reader->values, cell);
    }
    size_t place = 0;
    gest_data_find_name(cell, reader->names, &place);
    return (double)place;
}

static bool fail_order(const data_reader *reader, const gest_data_row *row, const gest_data_row *previous,
                       bool is_repeated) {
    const gest_quotation time = gest_data_quote(row->time);
    const gest_quotation name = gest_data_quote(reader->times.name);
    if (is_repeated) {
        return gest_data_fail(reader->fault, row->start.line, "keep one row for each time",
                              "the time %s in column %s repeats that of line %zu", time.text, name.text,
                              previous->start.line);
    }
    return gest_data_fail(reader->fault, row->start.line, "sort the rows by time, earliest first",
                          "the time %s in column %s is out of order: it is earlier than %s on line %zu",
                          time.text, name.text, gest_data_quote(previous->time).text, previous->start.line);
}

static bool convert(const data_reader *reader, gest_data *data) {
    gest_data_rows rows = gest_data_rows_start(&reader->header, reader->names);
    gest_data_row previous = {.start = reader->header.body};
    double previous_time = -INFINITY;
    for (gest_data_row row; gest_data_next_row(&rows, &row, reader->fault);) {
        if (gest_data_is_missing(row.time)) {
            continue;
        }
        const double time = gest_data_column_value(&reader->times, row.time);
        if (time <= previous_time) {
            return fail_order(reader, &row, &previous, time == previous_time);
        }
        if (has_value(reader, row.value)) {
            data->times[data->count] = time;
            data->values[data->count] = value_of(reader, row.value);
            data->count++;
        }
        previous = row;
        previous_time = time;
    }
    return true;
}

bool gest_parse_data(const char *text, const gest_data_request *request, gest_data *data,
                     gest_data_fault *fault) {
    data_reader reader = {
        .names = request->names,
        .times = {.name = gest_span_of(request->time_column), .is_time = true},
        .values = {.name = gest_span_of(request->value_column)},
        .fault = fault,
    };
    *data = (gest_data){.count = 0};
    const bool is_read = gest_data_find_header(text, request, &reader.header, fault) && survey(&reader) &&
                         settle(&reader, &reader.times, &reader.values) &&
                         settle(&reader, &reader.values, &reader.times) && allocate(&reader, data) &&
                         convert(&reader, data);
    if (!is_read) {
        gest_data_free(data);
    }
    return is_read;
}

bool gest_read_data(const gest_data_request *request, gest_data *data, gest_data_fault *fault) {
    char *text = gest_read_text(request->path, LARGEST_FILE);
    if (text == NULL) {
        const int error = errno;
        *data = (gest_data){.count = 0};
        return gest_data_fail(fault, 0, error == EILSEQ ? "if it is a workbook, save the sheet as CSV" : "",
                              "cannot read '%s': %s", request->path, gest_read_failure(error));
    }
    const bool is_read = gest_parse_data(text, request, data, fault);
    free(text);
    return is_read;
}

void gest_data_free(gest_data *data) {
    free(data->times);
    free(data->values);
    *data = (gest_data){.count = 0};
}
