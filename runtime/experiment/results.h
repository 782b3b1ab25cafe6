// Where the tables go: standard output, the files of --out, the report and the summary.
#ifndef GEST_RESULTS_H
#define GEST_RESULTS_H

#include "experiment/parcel.h"
#include "experiment/session.h"

#include <stdio.h>

typedef struct {
    gest_heading heading;
    char **names;
    bool is_printed; // on standard output
    FILE *file;
    // In which forms runs must supply its rows. A table that needs neither costs nothing.
    bool needs_csv;
    bool needs_cells;
} gest_outlet;

typedef struct gest_results {
    gest_session *session;
    gest_outlet outlets[GEST_TABLE_COUNT];
    struct gest_screen *screen;
    struct gest_report *report;
    struct gest_summary *summary;
    gest_buffer method_text;
    gest_cell *row;
    int write_error;      // an errno
    bool has_lost_reader; // of standard output

    uint64_t failures;
    uint64_t warnings;
    uint64_t unmet;
    uint64_t explanations;
    gest_buffer explained_by;
} gest_results;

// Says what is wrong and returns a status other than GEST_EXIT_DONE if the tables cannot be had.
gest_exit_status gest_open_results(gest_session *session);
// Returns false, after saying why, if anything could not be written.
bool gest_close_results(gest_session *session);

static inline bool gest_is_wanted(const gest_results *results, gest_table_kind table) {
    return results->outlets[table].needs_csv || results->outlets[table].needs_cells;
}

// Packs a row in the forms that its table needs.
void gest_pack_row(const gest_results *results, gest_parcel *parcel, gest_table_kind table,
                   const gest_cell *cells);

// These are for one thread at a time.
void gest_deliver(gest_results *results, const gest_buffer *parcel);
void gest_deliver_row(gest_results *results, gest_table_kind table, const gest_cell *cells);
void gest_deliver_text(gest_results *results, gest_record_kind kind, const char *text);

// headings.c
bool gest_table_applies(const gest_session *session, gest_table_kind table);
// The table to print, or GEST_TABLE_COUNT after saying why the one asked for cannot be had.
gest_table_kind gest_choose_table(const gest_session *session);
bool gest_make_heading(const gest_session *session, gest_table_kind table, gest_outlet *outlet);

// summary.c
struct gest_summary *gest_summary_open(gest_results *results);
void gest_summary_add(struct gest_summary *summary, const gest_cell *row_of_measures);
// Gives out what it has of a point that an interruption cut short.
void gest_summary_close(struct gest_summary *summary);

#endif
