// What some runs have to say, packed as bytes without pointers. Runs fill parcels wherever they are made,
// and the parcels are delivered in the order of the runs, so output never depends on threads or ranks.
#ifndef GEST_PARCEL_H
#define GEST_PARCEL_H

#include "gest/internal/base/cell.h"
#include "io/buffer.h"
#include "io/tables.h"

typedef enum {
    GEST_RECORD_CSV,         // rows of a table, as text
    GEST_RECORD_CELLS,       // one row of a table
    GEST_RECORD_FAILURE,     // a message, of a run that failed
    GEST_RECORD_WARNING,     // a message
    GEST_RECORD_UNMET,       // a message, of an `expect` that is false
    GEST_RECORD_EXPLANATION, // the keys of a run that meets all its comparisons
} gest_record_kind;

typedef struct {
    gest_record_kind kind;
    gest_table_kind table;
    size_t length; // of what follows
} gest_parcel_record;

typedef struct {
    gest_buffer bytes;
    size_t last; // where the last record starts
} gest_parcel;

void gest_parcel_add_csv(gest_parcel *parcel, gest_table_kind table, const gest_cell *cells, size_t count);
void gest_parcel_add_cells(gest_parcel *parcel, gest_table_kind table, const gest_cell *cells, size_t count);
void gest_parcel_add_text(gest_parcel *parcel, gest_record_kind kind, const char *text);

// Reads the record at `*at` and moves past it. Returns what follows its head.
const char *gest_next_record(const char **at, gest_parcel_record *record);
// The cells' names point into the record.
void gest_unpack_cells(const char *contents, gest_cell *cells, size_t count);

#endif
