#include "hybrid/instant.h"

#include "discrete/kernel.h"
#include "gest/internal/hybrid/events.h"
#include "hybrid/firing.h"
#include "hybrid/guards.h"
#include "hybrid/observe.h"
#include "stats/signals.h"
#include "stats/tally.h"

#include <limits.h>
#include <string.h>

static bool is_active(gest_run *run, const gest_rule *rule, size_t element) {
    return rule->is_active == NULL || rule->is_active(run, element);
}

static bool is_now(const gest_run *run, double time) {
    return time <= run->time + gest_slack(run->time);
}

static bool meets_until(gest_run *run) {
    return run->model->is_over != NULL && run->model->is_over(run);
}

void gest_plan_ticks(gest_run *run) {
    run->next_tick = INFINITY;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->clocks > 0 && element < rule->count; element++) {
            gest_clock *clocks = &run->clocks[rule->first + element * rule->clocks];
            for (size_t j = 0; j < rule->clocks && is_active(run, rule, element); j++) {
                // A transition's turn in this instant is over.
                const bool is_too_late = rule->trigger == GEST_TRANSITION && run->instant.has_arrived;
                if (is_now(run, clocks[j].next)) {
                    (is_too_late ? gest_clock_pass : gest_clock_catch_up)(&clocks[j], run->time);
                }
                run->next_tick = gest_lesser(run->next_tick, clocks[j].next);
            }
        }
    }
}

// Whether one of an element's clocks is due. If so, that tick is used up.
static bool take_tick(gest_run *run, const gest_rule *rule, size_t element) {
    gest_clock *clocks = &run->clocks[rule->first + element * rule->clocks];
    bool is_due = false;
    for (size_t j = 0; j < rule->clocks; j++) {
        if (!is_now(run, clocks[j].next) || !is_active(run, rule, element)) {
            continue;
        }
        gest_clock_catch_up(&clocks[j], run->time);
        if (is_now(run, clocks[j].next)) {
            gest_clock_pass(&clocks[j], run->time);
            is_due = true;
        }
    }
    return is_due;
}

// A condition that holds as its submodel is activated counts as becoming true.
static void forget_inactive_conditions(gest_run *run) {
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->trigger == GEST_WHEN && element < rule->count; element++) {
            run->conditions[rule->first + element] &= is_active(run, rule, element);
        }
    }
}

// Brings guards and clocks up to date with values that have just been assigned.
static void take_in_changes(gest_run *run, bool may_have_switched) {
    gest_freeze(run);
    if (run->model->clocks_vary) {
        run->model->set_clocks(run);
    }
    if (may_have_switched) {
        forget_inactive_conditions(run);
    }
    if (may_have_switched || run->model->clocks_vary) {
        gest_plan_ticks(run);
    }
}

static bool make_transitions(gest_run *run) {
    bool is_any_due = false;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->trigger == GEST_TRANSITION && element < rule->count; element++) {
            const bool is_due = take_tick(run, rule, element);
            run->clocks[rule->first + element].is_due = is_due;
            is_any_due |= is_due;
            if (is_due && rule->disturbs) {
                run->is_disturbed = true;
                run->instant.kink_order = 1;
            }
        }
    }
    if (is_any_due) {
        run->model->transition(run);
    }
    return is_any_due;
}

static bool take_arrival(gest_run *run, const gest_rule *rule, size_t element) {
    gest_guard *trigger = &run->guards[rule->first + element];
    const int direction = trigger->arrival;
    trigger->arrival = 0;
    if (direction == 0 || !is_active(run, rule, element)) {
        return false;
    }
    trigger->rebound = direction;
    trigger->cadence.gap = run->time - trigger->cadence.last;
    if (trigger->cadence.count++ > 0) {
        trigger->cadence.widest_gap = gest_greater(trigger->cadence.widest_gap, trigger->cadence.gap);
    }
    trigger->cadence.last = run->time;
    return true;
}

