// The hot loop of a discrete model: ticks of one clock, for as long as nothing else asks for attention.
#ifndef GEST_TICKS_H
#define GEST_TICKS_H

#include "gest/internal/hybrid/run.h"

GEST_INLINE bool gest_stays_clear(gest_run *run, const gest_model *model, double from, double to) {
    return model->dynamics.bounds == NULL ||
           model->dynamics.bounds(run, (gest_interval){from, to + gest_slack(to)}, NULL);
}

GEST_INLINE bool gest_needs_attention(gest_run *run, const gest_model *model) {
#pragma GCC unroll 8
    for (size_t index = 0; index < model->rule_count; index++) {
        const gest_rule *rule = &model->rules[index];
        if (rule->find_ready != NULL && rule->find_ready(run, 0) < rule->count) {
            return true;
        }
    }
    return model->is_over != NULL && model->is_over(run);
}

// Makes the ticks before `horizon`. Returns true if it stopped after one whose rules are still to be tried.
GEST_INLINE bool gest_repeat_ticks(gest_run *run, const gest_model *model, size_t index, double horizon) {
    gest_clock clock = run->timetable.clocks[index];
    double now = run->course.previous_instant;
    bool is_pending = false;
    if (!gest_stays_clear(run, model, now, clock.next) || clock.next >= horizon) {
        return false;
    }
    const volatile int *interrupt = run->setup.interrupt;
    // With the test at its head, GCC does not keep the model's states in registers through this loop.
    do {
        if (model->accumulate != NULL) {
            model->accumulate(run, clock.next - now);
        }
        now = clock.next;
        clock.passed = now;
        clock.tick += 1;
        clock.next = gest_clock_time(&clock, clock.tick);
        run->time = now;
        model->transition(run);
        is_pending = gest_needs_attention(run, model) || !gest_stays_clear(run, model, now, clock.next);
    } while (clock.next < horizon && !is_pending && *interrupt == 0);
    run->course.previous_instant = now;
    run->timetable.clocks[index] = clock;
    return is_pending;
}

#endif
