#include "hybrid/instant.h"

#include "discrete/kernel.h"
#include "gest/internal/hybrid/events.h"
#include "guards/freeze.h"
#include "hybrid/firing.h"
#include "hybrid/observe.h"
#include "hybrid/rebound.h"
#include "hybrid/remnants.h"
#include "hybrid/rules.h"
#include "hybrid/swamping.h"
#include "hybrid/timetable.h"
#include "ode/regrowth.h"

enum { FEW_ROUNDS = 1000 };

static bool meets_until(gest_run *run) {
    return run->model->is_over != NULL && !run->course.is_settling && run->model->is_over(run);
}

bool gest_is_at_end(gest_run *run) {
    return run->course.is_stopping || run->time >= run->span.end || meets_until(run);
}

static gest_occasion occasion_of(gest_run *run, bool holds_delays) {
    gest_instant *instant = &run->instant;
    const gest_mover mover = instant->has_fired               ? GEST_BY_FIRING
                             : instant->cause == GEST_LOCATED ? GEST_BY_CROSSING
                                                              : GEST_BY_PLAN;
    return (gest_occasion){
        run->state, mover, holds_delays, instant->uncertainty, run->course.last_event, &instant->findings};
}

static void freeze_on(gest_run *run, const gest_occasion *occasion) {
    if (run->signals.has_histories) {
        gest_drop_weights(&run->signals);
    }
    if (run->model->sliding.review != NULL) {
        run->model->sliding.review(run);
    }
    gest_freeze_guards(&run->guards, occasion);
    run->guards.overrules |= run->sliding.is_on; // a value on a surface is there only within the tolerance
    if (occasion->findings->chatterer != NULL) {
        gest_fail_chatter(run, (gest_switch){.guard = occasion->findings->chatterer});
    }
    if (occasion->findings->kink_order != GEST_NO_KINK) {
        gest_solver_disturb(&run->solver);
    }
}

void gest_freeze(gest_run *run) {
    if (run->guards.count > 0) {
        const gest_occasion occasion = occasion_of(run, false);
        freeze_on(run, &occasion);
    }
}

// Brings guards and clocks up to date with values that have just been assigned.
static void take_in_changes(gest_run *run, bool may_have_switched) {
    may_have_switched |= run->rules.last_limit == run->time; // by any rule's `in the limit`
    gest_freeze(run);
    if (run->model->clocks_vary) {
        run->model->set_clocks(run);
    }
    if (may_have_switched) {
        gest_forget_inactive_conditions(run);
    }
    if (may_have_switched || run->model->clocks_vary) {
        gest_plan_ticks(run);
    }
}

static bool make_transitions(gest_run *run) {
    bool is_any_due = false;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->kind == GEST_TRANSITION && element < rule->count; element++) {
            if (gest_take_tick(run, rule, element)) {
                is_any_due = true;
                gest_note_writes(run, rule->writes);
            }
        }
    }
    if (is_any_due) {
        gest_note_rebounds(run);
        run->model->transition(run);
        gest_answer_rebounds(run);
    }
    return is_any_due;
}

static bool take_arrival(gest_run *run, const gest_rule *rule, size_t element) {
    gest_guard *trigger = &run->guards.items[rule->first + element];
    if (trigger->phase != GEST_ARRIVED) {
        return false;
    }
    const bool fires = gest_is_active(run, rule, element);
    gest_answer_arrival(trigger, fires, run->time);
    return fires;
}

static bool has_arrivals(gest_run *run, const gest_rule *rule) {
    return rule->count > 0 && gest_take_arrivals(&run->guards, run->guards.items[rule->first].family);
}

// Gives each rule of one kind its turn, in source order. Returns whether any fired.
static bool fire_each(gest_run *run, gest_rule_kind kind,
                      bool (*is_ready)(gest_run *run, const gest_rule *rule, size_t element)) {
    bool has_fired = false;
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        if (rule->kind != kind || (kind == GEST_CROSSING && !has_arrivals(run, rule))) {
            continue;
        }
        const uint64_t earlier_events = run->rules.event_count;
        for (size_t element = 0; element < rule->count; element++) {
            if (!run->course.is_stopping && is_ready(run, rule, element)) {
                gest_fire(run, rule, element);
            }
        }
        if (run->rules.event_count != earlier_events) {
            take_in_changes(run, rule->writes.modes);
            has_fired = true;
        }
    }
    return has_fired;
}

static bool fire_crossings(gest_run *run) {
    const bool are_due = run->instant.findings.has_arrivals;
    run->instant.findings.has_arrivals = false;
    return are_due && fire_each(run, GEST_CROSSING, take_arrival);
}

static bool fire_timed(gest_run *run) {
    if (!gest_is_now(run, run->timetable.next_tick)) {
        return false;
    }
    run->instant.has_ticked = true;
    const bool has_fired = fire_each(run, GEST_TIMED, gest_take_tick);
    gest_plan_ticks(run);
    return has_fired;
}