// Gives each rule of one kind its turn, in source order. Returns whether any fired.
static bool fire_each(gest_run *run, gest_trigger trigger,
                      bool (*is_ready)(gest_run *run, const gest_rule *rule, size_t element)) {
    bool has_fired = false;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        if (rule->trigger != trigger || (trigger == GEST_CROSSING && !gest_take_arrivals(run, rule))) {
            continue;
        }
        const uint64_t earlier_events = run->event_count;
        for (size_t element = 0; element < rule->count; element++) {
            if (!run->is_stopping && is_ready(run, rule, element)) {
                gest_fire(run, rule, element);
            }
        }
        if (run->event_count != earlier_events) {
            take_in_changes(run, rule->switches);
            has_fired = true;
        }
    }
    return has_fired;
}

static bool fire_crossings(gest_run *run) {
    const bool has_arrivals = run->instant.has_arrivals;
    run->instant.has_arrivals = false;
    return has_arrivals && fire_each(run, GEST_CROSSING, take_arrival);
}

static bool fire_timed(gest_run *run) {
    if (!is_now(run, run->next_tick)) {
        return false;
    }
    run->instant.has_ticked = true;
    const bool has_fired = fire_each(run, GEST_TIMED, take_tick);
    gest_plan_ticks(run);
    return has_fired;
}

void gest_rearm_after(gest_run *run, const gest_rule *rule) {
    const gest_rule *end = run->model->rules + run->model->rule_count;
    for (const gest_rule *later = rule->count > 1 ? rule : rule + 1; later < end; later++) {
        if (later->trigger != GEST_WHEN ||
            (!later->is_tracked && memchr(&run->conditions[later->first], true, later->count) == NULL)) {
            continue;
        }
        for (size_t element = 0; element < later->count; element++) {
            element = later->find_ready(run, element);
        }
    }
}

// A condition with an `==` reads its guards, and the next element's is tested at once.
static void fire_and_freeze(gest_run *run, const gest_rule *rule, size_t element) {
    gest_fire(run, rule, element);
    if (run->has_equalities && element + 1 < rule->count) {
        gest_freeze(run);
    }
}

// Fires the first conditional rule that is ready. The elements of a repeated rule take their turn together.
static bool fire_conditional(gest_run *run) {
    for (size_t index = 0; index < run->model->rule_count; index++) {
        if (gest_fire_ready(run, &run->model->rules[index], fire_and_freeze)) {
            take_in_changes(run, run->model->rules[index].switches);
            return true;
        }
    }
    return false;
}

static bool take_in_task(gest_run *run, const gest_task *task) {
    gest_note_task(run, task);
    take_in_changes(run, task->switches);
    return true;
}

static bool perform(gest_run *run, gest_activity *activity) {
    const gest_task *task = &run->model->tasks[activity->task];
    if (!task->is_process) {
        gest_log_event(run, task->name, activity->element);
    }
    gest_perform(run, run->model, activity);
    return take_in_task(run, task);
}

static bool perform_scheduled(gest_run *run) {
    gest_activity *activity = gest_has_turns(run) ? gest_take_turn(run) : NULL;
    return activity != NULL && perform(run, activity);
}

static bool wake_waiter(gest_run *run) {
    const gest_task *task = run->kernel.is_touched ? gest_wake_waiter(run) : NULL;
    return task != NULL && take_in_task(run, task);
}

static bool expire_timeout(gest_run *run) {
    gest_activity *activity = gest_has_turns(run) ? gest_take_timeout(run) : NULL;
    if (activity == NULL) {
        return false;
    }
    activity->status = GEST_BOOKED;
    activity->was_cut_short = true;
    gest_withdraw(run, activity);
    return perform(run, activity);
}

// `x == level` holds while x passes through the level, which lasts until everything else is done.
static bool end_passings(gest_run *run) {
    if (!run->instant.has_passings) {
        return false;
    }
    run->instant.has_passings = false;
    run->instant.is_over |= meets_until(run);
    for (size_t index = 0; index < run->guard_count; index++) {
        run->guards[index].is_passing = false;
    }
    return true;
}

