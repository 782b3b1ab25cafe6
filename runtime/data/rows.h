// Walks the rows below a data file's header. It passes over empty rows, comments, a row of units and closing
// notes, and refuses rows whose cells may not line up with the header.
#ifndef GEST_DATA_ROWS_H
#define GEST_DATA_ROWS_H

#include "data/header.h"

typedef struct {
    gest_fields start;
    gest_span time; // empty if the row is too short
    gest_span value;
} gest_data_row;

typedef struct {
    const gest_data_header *header;
    const char *const *names;
    gest_fields fields;
    bool is_past_units;
    bool has_failed;
} gest_data_rows;

// `names` is the request's.
gest_data_rows gest_data_rows_start(const gest_data_header *header, const char *const *names);

// Returns false at the end, and also after filling in the fault and setting `has_failed`.
bool gest_data_next_row(gest_data_rows *rows, gest_data_row *row, gest_data_fault *fault);

#endif
