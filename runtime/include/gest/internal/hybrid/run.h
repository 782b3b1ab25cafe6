// A run: all that changes while one experiment is carried out once. Runs share nothing but their
// descriptor, so each thread may have its own. No function here exits: a run that fails says why.
#ifndef GEST_RUN_H
#define GEST_RUN_H

#include "gest/internal/hybrid/model.h"
#include "gest/internal/stats/tally.h"

enum { GEST_DEFAULT_MEMORY_LIMIT = 1 << 30 };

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

// What the caller sets between gest_run_create and gest_run_start.
typedef struct {
    const gest_setting *settings;
    size_t setting_count;
    gest_setting *carried_settings; // the memory of those of a resumed run
    bool is_steered; // the caller may yet change something, so it goes on when nothing is pending
    gest_recorder recorder;
    double end_override;      // NaN for the experiment's own end, minus infinity to end at once
    const gest_table *tables; // the model's, with those from files filled in
    uint64_t seed;
    uint64_t replication;
    size_t memory_limit;           // in bytes, for what can pile up
    const volatile int *interrupt; // while it is not zero, advancing returns early
} gest_setup;

typedef enum {
    GEST_AT_START,
    GEST_PLANNED,      // by a clock, a booking or the end
    GEST_LOCATED,      // a guard has left its band
    GEST_FROM_OUTSIDE, // the caller has changed something
} gest_cause;

// What is known of the instant being worked through.
typedef struct {
    gest_cause cause;
    const gest_guard *crosser; // the guard that was located, if a lane has found it to cross alone
    double uncertainty;        // of the time, from rounding
    gest_findings findings;    // those that are still to be answered
    const double *tangent;     // rates along which series are taken, in place of the solver's step
    bool is_past_transitions;  // they have had their turn
    bool has_ticked;
    bool has_fired;
    bool is_over;  // the run's `until` has held
    bool flows_on; // time has left it. A point at which unknowns have no solution is then only a trial
} gest_instant;

// What the instants so far have made of the run.
typedef struct {
    double previous_instant;
    double last_event;
    double warmup;    // when it ends; infinite once it is over
    bool is_settling; // before the run proper: no rule fires, and the model's time stands still
    bool is_stopping;
    bool is_finished;
    bool has_warned_of_remnant;
} gest_course;

typedef struct {
    gest_clock *clocks; // the rules', then the observations'
    double next_tick;
} gest_timetable;

typedef struct {
    bool *conditions;            // whether each `when` has fired since its condition became true
    struct gest_bitset *touched; // for each rule that is tracked, the elements to test again
    gest_gaps *gaps;             // of each element of each rule
    size_t *first_gaps;          // of each rule
    size_t element_count;
    uint64_t event_count;

    // The states after the latest firing of a rule with `in the limit`, to extrapolate from.
    const gest_gaps *remembered;
    double *remembered_state;
    double last_limit;

    double last_push; // when anything last wrote to the flow or the submodels
    bool may_rebound; // a trigger whose rule has moved the flow may still be on its level
    double *rates;    // room for two sets, before a change and after it

    // Whom to blame for an instant without end.
    const gest_rule *last_rule;
    size_t last_element;
    const gest_task *last_task; // if it came after the last rule
} gest_rule_book;

// What shows a run to be getting nowhere.
typedef struct {
    int64_t turns; // of loops of statements
    double turns_counted_from;
    double reviewed_time;
    uint64_t reviewed_events;
} gest_headway;

typedef struct {
    double next;
    double last;
    gest_cell *row;
    gest_cell *row_before; // the instant
    size_t row_width;
    gest_cell *trial_cells; // for hybrid/remnants.c
} gest_observer;

// Advancing can return wherever lanes could take over.
typedef struct {
    bool is_wanted;
    bool is_offered;
    double limit; // up to which they may go
    size_t clock; // whose ticks they are to make, in a discrete model
} gest_handover;

// Each member is owned by the module named beside it.
struct gest_run {
    const gest_model *model;
    gest_setup setup; // the caller

    // The model's values, which its generated code reads and writes.
    double time;              // hybrid/flow.c
    gest_span span;           // hybrid/run.c
    double *state;            // hybrid/variables.c: the continuous states at `time`,
    void *data;               // the parameters and discrete states,
    void *work;               // scratch,
    bool has_sorted_settings; // and whether the settings can be searched by halves

    // The parts, which do not know the run.
    gest_context context; // base/
    gest_solver solver;   // ode/
    gest_signals signals; // signals/
    gest_guards guards;   // guards/
    gest_kernel kernel;   // discrete/
    gest_random random;   // random/
    gest_tallies tallies; // stats/

    // What ties them together.
    gest_instant instant;           // hybrid/instant.c
    gest_course course;             // hybrid/instant.c
    gest_timetable timetable;       // hybrid/timetable.c
    gest_rule_book rules;           // hybrid/rules.c
    gest_headway headway;           // hybrid/headway.c
    gest_observer observer;         // hybrid/observe.c
    gest_handover handover;         // lanes/handover.c
    gest_sliding sliding;           // sliding/
    struct gest_implicit *implicit; // implicit/
};

// Returns NULL when memory runs out.
gest_run *gest_run_create(const gest_model *model);
void gest_run_destroy(gest_run *run);

static inline bool gest_has_failed(const gest_run *run) {
    return run->context.failure.has_failed;
}

// Each returns false if the run has failed; its context then says why.
// Starting sets the initial values and works through the first instant. A run may be started again.
bool gest_run_start(gest_run *run);
// The first half of starting: it gives the variables their initial values, and nothing happens yet.
bool gest_run_prepare(gest_run *run);
// Advances to `time` or to the run's end, whichever comes first.
bool gest_run_advance(gest_run *run, double time);
bool gest_run_read(gest_run *run, const gest_readout *readout, gest_cell *cells);
// Does anything else that may fail, unless the run has failed already.
bool gest_run_attempt(gest_run *run, void (*action)(gest_run *run, void *argument), void *argument);

gest_cell gest_run_get(const gest_run *run, size_t variable, size_t element);

// Between two advances, variables can be changed as a rule would: begin, put each, and take the changes.
bool gest_run_begin_changes(gest_run *run);
void gest_run_put(gest_run *run, size_t variable, size_t element, gest_cell value);
bool gest_run_take_changes(gest_run *run);

// How many cells a readout fills.
size_t gest_readout_width(const gest_readout *readout);

#endif
