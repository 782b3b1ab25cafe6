// A run: all that changes while one experiment is carried out once. Runs share nothing but their
// descriptor, so each thread may have its own. No function here exits: a run that fails says why.
#ifndef GEST_RUN_H
#define GEST_RUN_H

#include "gest/internal/base/clock.h"
#include "gest/internal/discrete/kernel.h"
#include "gest/internal/enclosure/series.h"
#include "gest/internal/guards/guard.h"
#include "gest/internal/hybrid/model.h"
#include "gest/internal/ode/solver.h"

enum { GEST_MESSAGE_SIZE = 1024, GEST_DEFAULT_MEMORY_LIMIT = 1 << 30 };

typedef struct {
    bool has_failed;
    gest_site_id site;
    char message[GEST_MESSAGE_SIZE];
    char help[GEST_MESSAGE_SIZE];
} gest_failure;

// A value that replaces a default when the run starts.
typedef struct {
    size_t variable;
    size_t first; // element
    size_t count;
    gest_cell value;
} gest_setting;

// Where results go as they arise. What has no function is not computed.
typedef struct {
    void *context;
    void (*add_row)(void *context, const gest_cell *time_and_values);
    void (*add_event)(void *context, double time, const char *name);
} gest_recorder;

// The stretch of time over which series are being taken.
typedef struct {
    double start;
    double end;
} gest_window;

typedef struct {
    double value; // at the last point sampled
    double total; // the integral or the extreme so far
    double scale; // the integral of its magnitude
    bool is_present;
    const gest_signal_family *family;
    struct gest_history *history;
} gest_signal;

// What is known of the instant being worked through.
typedef struct {
    bool is_first;
    bool is_located;           // a guard, not a clock, brought it about
    const gest_guard *crosser; // that guard, if a lane has found it to cross alone
    double uncertainty;        // of a located time, from rounding
    bool has_arrived;          // the transitions have had their turn
    bool has_ticked;
    bool has_fired;
    bool has_changes;     // from outside the model
    bool is_over;         // the run's `until` has held
    bool is_freezing;     // the survey decides branches, and does not only look
    bool holds_decisions; // it decides only the sides of triggers
    bool holds_delays;    // delayed values keep what they were just before the instant
    bool is_survey_stale; // a delay has moved on to another stretch, or a sign has come to rest on 0
    bool has_arrivals;    // some trigger has reached its level, and its rule has not had its turn
    bool has_passings;    // some sign guard is passing through zero
    size_t unsure_count;  // triggers that may be within rounding of their level
    int kink_order;       // the lowest derivative of the solution that may jump here
} gest_instant;

struct gest_run {
    const gest_model *model;
    double time;
    double *state; // the continuous states at `time`
    void *data;
    void *work;

    // Set these between gest_run_create and gest_run_start.
    const gest_setting *settings;
    size_t setting_count;
    bool is_steered; // its caller may yet change something, so it goes on when nothing is pending
    gest_recorder recorder;
    double end_override;      // NaN for the experiment's own end, minus infinity to end at once
    const gest_table *tables; // the model's, with those from files filled in
    uint64_t seed;
    uint64_t replication;
    size_t memory_limit; // in bytes, for what can pile up: queues, bookings, processes and histories
    const volatile int *interrupt; // while it is not zero, advancing returns early

    bool yields; // advancing returns wherever lanes could take over
    bool has_yielded;
    size_t yielded_clock;
    bool has_sorted_settings;       // many, in order and apart, so that they can be searched by halves
    gest_setting *carried_settings; // owned by a resumed run

    double start;
    double end;
    double warmup; // infinite once it is over
    double previous_instant;
    double last_event;
    bool is_stopping;
    bool is_finished;
    bool is_disturbed; // the solver must start afresh
    bool has_switched; // another submodel may be active, with other states to integrate
    gest_instant instant;
    uint64_t event_count;

    gest_solver solver;
    gest_site_id *equations; // the one in force for each continuous state

    // Guards and signals are numbered together, guards first, as the probes of a survey.
    gest_guard *guards;
    size_t guard_count;
    size_t guard_capacity;
    gest_signal *signals;
    size_t signal_count;
    bool *wanted; // the probes that the next expansion must give a series
    gest_series *series;
    size_t *probe_list;
    gest_window window;
    uint64_t survey;      // the number of the latest that froze the guards
    bool follows_signals; // some vary between instants
    bool has_marks;
    bool has_equalities;
    bool has_histories;
    bool has_varying_lags;

    gest_clock *clocks; // the rules', then the observations'
    double next_tick;
    double next_return; // of a jump, through a delay
    double next_mark;   // that a step was found to pass; of no account once it is behind
    double next_observation;
    double last_observation;
    bool *conditions; // whether each `when` has fired since its condition became true
    struct gest_rule_book *rule_book;

    gest_kernel kernel;
    gest_tally *tallies;
    size_t tally_count;
    gest_stream *streams;
    size_t stream_count;
    uint64_t stream_seed; // the seed, unless a resumed run has been given another
    size_t memory_used;
    int64_t turns; // of loops of statements
    double turns_counted_from;

    gest_cell *row;
    gest_cell *row_before;
    size_t row_width;

    gest_failure failure;
    char warning[GEST_MESSAGE_SIZE]; // whole lines
    gest_ziggurats ziggurats;
    void *escape; // the jmp_buf of the call in progress
};

// Returns NULL when memory runs out.
gest_run *gest_run_create(const gest_model *model);
void gest_run_destroy(gest_run *run);

// Each returns false if the run has failed; `failure` then says why.
// Starting sets the initial values and works through the first instant. A run may be started again.
bool gest_run_start(gest_run *run);
// The first half of starting: it gives the variables their initial values, and nothing happens yet.
bool gest_run_prepare(gest_run *run);
// Advances to `time` or to the run's end, whichever comes first.
bool gest_run_advance(gest_run *run, double time);
bool gest_run_read(gest_run *run, const gest_readout *readout, gest_cell *cells);

gest_cell gest_run_get(const gest_run *run, size_t variable, size_t element);

// Between two advances, variables can be changed as a rule would: begin, put each, and take the changes.
bool gest_run_begin_changes(gest_run *run);
void gest_run_put(gest_run *run, size_t variable, size_t element, gest_cell value);
bool gest_run_take_changes(gest_run *run);

// How many cells a readout fills.
size_t gest_readout_width(const gest_readout *readout);

#endif
