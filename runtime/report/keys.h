// Tells from the keys of a table's rows where one run ends and the next begins, and what to call a run.
#ifndef GEST_REPORT_KEYS_H
#define GEST_REPORT_KEYS_H

#include "gest/internal/base/cell.h"
#include "io/label.h"
#include "io/tables.h"

// Runs that have no rows are not counted.
typedef struct {
    const gest_heading *heading;
    double *keys; // of the last row
    double time;
    uint64_t run_count;
    uint64_t point;       // of the sweep, from 0
    uint64_t replication; // from 0
} gest_run_counter;

size_t gest_key_count(const gest_heading *heading);

// Returns false when memory runs out; the counter must be freed either way.
bool gest_run_counter_init(gest_run_counter *counter, const gest_heading *heading);
void gest_run_counter_free(gest_run_counter *counter);

// Returns whether the row, which has a time after its keys, begins a run.
bool gest_run_counter_add(gest_run_counter *counter, const gest_cell *row);

// Adds "name = value" to a list of them.
void gest_append_key(gest_label *list, const char *name, const char *value);

// The first `count` keys of a row, such as "k = 2, mood = calm".
gest_label gest_keys_label(const gest_heading *heading, const gest_cell *row, size_t count);

#endif