// A few tenths of a second's work, but always enough for a change to travel through every rule and process.
static size_t most_rounds(const gest_run *run) {
    const size_t elements = run->rule_book->element_count;
    return 1000 + 4 * elements + 16 * (size_t)run->kernel.activity_end +
           5000000 / (1 + (elements + run->guard_count) / 4);
}

void gest_open_instant(gest_run *run) {
    run->instant = (gest_instant){.uncertainty = gest_slack(run->time), .kink_order = INT_MAX};
}

static void take_in_flow(gest_run *run) {
    if (run->model->accumulate != NULL) {
        run->model->accumulate(run, run->time - run->previous_instant);
    }
    if (run->follows_signals) {
        gest_sample_signals(run);
        gest_note_extremes(run);
    }
}

static void end_warmup(gest_run *run) {
    run->warmup = INFINITY;
    gest_reset_totals(run);
    gest_tallies_reset(run);
    if (run->model->reset_statistics != NULL) {
        run->model->reset_statistics(run);
    }
}

// With one guard crossing alone the order is no matter, unless it is a sign, which passes through zero.
static bool needs_triggers_first(const gest_instant *instant) {
    return instant->is_located && !instant->has_fired &&
           (instant->crosser == NULL || instant->crosser->family->kind == GEST_GUARD_SIGN);
}

void gest_arrive(gest_run *run) {
    if (!run->instant.is_first) {
        take_in_flow(run);
    }
    if (is_now(run, run->warmup)) {
        end_warmup(run);
    }
    run->previous_instant = run->time;
    if (needs_triggers_first(&run->instant)) {
        gest_freeze_triggers(run);
    }
    run->instant.holds_delays = true;
    gest_freeze(run);
    run->instant.holds_delays = false;
    if (run->instant.is_first) {
        if (run->has_histories) {
            gest_sample_signals(run);
            gest_mark_histories(run);
        }
        gest_plan_ticks(run);
    }
    gest_observe_before_instant(run);
    run->instant.has_ticked =
        is_now(run, run->next_tick) && run->model->transition != NULL && make_transitions(run);
}

// The order within an instant. Whatever happens starts the list again.
static bool do_next_thing(gest_run *run) {
    return fire_crossings(run) || fire_timed(run) || perform_scheduled(run) || fire_conditional(run) ||
           wake_waiter(run) || expire_timeout(run) || end_passings(run);
}

static void fire_until_quiet(gest_run *run) {
    enum { FEW_ROUNDS = 1000 };
    for (size_t rounds = 0; !run->is_stopping && do_next_thing(run); rounds++) {
        if (rounds > FEW_ROUNDS && rounds > most_rounds(run)) {
            gest_fail_cascade(run, rounds);
        }
    }
}

// A jump that has just been noted may come straight back, through a lag that has shrunk to nothing.
static void record_signals(gest_run *run) {
    gest_sample_signals(run);
    gest_note_extremes(run);
    if (run->has_histories) {
        gest_mark_histories(run);
        gest_freeze(run);
        run->next_return = gest_review_delays(run);
    }
}

void gest_close_instant(gest_run *run) {
    run->instant.has_arrived = true;
    fire_until_quiet(run);
    if (run->signal_count > 0) {
        record_signals(run);
    }
    run->is_finished = run->is_stopping || run->instant.is_over || run->time >= run->end || meets_until(run);
    const bool is_notable = run->instant.has_fired || run->instant.has_ticked || run->is_disturbed ||
                            run->is_finished || run->time == run->solver.end;
    gest_observe_after_instant(run, is_notable);
}

void gest_react(gest_run *run) {
    run->instant.has_arrived = true;
    const bool may_have_switched = run->instant.has_fired || run->instant.has_changes;
    if (run->instant.has_ticked || run->has_histories || may_have_switched) {
        take_in_changes(run, may_have_switched);
    }
    gest_touch_flowing(run);
    // An `until` that time has made true ends the run, even if a rule then undoes it.
    run->instant.is_over = !run->instant.is_first && meets_until(run);
    gest_close_instant(run);
}
