// The part of a descriptor that says which runs to make, and what to hold them against.
#ifndef GEST_STUDY_H
#define GEST_STUDY_H

#include "gest/internal/base/context.h"

// Elements of a variable that change from run to run.
typedef struct {
    const char *name;
    size_t variable;
    size_t first;
    size_t count;
    gest_site_id site;
} gest_knob;

typedef enum { GEST_SWEEP_LIST, GEST_SWEEP_RANGE, GEST_SWEEP_LINEAR, GEST_SWEEP_LOGARITHMIC } gest_sweep_kind;

typedef struct {
    gest_knob knob;
    gest_sweep_kind kind;
    uint64_t count;
    const double *values; // the list; otherwise the first, and then the step of a range or the last
} gest_sweep;

typedef struct {
    gest_knob knob;
    double low;
    double high;
} gest_unknown;

typedef struct {
    const char *path;          // as the modeller would write it; NULL if there is no file
    const char *absolute_path; // where it was when the model was compiled
    const char *written_path;  // relative to the source file
    const char *time_column;
    const char *value_column;
    gest_site_id site;
} gest_data_source;

typedef struct {
    gest_data_source data;
    const double *sequence; // without a file
    size_t count;
    double period;
    double tolerance; // negative if none was given
} gest_comparison;

typedef struct gest_source {
    const char *path;
    const char *text;
} gest_source;

struct gest_session;

typedef struct {
    const gest_sweep *sweeps;
    size_t sweep_count;
    uint64_t replications; // 0 if it does not replicate
    uint64_t seed;
    const gest_knob *sensitivities;
    size_t sensitivity_count;
    const gest_unknown *unknowns;
    size_t unknown_count;
    bool (*fit)(struct gest_session *session); // named here so that only a fit links its library
    const gest_comparison *comparisons;        // one for each column of the readout `compared`
    const gest_data_source *table_sources;     // one for each table
    bool has_observe;
    const gest_source *sources;
    size_t source_count;
} gest_study;

bool gest_fit(struct gest_session *session);

#endif
