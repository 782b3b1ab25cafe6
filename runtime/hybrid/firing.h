// Fires one rule: logs it, runs its body, and deals with firings that pile up.
#ifndef GEST_FIRING_H
#define GEST_FIRING_H

#include "gest/internal/hybrid/run.h"

struct gest_rule_book {
    gest_cadence *cadences; // of each element of each rule
    size_t *first_cadences; // of each rule
    size_t element_count;
    bool *has_arrivals; // at the level of each rule

    // The states after the latest firing of a rule with `in the limit`, to extrapolate from.
    const gest_cadence *remembered;
    double *remembered_state;
    double last_limit;

    const gest_rule *last_rule;
    size_t last_element;
    const gest_task *last_task; // if it came after the last rule
};

void gest_rule_book_create(gest_run *run);
void gest_rule_book_destroy(gest_run *run);
void gest_rule_book_reset(gest_run *run);

// Whether any element of a crossing rule has reached its level since this was last asked.
static inline bool gest_take_arrivals(gest_run *run, const gest_rule *rule) {
    bool *has_arrivals = &run->rule_book->has_arrivals[rule - run->model->rules];
    const bool had_arrivals = *has_arrivals;
    *has_arrivals = false;
    return had_arrivals;
}

void gest_fire(gest_run *run, const gest_rule *rule, size_t element);

void gest_log_event(gest_run *run, const char *shape, size_t element);
// Takes note that an event has happened or a process has made a step.
void gest_note_task(gest_run *run, const gest_task *task);

// For a guard that fires a rule.
const gest_rule *gest_rule_of(const gest_run *run, const gest_guard *guard);
// Its rebound was too small to see, so the rule's events have accumulated here.
void gest_fire_limit_of(gest_run *run, const gest_guard *guard);

_Noreturn void gest_fail_cascade(gest_run *run, size_t rounds);

#endif
