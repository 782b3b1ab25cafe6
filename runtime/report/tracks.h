// What is kept of the trajectory table: for some columns, curves of some runs and ensembles of the
// replications at some points of the sweep.
#ifndef GEST_REPORT_TRACKS_H
#define GEST_REPORT_TRACKS_H

#include "report/ensemble.h"
#include "report/keys.h"
#include "report/overlay.h"
#include "report/report.h"
#include "report/selection.h"

enum {
    GEST_TRACK_LIMIT = 96,
    GEST_TRACK_RUNS = 32,
    GEST_TRACK_POINTS = 8,
};

typedef struct {
    const char *name;
    gest_chosen_column place;
    gest_domain domain; // over every run
    gest_trace *trace;  // of the current run
    gest_curve curves[GEST_TRACK_RUNS];
    gest_ensemble ensembles[GEST_TRACK_POINTS];
} gest_track;

typedef struct {
    const gest_report_facts *facts;
    gest_run_counter counter;
    gest_extent times;
    size_t column_count; // observed, whether kept or not
    size_t track_count;
    gest_track tracks[GEST_TRACK_LIMIT];

    gest_spread runs;  // that get curves
    size_t lane_count; // how many of them an enumeration shows
    size_t curve_count;
    bool is_tracing; // whether the current run is one of them
    gest_label run_labels[GEST_TRACK_RUNS];

    gest_spread points;       // that get ensembles; none without replications
    gest_spread replications; // that the ensembles sample
    size_t point_slot;        // of the current run, or GEST_UNCHOSEN
    size_t ensemble_count;
    gest_label point_labels[GEST_TRACK_POINTS];
} gest_tracks;

// Columns that have observations are kept before others. Returns NULL when memory runs out.
gest_tracks *gest_tracks_open(const gest_report_facts *facts, const gest_heading *heading,
                              const gest_overlay *overlays);
void gest_tracks_close(gest_tracks *tracks);

// Both return false when memory runs out. The last run has no curves until it is ended.
bool gest_tracks_add_row(gest_tracks *tracks, const gest_cell *row);
bool gest_tracks_end_run(gest_tracks *tracks);

// Whether the column moves in steps rather than along lines.
bool gest_track_holds(const gest_tracks *tracks, const gest_track *track);

#endif
