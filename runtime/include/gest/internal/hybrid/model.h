// The descriptor: everything that the compiler tells the runtime about one experiment on one model.
// It is constant, and shared by all runs. A function that a model has no use for is NULL.
#ifndef GEST_MODEL_H
#define GEST_MODEL_H

#include "gest/internal/arithmetic/table.h"
#include "gest/internal/base/cell.h"
#include "gest/internal/discrete/kernel.h"
#include "gest/internal/hybrid/implicit.h"
#include "gest/internal/hybrid/sliding.h"
#include "gest/internal/hybrid/study.h"
#include "gest/internal/random/random.h"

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

typedef enum { GEST_TRANSITION, GEST_CROSSING, GEST_TIMED, GEST_WHEN, GEST_WHENEVER } gest_rule_kind;

// A rule, or the clock of a transition. Loops and component arrays repeat it `count` times.
typedef struct {
    gest_rule_kind kind;
    gest_site_id site;
    const char *label; // NULL if it has none
    size_t count;
    size_t copies; // how many consecutive elements share one name
    size_t first;  // its first guard, clock or remembered condition
    size_t clocks; // for each element
    gest_writes writes;
    bool (*is_active)(gest_run *run, size_t element);
    size_t (*find_ready)(gest_run *run, size_t from); // the next element whose condition asks to fire
    void (*fire)(gest_run *run, size_t element);
    void (*reach_limit)(gest_run *run, size_t element);
    bool is_tracked; // `find_ready` looks only at elements that have been touched
    bool is_mutual;  // its level is between several states, so its elements may well undo each other's work
} gest_rule;

struct gest_bank;

typedef struct {
    size_t width;       // 0 if the experiment has no lanes
    const char *reason; // why not
    size_t held_count;
    size_t watch_count;
    size_t stream_count; // all the run's, if a transition draws
    void (*load)(gest_run *run, struct gest_bank *bank);
    void (*unload)(gest_run *run, struct gest_bank *bank); // a discrete model's states
    // Steps until some lanes need the scalar code, and returns a bit for each of them.
    unsigned (*advance)(struct gest_bank *bank);
} gest_lane_code;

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

    gest_problem dynamics;
    gest_lane_code lanes;

    gest_guard_survey guards;
    gest_signal_survey signals;
    gest_sliding_code sliding;
    gest_implicit_code implicit;
    bool flows; // something that matters changes between instants

    const gest_rule *rules;
    size_t rule_count;
    size_t clock_count;
    size_t condition_count;
    void (*set_clocks)(gest_run *run);
    bool clocks_vary;
    void (*transition)(gest_run *run);
    bool (*repeat_ticks)(gest_run *run, size_t clock, double horizon);

    gest_discrete_model discrete;
    gest_facilities tallies;
    const gest_stream_place *stream_places;
    size_t stream_place_count;
    bool (*repeat_events)(gest_run *run, double horizon);

    void (*settle)(gest_run *run); // may be NULL
    gest_site_id settle_site;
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
