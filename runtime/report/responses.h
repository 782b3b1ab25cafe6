// What is kept of the measures and summary tables: how some measures respond to the sweep, and how they
// scatter over the replications.
#ifndef GEST_REPORT_RESPONSES_H
#define GEST_REPORT_RESPONSES_H

#include "report/domain.h"
#include "report/report.h"
#include "report/selection.h"

enum {
    GEST_RESPONSE_LIMIT = 32,
    GEST_RESPONSE_KEYS = 16,  // further swept names are not told apart
    GEST_RESPONSE_GROUPS = 4, // more histograms than this hide each other
};

// A measure at one point of the sweep.
typedef struct {
    uint64_t point;
    double keys[GEST_RESPONSE_KEYS];
    double value; // the mean, if replicated; NaN if the runs failed
    double low;   // of the confidence interval, or NaN
    double high;
} gest_outcome;

// A measure's values in replications at one point of the sweep.
typedef struct {
    double *values;
    size_t count;
} gest_scatter;

typedef struct {
    const char *name;
    size_t column;
    gest_domain domain; // over every run
    uint64_t point_count;
    gest_outcome *outcomes;
    size_t outcome_count;
    bool has_peaks;
    gest_outcome lowest; // over every point
    gest_outcome highest;
    gest_scatter groups[GEST_RESPONSE_GROUPS];
} gest_response;

typedef struct {
    const gest_report_facts *facts;
    const gest_heading *heading; // of the measures
    uint64_t run_count;
    size_t key_count;
    gest_domain keys[GEST_RESPONSE_KEYS];
    gest_spread points;       // that get outcomes; none without a sweep
    gest_spread groups;       // the points that get scatters; none without replications
    gest_spread replications; // that are in a scatter
    gest_label group_labels[GEST_RESPONSE_GROUPS];
    size_t response_count;
    gest_response responses[GEST_RESPONSE_LIMIT];
} gest_responses;

// NULL and false say that memory ran out. Every run has a row of measures, even if it failed.
gest_responses *gest_responses_open(const gest_report_facts *facts, const gest_heading *measures);
bool gest_responses_add_measures(gest_responses *responses, const gest_cell *row);
void gest_responses_add_summary(gest_responses *responses, const gest_cell *row);
void gest_responses_close(gest_responses *responses);

// Puts the lowest and the highest outcome among those kept, which stay in the order of the sweep.
void gest_responses_keep_peaks(gest_responses *responses);

#endif
