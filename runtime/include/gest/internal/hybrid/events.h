// The hot loop of an event model: instant after instant, for as long as only events, processes and
// conditional rules take part. It keeps the order of hybrid/instant.c, which does everything else.
#ifndef GEST_EVENTS_H
#define GEST_EVENTS_H

#include "gest/internal/discrete/processes.h"
#include "gest/internal/hybrid/run.h"

// Lets the `when` rules after one that is about to fire, and its own other elements, see that their
// conditions are false for now.
void gest_rearm_after(gest_run *run, const gest_rule *rule);

// Returns whether any element of a conditional rule fired.
GEST_INLINE bool gest_fire_ready(gest_run *run, const gest_rule *rule,
                                 void (*fire)(gest_run *run, const gest_rule *rule, size_t element)) {
    size_t element = rule->find_ready != NULL ? rule->find_ready(run, 0) : rule->count;
    const bool is_any_ready = element < rule->count;
    if (is_any_ready && run->model->condition_count > 0) {
        gest_rearm_after(run, rule);
    }
    while (element < rule->count) {
        if (rule->kind == GEST_WHEN) {
            run->rules.conditions[rule->first + element] = true;
        }
        fire(run, rule, element);
        // A `when` that has made itself false must be seen so, before a later element makes it true again.
        const size_t next = rule->kind == GEST_WHEN ? element : element + 1;
        element = rule->count > 1 && next < rule->count && !run->course.is_stopping
                      ? rule->find_ready(run, next)
                      : rule->count;
    }
    return is_any_ready;
}

GEST_INLINE void gest_fire_quietly(gest_run *run, const gest_rule *rule, size_t element) {
    run->rules.event_count++;
    rule->fire(run, element);
}

GEST_INLINE bool gest_answer_conditions(gest_run *run, const gest_model *model) {
#pragma GCC unroll 8
    for (size_t index = 0; index < model->rule_count; index++) {
        if (gest_fire_ready(run, &model->rules[index], gest_fire_quietly)) {
            return true;
        }
    }
    return model->discrete.wait_count > 0 && run->kernel.is_touched && gest_wake_waiter(&run->kernel) != NULL;
}

// Moves on to the earliest booking. If nothing else is due with it, returns its activity.
GEST_INLINE gest_activity *gest_begin_instant(gest_run *run, const gest_model *model) {
    gest_kernel *kernel = &run->kernel;
    const gest_booking booking = kernel->future[0];
    gest_activity *activity = gest_activity_at(kernel, booking.activity);
    if (model->accumulate != NULL) {
        model->accumulate(run, booking.time - run->course.previous_instant);
    }
    run->time = booking.time;
    run->course.previous_instant = booking.time;
    gest_drop_earliest(kernel);
    if (GEST_UNLIKELY(gest_has_turns(kernel) || activity->status == GEST_REQUESTING)) {
        gest_add_turn(kernel, activity);
        return NULL;
    }
    return activity;
}

// Returns false if the instant needs the general loop: for a timeout, a `stop`, or a cascade to be judged.
GEST_INLINE bool gest_finish_instant(gest_run *run, const gest_model *model, gest_activity *activity) {
    enum { MOST_ROUNDS = 10000 };
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (activity != NULL) {
            run->rules.event_count++;
            gest_perform(&run->kernel, &model->discrete, run, activity);
        }
        if (model->can_stop && run->course.is_stopping) {
            return false;
        }
        activity = gest_has_turns(&run->kernel) ? gest_take_turn(&run->kernel) : NULL;
        if (activity == NULL && !gest_answer_conditions(run, model)) {
            return run->kernel.present_count == 0;
        }
    }
    // The activity whose turn it is has been taken off the calendar.
    if (activity != NULL) {
        gest_add_turn(&run->kernel, activity);
    }
    return false;
}

// Works through the instants before `horizon`. Returns true if it stopped inside one.
GEST_INLINE bool gest_repeat_events(gest_run *run, const gest_model *model, double horizon) {
    // A pause lets the caller notice a run that can never end.
    enum { INSTANTS_BETWEEN_PAUSES = 1 << 20 };
    for (int instant = 0; instant < INSTANTS_BETWEEN_PAUSES && *run->setup.interrupt == 0 &&
                          gest_next_booking(&run->kernel) < horizon;
         instant++) {
        if (!gest_finish_instant(run, model, gest_begin_instant(run, model)) ||
            (model->is_over != NULL && model->is_over(run))) {
            return true;
        }
    }
    return false;
}

#endif