// A condition may read its guards, and the next element's is tested at once.
static void fire_and_freeze(gest_run *run, const gest_rule *rule, size_t element) {
    gest_fire(run, rule, element);
    if ((run->guards.has_equalities || run->guards.overrules) && element + 1 < rule->count) {
        gest_freeze(run);
    }
}

// Fires the first conditional rule that is ready. The elements of a repeated rule take their turn together.
static bool fire_conditional(gest_run *run) {
    for (size_t index = 0; index < run->model->rule_count; index++) {
        if (gest_fire_ready(run, &run->model->rules[index], fire_and_freeze)) {
            take_in_changes(run, run->model->rules[index].writes.modes);
            return true;
        }
    }
    return false;
}

static bool take_in_task(gest_run *run, const gest_task *task) {
    if (task->writes.flow || task->writes.modes) {
        gest_answer_rebounds(run);
    }
    gest_note_task(run, task);
    take_in_changes(run, task->writes.modes);
    return true;
}

static bool perform(gest_run *run, gest_activity *activity) {
    const gest_task *task = &run->model->discrete.tasks[activity->task];
    if (!task->is_process) {
        gest_log_event(run, task->name, activity->element);
    }
    if (task->writes.flow || task->writes.modes) {
        gest_note_rebounds(run);
    }
    gest_perform(&run->kernel, &run->model->discrete, run, activity);
    return take_in_task(run, task);
}

static bool perform_scheduled(gest_run *run) {
    gest_activity *activity = gest_has_turns(&run->kernel) ? gest_take_turn(&run->kernel) : NULL;
    return activity != NULL && perform(run, activity);
}

static bool wake_waiter(gest_run *run) {
    if (run->kernel.look_count > 0) {
        gest_note_rebounds(run);
    }
    const gest_task *task = run->kernel.is_touched ? gest_wake_waiter(&run->kernel) : NULL;
    return task != NULL && take_in_task(run, task);
}

static bool expire_timeout(gest_run *run) {
    gest_activity *activity = gest_has_turns(&run->kernel) ? gest_take_timeout(&run->kernel) : NULL;
    return activity != NULL && perform(run, activity);
}

// `x == level` holds while x passes through the level, which lasts until everything else is done.
static bool end_passings(gest_run *run) {
    if (!run->instant.findings.has_passings) {
        return false;
    }
    run->instant.findings.has_passings = false;
    run->instant.is_over |= meets_until(run);
    gest_end_passings(&run->guards);
    return true;
}

// A few tenths of a second's work, but always enough for a change to travel through every rule and process.
static size_t most_rounds(const gest_run *run) {
    enum {
        ROUNDS_FOR_AN_ELEMENT = 4,
        ROUNDS_FOR_AN_ACTIVITY = 16,
        TESTS_IN_A_UNIT = 4,
        UNITS_OF_WORK = 5000000
    };
    const size_t elements = run->rules.element_count;
    return FEW_ROUNDS + ROUNDS_FOR_AN_ELEMENT * elements +
           ROUNDS_FOR_AN_ACTIVITY * (size_t)run->kernel.activity_end +
           UNITS_OF_WORK / (1 + (elements + run->guards.count) / TESTS_IN_A_UNIT);
}

void gest_open_instant(gest_run *run, gest_cause cause) {
    run->instant =
        (gest_instant){cause, .uncertainty = gest_slack(run->time), .findings.kink_order = GEST_NO_KINK};
}

void gest_open_located(gest_run *run, double uncertainty, const gest_guard *crosser) {
    gest_open_instant(run, GEST_LOCATED);
    run->instant.uncertainty = uncertainty;
    run->instant.crosser = crosser;
}

void gest_open_after_ticks(gest_run *run) {
    gest_solver_disturb(&run->solver);
    gest_open_instant(run, GEST_PLANNED);
    run->instant.is_past_transitions = true;
    run->instant.has_ticked = true;
    gest_plan_ticks(run);
}

// A located instant lies a rounding error past its threshold, where the old equations may have no value.
static void sample_signals(gest_run *run) {
    gest_sample_signals(&run->signals);
    gest_note_extremes(&run->signals,
                       run->instant.cause == GEST_LOCATED && !run->instant.is_past_transitions);
}

static void take_in_flow(gest_run *run) {
    if (run->time > run->course.previous_instant) {
        gest_regrowth_enter_instant(&run->solver, run->time, run->state);
    }
    if (run->model->accumulate != NULL) {
        run->model->accumulate(run, run->time - run->course.previous_instant);
    }
    if (run->signals.vary) {
        sample_signals(run);
    }
}

static void end_warmup(gest_run *run) {
    run->course.warmup = INFINITY;
    gest_reset_totals(&run->signals);
    gest_tallies_reset(&run->tallies);
    if (run->model->reset_statistics != NULL) {
        run->model->reset_statistics(run);
    }
}

// With one guard crossing alone the order is no matter, unless it is a sign, which passes through zero.
static void freeze_on_entry(gest_run *run) {
    const gest_occasion occasion = occasion_of(run, true);
    const gest_guard *crosser = run->instant.crosser;
    if (occasion.mover == GEST_BY_CROSSING && (crosser == NULL || crosser->family->kind == GEST_GUARD_SIGN)) {
        gest_freeze_triggers(&run->guards, &occasion);
    }
    freeze_on(run, &occasion);
}

