#include "experiment/parcel.h"

#include "io/csv.h"

#include <string.h>

// Rows of CSV for one table run together in one record.
static void open_record(gest_parcel *parcel, gest_record_kind kind, gest_table_kind table) {
    gest_parcel_record record = {0};
    if (kind == GEST_RECORD_CSV && parcel->bytes.length > 0) {
        memcpy(&record, parcel->bytes.bytes + parcel->last, sizeof record);
        if (record.kind == kind && record.table == table) {
            return;
        }
    }
    record = (gest_parcel_record){kind, table, 0};
    parcel->last = parcel->bytes.length;
    gest_buffer_add(&parcel->bytes, &record, sizeof record);
}

static void close_record(gest_parcel *parcel) {
    if (parcel->bytes.has_failed) {
        parcel->bytes.length = 0;
        return;
    }
    const size_t length = parcel->bytes.length - parcel->last - sizeof(gest_parcel_record);
    memcpy(parcel->bytes.bytes + parcel->last + offsetof(gest_parcel_record, length), &length, sizeof length);
}

void gest_parcel_add_csv(gest_parcel *parcel, gest_table_kind table, const gest_cell *cells, size_t count) {
    open_record(parcel, GEST_RECORD_CSV, table);
    gest_csv_add_row(&parcel->bytes, cells, count);
    close_record(parcel);
}

void gest_parcel_add_cells(gest_parcel *parcel, gest_table_kind table, const gest_cell *cells, size_t count) {
    open_record(parcel, GEST_RECORD_CELLS, table);
    for (const gest_cell *cell = cells; cell < cells + count; cell++) {
        char packed[1 + sizeof cell->real] = {(char)cell->kind};
        if (cell->kind != GEST_CELL_EMPTY) {
            memcpy(packed + 1,
                   cell->kind == GEST_CELL_REAL ? (const void *)&cell->real : (const void *)&cell->integer,
                   sizeof cell->real);
        }
        gest_buffer_add(&parcel->bytes, packed, sizeof packed);
        if (cell->kind == GEST_CELL_NAME) {
            gest_buffer_add(&parcel->bytes, cell->name, strlen(cell->name) + 1);
        }
    }
    close_record(parcel);
}

void gest_parcel_add_text(gest_parcel *parcel, gest_record_kind kind, const char *text) {
    open_record(parcel, kind, GEST_TABLE_COUNT);
    gest_buffer_add(&parcel->bytes, text, strlen(text) + 1);
    close_record(parcel);
}

const char *gest_next_record(const char **at, gest_parcel_record *record) {
    const char *contents = *at + sizeof *record;
    memcpy(record, *at, sizeof *record);
    *at = contents + record->length;
    return contents;
}

void gest_unpack_cells(const char *contents, gest_cell *cells, size_t count) {
    for (gest_cell *cell = cells; cell < cells + count; cell++) {
        *cell = (gest_cell){.kind = (gest_cell_kind)*contents};
        memcpy(cell->kind == GEST_CELL_REAL ? (void *)&cell->real : (void *)&cell->integer, contents + 1,
               sizeof cell->real);
        contents += 1 + sizeof cell->real;
        if (cell->kind == GEST_CELL_NAME) {
            cell->name = contents;
            contents += strlen(contents) + 1;
        }
    }
}
