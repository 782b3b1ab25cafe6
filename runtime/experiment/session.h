// One experiment being carried out by an executable: what all its runs share.
#ifndef GEST_SESSION_H
#define GEST_SESSION_H

#include "data/data.h"
#include "experiment/options.h"
#include "gest/internal/hybrid/run.h"
#include "io/buffer.h"

// Set by signal handlers and by a failure to write.
typedef struct {
    volatile int interrupt; // runs come back to their caller as soon as they can
    volatile int stop;      // and are not continued
} gest_flags;

typedef struct {
    gest_effort nonstiff;
    gest_effort stiff;
    uint64_t method_switches;
    uint64_t events;
    uint64_t runs;
    gest_slides slides;
} gest_work;

typedef struct {
    uint64_t count;
    const gest_cell *pinned; // by --set
    gest_clock steps;        // of a range
} gest_axis;

typedef struct gest_session {
    const gest_model *model;
    const gest_options *options;
    const char *command;
    gest_flags *flags;

    gest_setting *settings; // from the command line, then those of a fit
    size_t setting_count;
    size_t setting_capacity;
    gest_table *tables;
    gest_data *table_data;
    gest_data *observations; // for each comparison

    gest_axis *axes; // of the sweep
    uint64_t point_count;
    uint64_t replications;
    bool replicates;
    size_t key_count;
    uint64_t seed;

    struct gest_results *results;
    gest_work work;
    unsigned thread_count;
    const char *lane_obstacle;          // NULL if the runs go in lanes
    struct gest_checkpoint *checkpoint; // to resume from

    double started_at;
    bool shows_progress;
    double progress_shown_at; // in seconds from the start
} gest_session;

static inline uint64_t gest_count_runs(const gest_session *session) {
    return session->point_count * session->replications;
}

// Carries out one experiment as the options say.
gest_exit_status gest_conduct(const gest_model *model, const gest_options *options, const char *command,
                              gest_flags *flags);

// settings.c
bool gest_read_settings(gest_session *session);
bool gest_add_setting(gest_session *session, gest_setting setting);

// inputs.c: the tables and observations from data files.
bool gest_read_inputs(gest_session *session);
void gest_free_inputs(gest_session *session);

// points.c
bool gest_plan_points(gest_session *session);
// Fills one setting for each sweep, and the key cells, of the run with this number.
void gest_describe_run(const gest_session *session, uint64_t number, gest_setting *settings, gest_cell *keys);
// "k = 2, replication 3"
void gest_add_keys_text(const gest_session *session, gest_buffer *text, const gest_cell *keys);

// messages.c
// "FILE:LINE:COLUMN: error: "
void gest_add_place(const gest_session *session, gest_buffer *text, gest_site_id site, const char *severity);
void gest_add_failure(const gest_session *session, gest_buffer *text, const gest_run *run);
void gest_add_warmup_warning(const gest_session *session, gest_buffer *text, const gest_run *run);
void gest_print_stats(const gest_session *session, double seconds);
void gest_add_method_text(const gest_model *model, gest_buffer *text);

// batch.c: makes all the runs, on as many threads as it may. Returns false if it cannot start.
bool gest_make_runs(gest_session *session);

// sensitivity.c
bool gest_find_sensitivities(gest_session *session);

void gest_add_work(gest_work *total, const gest_work *more);
double gest_seconds(void);

#endif
