// One self-contained HTML page of an experiment's results. Rows stream in, in the order of the runs, and
// memory and the page's size are bounded however many there are.
#ifndef GEST_REPORT_H
#define GEST_REPORT_H

#include "data/data.h"
#include "gest/internal/base/cell.h"
#include "gest/internal/hybrid/study.h"
#include "io/tables.h"

#include <stdio.h>

// What is needed to reproduce the results. Everything it points at outlives the report.
typedef struct {
    const char *experiment;
    const char *model;
    const char *version;
    const char *command; // as it could be typed again
    const char *method;  // the solver and its tolerances, or NULL if nothing is integrated
    bool uses_seed;
    uint64_t seed;
    uint64_t point_count;  // of the sweep; 1 without one
    uint64_t replications; // at each point; 1 without `replicate`
    const gest_source *sources;
    size_t source_count;
} gest_report_facts;

typedef struct gest_report gest_report;

// Returns NULL when memory runs out.
gest_report *gest_report_open(const gest_report_facts *facts);
void gest_report_close(gest_report *report);

// A table is begun before its rows; those that are never begun are absent. The heading outlives the report.
// Rows of different tables may alternate. A cell's name is valid only during the call.
void gest_report_begin_table(gest_report *report, gest_table_kind table, const gest_heading *heading);
void gest_report_add_row(gest_report *report, gest_table_kind table, const gest_cell *row);

// Observations to lay over the trajectory's column of that name. `names` is as in gest_data_request.
void gest_report_add_observations(gest_report *report, const char *column, const gest_data *data,
                                  const char *const *names);

// A failure or a warning that the reader should see.
void gest_report_add_note(gest_report *report, const char *text);

// Returns false if memory ran out on the way. Write errors are left in the stream.
bool gest_report_write(gest_report *report, FILE *stream);

#endif
