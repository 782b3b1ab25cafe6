// The descriptor: everything that the compiler tells the runtime about one experiment on one model.
// It is constant, and shared by all runs. A function that a model has no use for is NULL.
#ifndef GEST_MODEL_H
#define GEST_MODEL_H

#include "gest/internal/arithmetic/table.h"
#include "gest/internal/base/base.h"
#include "gest/internal/base/cell.h"
#include "gest/internal/enclosure/interval.h"
#include "gest/internal/hybrid/study.h"
#include "gest/internal/lanes/bank.h"

// A place in the source, and the name or expression that stands there.
typedef struct {
    const char *file;
    int line;
    int column;
    const char *subject;
} gest_site;

// Something that can be set, observed or measured. An array's name spells out its shape, as in
// "stage[10].x[3,3]"; gest_element_name turns that into the name of one element.
typedef struct {
    const char *name;
    size_t count;
    gest_cell_kind kind;
    const char *const *values; // an enumeration's names, ended by NULL
    gest_site_id site;
} gest_quantity;

// Whether a place, from 0, is one of an enumeration's.
static inline bool gest_is_enumerated(const gest_quantity *quantity, int64_t place) {
    int64_t count = 0;
    while (quantity->values[count] != NULL) {
        count++;
    }
    return place >= 0 && place < count;
}

// A constant is listed only so that an attempt to set it can be answered.
typedef enum { GEST_COMPILED_IN, GEST_IN_DATA, GEST_IN_STATE, GEST_IN_RESOURCES } gest_storage;

typedef struct {
    gest_quantity quantity;
    gest_storage storage;
    size_t offset; // in bytes in the data, otherwise in elements
    size_t element_size;
    bool is_parameter;
    bool lacks_default; // in a library, whose caller must set it
} gest_variable;

// A stretch of the continuous state vector.
typedef struct {
    const char *name;
    size_t count;
    gest_site_id equation; // GEST_NO_SITE if `list_equations` must say which one is in force
} gest_state;

typedef enum {
    GEST_GUARD_LESS,     // value < level
    GEST_GUARD_SIGN,     // the sign of value - level
    GEST_GUARD_FLOOR,    // the whole number below the value
    GEST_GUARD_CEIL,     // the whole number above it
    GEST_GUARD_ROUND,    // the whole number nearest to it
    GEST_GUARD_KNOTS,    // the piece of a table that holds the value
    GEST_GUARD_DELAY,    // the smooth stretch of a history that holds value - level
    GEST_GUARD_RISING,   // the trigger of a `rises to` rule
    GEST_GUARD_FALLING,  // of a `falls to` rule
    GEST_GUARD_CROSSING, // of a `crosses` rule
} gest_guard_kind;

// The guards that one expression gives rise to: one for each turn of the loops around it.
typedef struct {
    gest_guard_kind kind;
    gest_site_id site;
    size_t count;
    bool varies;  // between instants
    bool steers;  // a change of branch changes a derivative
    bool fires;   // it is the level of a rule, or a comparison in the condition of a `when`
    bool is_mark; // it is on the flank of a smooth pulse in time, and no step may pass it
    size_t owner; // that rule, the table, or the first history
} gest_guard_family;

typedef enum {
    GEST_SIGNAL_INTEGRAL,
    GEST_SIGNAL_MAXIMUM,
    GEST_SIGNAL_MINIMUM,
    GEST_SIGNAL_HISTORY
} gest_signal_kind;

// Expressions whose course through time is summarised or remembered.
typedef struct {
    gest_signal_kind kind;
    gest_site_id site;
    size_t count;
    bool varies;       // between instants
    bool lag_varies;   // a history's lag changes between instants
    bool lag_may_grow; // so nothing of the history may be forgotten
} gest_signal_family;

typedef enum { GEST_TRANSITION, GEST_CROSSING, GEST_TIMED, GEST_WHEN, GEST_WHENEVER } gest_trigger;

// A rule, or the clock of a transition. Loops and component arrays repeat it `count` times.
typedef struct {
    gest_trigger trigger;
    gest_site_id site;
    const char *label; // NULL if it has none
    size_t count;
    size_t copies; // how many consecutive elements share one name
    size_t first;  // its first guard, clock or remembered condition
    size_t clocks; // for each element
    bool disturbs; // it may change a continuous state or a derivative
    bool switches; // it may change which submodel is active
    bool (*is_active)(gest_run *run, size_t element);
    size_t (*find_ready)(gest_run *run, size_t from); // the next element whose condition asks to fire
    void (*fire)(gest_run *run, size_t element);
    void (*reach_limit)(gest_run *run, size_t element);
    bool is_tracked; // `find_ready` looks only at elements that have been touched
} gest_rule;

typedef struct gest_activity gest_activity;

