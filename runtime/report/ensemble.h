// One column over the replications of one point of a sweep. Runs differ in their times and their ends, so
// some of them are sampled on a common grid for the mean and the quantiles. The extremes are of every row.
#ifndef GEST_REPORT_ENSEMBLE_H
#define GEST_REPORT_ENSEMBLE_H

#include "report/domain.h"

#include <stddef.h>

typedef struct {
    size_t node_count; // half or more are in use
    size_t run_limit;
    bool has_started;
    double start;
    double step;           // 0 until time has moved
    gest_extent *extremes; // of the rows from each node up to the next
    double *samples;       // run_limit for each node; NaN where a run has no value
    size_t slot;           // of the current run, or GEST_UNCHOSEN
    double previous_time;
    double previous_value;
} gest_ensemble;

typedef enum {
    GEST_SLICE_MEAN,
    GEST_SLICE_LOWEST,
    GEST_SLICE_5_PERCENT,
    GEST_SLICE_25_PERCENT,
    GEST_SLICE_75_PERCENT,
    GEST_SLICE_95_PERCENT,
    GEST_SLICE_HIGHEST,
    GEST_SLICE_SIZE,
} gest_slice_statistic;

typedef struct {
    double time;
    bool follows_gap;
    double values[GEST_SLICE_SIZE]; // only the extremes are numbers where no sampled run reached
} gest_slice;

enum { GEST_ENSEMBLE_NODES = 512, GEST_ENSEMBLE_RUNS = 1000 }; // the most of each

// Returns false when memory runs out; the ensemble must be freed either way.
bool gest_ensemble_init(gest_ensemble *ensemble, size_t node_count, size_t run_limit);
void gest_ensemble_free(gest_ensemble *ensemble);

// `slot` is below the run limit, or GEST_UNCHOSEN for a run that counts only towards the extremes.
void gest_ensemble_begin_run(gest_ensemble *ensemble, size_t slot);

// `holds` says that the previous value lasted until now; otherwise it changed evenly. NaN is a gap.
void gest_ensemble_add(gest_ensemble *ensemble, double time, double value, bool holds);

// Returns how many slices there are.
size_t gest_ensemble_slices(const gest_ensemble *ensemble, gest_slice slices[GEST_ENSEMBLE_NODES]);

#endif