static bool note_histories(gest_run *run) {
    return gest_note_histories(&run->signals, run->instant.cause == GEST_AT_START,
                               run->instant.findings.kink_order);
}

void gest_enter_instant(gest_run *run) {
    if (run->instant.cause != GEST_AT_START) {
        take_in_flow(run);
    }
    if (gest_is_now(run, run->course.warmup)) {
        end_warmup(run);
    }
    run->course.previous_instant = run->time;
    if (run->guards.count > 0) {
        freeze_on_entry(run);
    }
    if (run->instant.cause == GEST_AT_START) {
        if (run->signals.has_histories) {
            gest_sample_signals(&run->signals);
            note_histories(run);
        }
        gest_plan_ticks(run);
    }
    gest_observe_before_instant(run);
    if (run->instant.cause == GEST_FROM_OUTSIDE) {
        gest_note_rebounds(run);
    }
    run->instant.has_ticked = !run->course.is_settling && gest_is_now(run, run->timetable.next_tick) &&
                              run->model->transition != NULL && make_transitions(run);
}

// The order within an instant. Whatever happens starts the list again.
static bool do_next_thing(gest_run *run) {
    if (run->course.is_settling) {
        return end_passings(run);
    }
    return fire_crossings(run) || fire_timed(run) || perform_scheduled(run) || fire_conditional(run) ||
           wake_waiter(run) || expire_timeout(run) || end_passings(run);
}

// Enters the values of this instant in the histories. Through a lag of nothing a jump comes straight back,
// and may then go on through each of the other delays.
static void pass_through_delays(gest_run *run) {
    gest_sample_signals(&run->signals);
    bool has_jumped = note_histories(run);
    gest_freeze(run);
    for (size_t pass = 1; has_jumped && pass < run->signals.count; pass++) {
        gest_sample_signals(&run->signals);
        has_jumped = gest_note_histories(&run->signals, false, GEST_NO_KINK);
        gest_freeze(run);
    }
}

// What has come straight back belongs to this instant too.
static bool answer_returns(gest_run *run) {
    if (!run->signals.has_histories) {
        return false;
    }
    pass_through_delays(run);
    take_in_changes(run, false);
    gest_touch_flowing(&run->kernel);
    return do_next_thing(run);
}

static void fire_until_quiet(gest_run *run) {
    for (size_t rounds = 0; !run->course.is_stopping && (do_next_thing(run) || answer_returns(run));
         rounds++) {
        if (rounds > FEW_ROUNDS && rounds > most_rounds(run)) {
            gest_fail_cascade(run, rounds);
        }
    }
}

static void record_signals(gest_run *run) {
    if (run->signals.has_histories) {
        if (run->course.is_stopping) {
            pass_through_delays(run);
        }
        gest_review_lags(&run->signals);
        gest_plan_returns(&run->signals);
    }
    sample_signals(run);
}

// What the last instant leaves counts towards extremes, though it lasts no time.
void gest_finish(gest_run *run) {
    run->course.is_finished = true;
    gest_warn_of_swamped_statistic(run);
    if (run->model->accumulate != NULL) {
        run->model->accumulate(run, run->time - run->course.previous_instant);
        run->course.previous_instant = run->time;
    }
    gest_check_readout(run, &run->model->measures);
}

void gest_close_instant(gest_run *run) {
    run->instant.is_past_transitions = true;
    fire_until_quiet(run);
    if (run->model->implicit.hooks != NULL) {
        run->model->implicit.hooks->close_instant(run);
    }
    if (run->signals.count > 0) {
        record_signals(run);
    }
    run->course.is_finished = run->instant.is_over || gest_is_at_end(run);
    const bool is_notable = run->instant.has_fired || run->instant.has_ticked || run->solver.is_disturbed ||
                            run->course.is_finished || run->time == run->solver.end;
    gest_observe_after_instant(run, is_notable);
    if (run->course.is_finished) {
        gest_finish(run);
    }
}

void gest_react(gest_run *run) {
    run->instant.is_past_transitions = true;
    if (run->instant.cause == GEST_FROM_OUTSIDE) {
        gest_answer_rebounds(run);
    }
    const bool may_have_switched = run->instant.has_fired || run->instant.cause == GEST_FROM_OUTSIDE;
    if (run->instant.has_ticked || run->signals.has_histories || may_have_switched) {
        take_in_changes(run, may_have_switched);
    }
    gest_touch_flowing(&run->kernel);
    // An `until` that time has made true ends the run, even if a rule then undoes it.
    run->instant.is_over = run->instant.cause != GEST_AT_START && meets_until(run);
    gest_close_instant(run);
}

void gest_work_through_instant(gest_run *run) {
    gest_enter_instant(run);
    gest_react(run);
    run->course.last_event = run->instant.has_fired ? run->time : run->course.last_event;
}