// An event or a process.
typedef struct {
    const char *name;
    size_t count; // of components
    gest_site_id site;
    bool is_process;
    bool disturbs;
    bool switches;
    size_t frame_size;
    void (*perform)(gest_run *run, gest_activity *self);
    const gest_site_id *pauses; // the statements at which a process can wait
    size_t pause_count;
} gest_task;

// One `wait until` statement.
typedef struct {
    gest_site_id site;
    size_t task;
    bool flows;
    bool reads_resources;
    bool reads_locals;
    const gest_guard_family *guards; // of each process that waits there
    size_t guard_family_count;
    size_t first_room; // the statement's own number, unless each component has a room
    size_t room_count;
} gest_wait_place;

// A queue, a resource or a tally, or an array of them.
typedef struct {
    const char *name;
    size_t count;
    size_t item_size;
    bool is_ordered; // a queue with a key, or a tally with quantiles
} gest_facility;

typedef struct {
    const gest_facility *items;
    size_t count;
} gest_facilities;

static inline size_t gest_facility_count(const gest_facilities *facilities) {
    size_t count = 0;
    for (size_t index = 0; index < facilities->count; index++) {
        count += facilities->items[index].count;
    }
    return count;
}

// One place that draws, with a stream for each component.
typedef struct {
    uint64_t key;
    size_t count;
} gest_stream_place;

typedef struct gest_method gest_method;
typedef struct gest_jacobian gest_jacobian;

typedef enum { GEST_STEPPED, GEST_SUSPECT, GEST_REJECTED } gest_progress;

// A method, with its hot loop instantiated for this model.
typedef struct {
    const gest_method *method;
    gest_progress (*advance)(gest_run *run);
} gest_stepper;

typedef void gest_derivative(gest_run *run, double time, const double *state, double *rate);
typedef bool gest_bounds(gest_run *run, gest_interval time, const gest_interval *state);

// One list of expressions, evaluated at a point or as series over the run's current window.
typedef struct {
    void (*sample)(gest_run *run, double time, const double *state);
    void (*expand)(gest_run *run);
} gest_survey;

typedef struct {
    size_t size;
    const gest_state *states;
    size_t state_count;
    bool packs;        // only the states of active submodels are handed to the solver
    size_t term_count; // the named expressions that the Jacobian passes through
    gest_derivative *derivative;
    void (*jacobian)(gest_run *run, double time, const double *state, gest_jacobian *jacobian);
    void (*list_equations)(gest_run *run);
    void (*check_terms)(gest_run *run, double time, const double *state);
    gest_stepper nonstiff;
    gest_stepper stiff; // with both, the solver chooses as it goes
    double relative_tolerance;
    double absolute_tolerance;
    double fixed_step;
} gest_dynamics;

typedef struct {
    const gest_quantity *columns;
    size_t column_count;
    void (*read)(gest_run *run, gest_cell *cells);
} gest_readout;

typedef struct gest_model {
    const char *name; // the experiment's
    const char *model_name;
    uint64_t identity; // for checkpoints: of the source's words, and of how a run is stored
    uint64_t layout;
    const gest_site *sites;
    size_t data_size; // parameters and discrete states
    size_t work_size; // scratch

    const gest_variable *variables;
    size_t variable_count;
    const gest_table *tables;
    size_t table_count;
    void (*initialise)(gest_run *run);
    void (*open)(gest_run *run); // the `initial` blocks

    gest_dynamics dynamics;
    gest_lane_code lanes;

    const gest_guard_family *guards;
    size_t guard_family_count;
    gest_survey guard_survey;
    gest_bounds *guard_bounds;
    const gest_signal_family *signals;
    size_t signal_family_count;
    gest_survey signal_survey;
    bool flows; // something that matters changes between instants

    const gest_rule *rules;
    size_t rule_count;
    size_t clock_count;
    size_t condition_count;
    void (*set_clocks)(gest_run *run);
    bool clocks_vary;
    void (*transition)(gest_run *run);
    bool (*repeat_ticks)(gest_run *run, size_t clock, double horizon);

    const gest_task *tasks;
    size_t task_count;
    const gest_wait_place *waits;
    size_t wait_count;
    gest_facilities queues;
    gest_facilities resources;
    gest_facilities tallies;
    const gest_stream_place *stream_places;
    size_t stream_place_count;
    bool (*repeat_events)(gest_run *run, double horizon);

    gest_site_id run_site;
    void (*plan)(gest_run *run); // sets the span of the run and the times of observation
    bool (*is_over)(gest_run *run);
    bool can_stop;
    void (*accumulate)(gest_run *run, double span);
    void (*reset_statistics)(gest_run *run);

    gest_readout observed;
    size_t observation_clock_count;
    bool observes_steps;
    bool observes_events;
    gest_readout measures;
    gest_readout expected; // for each `expect` its condition, then the two sides if it is a comparison
    gest_readout compared;
    gest_study study;
} gest_model;

#endif
