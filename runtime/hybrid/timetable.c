#include "hybrid/timetable.h"

#include "gest/internal/hybrid/generated.h"
#include "hybrid/rules.h"

static void replace(gest_run *run, gest_clock *clock, gest_clock successor) {
    const bool has_fired_now = clock->is_set && clock->passed == run->time;
    successor.passed = clock->is_set ? clock->passed : -INFINITY;
    *clock = successor;
    (has_fired_now ? gest_clock_pass : gest_clock_catch_up)(clock, run->time);
}

static void check_time(gest_run *run, double time, gest_site_id site) {
    if (isnan(time)) {
        gest_fail(&run->context, site, "the time '%s' is not a number at time " GEST_TIME_FORMAT,
                  gest_subject(&run->context, site), run->time);
    }
}

void gest_set_time(gest_run *run, size_t index, double time, gest_site_id site) {
    gest_clock *clock = &run->timetable.clocks[index];
    check_time(run, time, site);
    if (!clock->is_set || clock->from != time) {
        replace(run, clock, (gest_clock){.next = time, .from = time, .is_set = true});
    }
}

static void check_period(gest_run *run, double period, gest_site_id site) {
    if (!(period > 0 && isfinite(period))) {
        gest_fail(&run->context, site,
                  "a period must be positive and finite, but '%s' is %.6g at time " GEST_TIME_FORMAT,
                  gest_subject(&run->context, site), period, run->time);
    }
    const double latest =
        gest_larger(fabs(run->time), isfinite(run->span.end) && !run->span.can_stop ? run->span.end : 0);
    if (period <= gest_least_stride * gest_slack(latest)) {
        gest_fail(&run->context, site, "ticks %.6g apart cannot be told apart near time " GEST_TIME_FORMAT,
                  period, latest);
    }
}

// A period that changes counts from the clock's last tick.
static void set_periodic(gest_run *run, gest_clock *clock, double period, double from, double first_tick) {
    if (clock->is_set && clock->period == period && clock->from == from) {
        return;
    }
    gest_clock successor = gest_clock_periodic(period, from, first_tick);
    if (clock->is_set && clock->from == from && isfinite(clock->passed)) {
        successor = gest_clock_periodic(period, clock->passed, 1);
        successor.from = from;
    }
    replace(run, clock, successor);
}

void gest_set_period(gest_run *run, size_t clock, double period, gest_site_id site) {
    check_period(run, period, site);
    set_periodic(run, &run->timetable.clocks[clock], period, run->span.start, 1);
}

void gest_set_period_from(gest_run *run, size_t clock, double period, double from, gest_site_id site) {
    check_period(run, period, site);
    check_time(run, from, site);
    set_periodic(run, &run->timetable.clocks[clock], period, from, 0);
}

void gest_plan_ticks(gest_run *run) {
    run->timetable.next_tick = INFINITY;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->clocks > 0 && element < rule->count; element++) {
            gest_clock *clocks = &run->timetable.clocks[rule->first + element * rule->clocks];
            for (size_t j = 0; j < rule->clocks && gest_is_active(run, rule, element); j++) {
                // A transition's turn in this instant is over.
                const bool is_too_late = rule->kind == GEST_TRANSITION && run->instant.is_past_transitions;
                if (gest_is_now(run, clocks[j].next)) {
                    (is_too_late ? gest_clock_pass : gest_clock_catch_up)(&clocks[j], run->time);
                }
                run->timetable.next_tick = gest_lesser(run->timetable.next_tick, clocks[j].next);
            }
        }
    }
}

bool gest_take_tick(gest_run *run, const gest_rule *rule, size_t element) {
    gest_clock *clocks = &run->timetable.clocks[rule->first + element * rule->clocks];
    bool is_due = false;
    for (size_t j = 0; j < rule->clocks; j++) {
        if (!gest_is_now(run, clocks[j].next) || !gest_is_active(run, rule, element)) {
            continue;
        }
        gest_clock_catch_up(&clocks[j], run->time);
        if (gest_is_now(run, clocks[j].next)) {
            gest_clock_pass(&clocks[j], run->time);
            is_due = true;
        }
    }
    if (rule->kind == GEST_TRANSITION) {
        clocks->is_due = is_due;
    }
    return is_due;
}

const gest_rule *gest_single_out_transition(gest_run *run, double *horizon) {
    const gest_model *model = run->model;
    gest_clock *clocks = run->timetable.clocks;
    const gest_rule *earliest = NULL;
    for (const gest_rule *rule = model->rules; rule < model->rules + model->rule_count; rule++) {
        if (rule->clocks == 0 || (rule->count == 1 && !gest_is_active(run, rule, 0))) {
            continue;
        }
        if (rule->kind == GEST_TRANSITION && rule->count == 1 && earliest == NULL &&
            clocks[rule->first].next == run->timetable.next_tick) {
            earliest = rule;
            continue;
        }
        for (size_t clock = rule->first; clock < rule->first + rule->count * rule->clocks; clock++) {
            *horizon = gest_lesser(*horizon, clocks[clock].next);
        }
    }
    if (earliest == NULL || run->timetable.next_tick >= *horizon - gest_slack(*horizon)) {
        return NULL;
    }
    for (size_t clock = 0; clock < model->clock_count; clock++) {
        clocks[clock].is_due = clock == earliest->first;
    }
    return earliest;
}
