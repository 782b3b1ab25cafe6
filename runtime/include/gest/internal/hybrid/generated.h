// All that generated code sees, besides the methods that it instantiates.
#ifndef GEST_GENERATED_H
#define GEST_GENERATED_H

#include "gest/internal/hybrid/events.h"
#include "gest/internal/hybrid/ticks.h"
#include "gest/internal/ode/jacobian.h"

// The initial value of an element: what the run was given for it, or else the default.
double gest_initial_real(gest_run *run, size_t variable, size_t element, double fallback);
int64_t gest_initial_whole(gest_run *run, size_t variable, size_t element, int64_t fallback);
bool gest_is_given(const gest_run *run, size_t variable, size_t element);

void gest_set_start(gest_run *run, double start, gest_site_id site);
void gest_set_end(gest_run *run, double end, gest_site_id site);
void gest_set_warmup(gest_run *run, double time, gest_site_id site);

// Each sets a clock, at the start and again whenever its times may have changed.
void gest_set_time(gest_run *run, size_t index, double time, gest_site_id site);
void gest_set_period(gest_run *run, size_t clock, double period, gest_site_id site);
void gest_set_period_from(gest_run *run, size_t clock, double period, double from, gest_site_id site);

// A loop of statements takes no simulated time, so one that turns this often at one instant has no end.
enum { GEST_MOST_TURNS = 200000000 };

GEST_COLD void gest_review_turns(gest_run *run, gest_site_id site);

GEST_INLINE void gest_count_turn(gest_run *run, gest_site_id site) {
    if (GEST_UNLIKELY(++run->headway.turns > GEST_MOST_TURNS)) {
        gest_review_turns(run, site);
    }
}

GEST_INLINE double gest_start_time(const gest_run *run) {
    return run->span.start;
}

GEST_INLINE void gest_stop(gest_run *run) {
    run->course.is_stopping = true;
}

GEST_INLINE bool gest_is_due(const gest_run *run, size_t clock) {
    return run->timetable.clocks[clock].is_due;
}

// A `when` rule is ready if its condition holds and it has not fired since that became so.
GEST_INLINE bool gest_has_become(gest_run *run, size_t condition, bool holds) {
    if (GEST_UNLIKELY(run->rules.conditions[condition])) {
        run->rules.conditions[condition] = holds;
        return false;
    }
    return holds;
}

// Whether it has fired since then.
GEST_INLINE bool gest_is_spent(const gest_run *run, size_t condition) {
    return run->rules.conditions[condition];
}

// Something that a tracked rule reads has changed. An element is settled once it has been found not to be
// ready.
void gest_touch_rule(gest_rule_book *book, size_t rule);
void gest_touch_element(gest_rule_book *book, size_t rule, size_t element);
void gest_settle_element(gest_rule_book *book, size_t rule, size_t element);
// The rule's count if there is none.
int64_t gest_next_touched(const gest_rule_book *book, size_t rule, size_t from);

GEST_INLINE bool gest_is_sliding(const gest_run *run) {
    return run->sliding.is_on;
}

// Before a term that may be held is read as it is written.
GEST_INLINE void gest_hold_terms(gest_run *run) {
    if (GEST_UNLIKELY(run->sliding.is_on)) {
        gest_find_held(run);
    }
}

GEST_INLINE bool gest_is_held(const gest_run *run, size_t term) {
    return GEST_UNLIKELY(run->sliding.holds_terms) && run->sliding.is_held[term];
}

GEST_INLINE double gest_held(const gest_run *run, size_t term) {
    return run->sliding.held[term];
}

// Only its series can tell.
GEST_INLINE gest_interval gest_interval_held(GEST_UNUSED const gest_run *run, GEST_UNUSED size_t term) {
    return (gest_interval){-INFINITY, INFINITY};
}

GEST_INLINE gest_series gest_series_held(const gest_run *run, size_t term) {
    return run->sliding.held_series[term];
}

GEST_INLINE void gest_put_value(double *values, size_t number, double value) {
    values[number] = value;
}

// Brings the states to rest. The rest of the run is then to be prepared afresh.
void gest_settle_states(gest_run *run);

GEST_INLINE bool gest_is_settling(const gest_run *run) {
    return run->course.is_settling;
}

// A continuous state over the window of the probes.
gest_series gest_series_state(const gest_probes *probes, size_t state);

GEST_INLINE const gest_table *gest_table_of(const gest_run *run, size_t table) {
    return &run->setup.tables[table];
}

GEST_INLINE void gest_put_real(gest_cell *cells, size_t index, double value) {
    cells[index].kind = GEST_CELL_REAL;
    cells[index].real = value;
}

GEST_INLINE void gest_put_whole(gest_cell *cells, size_t index, int64_t value) {
    cells[index].kind = GEST_CELL_INTEGER;
    cells[index].integer = value;
}

// The `main` of a compiled file.
int gest_main(int argument_count, char **arguments, const gest_model *const *models, size_t model_count);
// The same, for one built with --mpi.
int gest_mpi_main(int argument_count, char **arguments, const gest_model *const *models, size_t model_count);

#endif
