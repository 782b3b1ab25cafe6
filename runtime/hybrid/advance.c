#include "hybrid/advance.h"

#include "discrete/kernel.h"
#include "hybrid/failure.h"
#include "hybrid/flow.h"
#include "hybrid/instant.h"
#include "ode/solver.h"

// An open-ended run that gets this far has waited for something that never comes.
static const double end_of_time = 1e100;

// What the last instant leaves counts towards extremes, though it lasts no time.
void gest_finish_if_over(gest_run *run) {
    if (run->is_finished && run->model->accumulate != NULL) {
        run->model->accumulate(run, run->time - run->previous_instant);
        run->previous_instant = run->time;
    }
}

// Of times that are one instant, the end is preferred, and then a tick: those are what the modeller wrote.
static double next_planned_instant(gest_run *run) {
    const double earliest =
        gest_lesser(gest_lesser(run->next_tick, run->next_return), gest_next_booking(&run->kernel));
    if (isinf(earliest) && isinf(run->end) && !run->model->can_stop) {
        return earliest;
    }
    const double written[] = {run->end, run->warmup, run->next_tick};
    const double first = gest_lesser(earliest, run->warmup);
    for (size_t index = 0; index < sizeof written / sizeof *written; index++) {
        if (written[index] <= first + gest_slack(first)) {
            return written[index];
        }
    }
    return first;
}

static double less_slack(double time) {
    return time - gest_slack(time);
}

// The model's own loops keep clear of this.
static double horizon_of(const gest_run *run, double target) {
    return gest_lesser(gest_lesser(run->end, target), gest_lesser(run->next_observation, run->warmup));
}

// The transition whose tick comes next, if it is alone. Brings the horizon in to the next other tick.
static const gest_rule *lone_transition(gest_run *run, double *horizon) {
    const gest_model *model = run->model;
    const gest_rule *earliest = NULL;
    for (const gest_rule *rule = model->rules; rule < model->rules + model->rule_count; rule++) {
        if (rule->clocks == 0 || (rule->count == 1 && rule->is_active != NULL && !rule->is_active(run, 0))) {
            continue;
        }
        if (rule->trigger == GEST_TRANSITION && rule->count == 1 && earliest == NULL &&
            run->clocks[rule->first].next == run->next_tick) {
            earliest = rule;
            continue;
        }
        for (size_t clock = rule->first; clock < rule->first + rule->count * rule->clocks; clock++) {
            *horizon = gest_lesser(*horizon, run->clocks[clock].next);
        }
    }
    return run->next_tick < less_slack(*horizon) ? earliest : NULL;
}

static void open_after_tick(gest_run *run) {
    run->is_disturbed = true;
    gest_open_instant(run);
    run->instant.has_arrived = true;
    run->instant.has_ticked = true;
    gest_plan_ticks(run);
}

void gest_answer_tick(gest_run *run) {
    open_after_tick(run);
    gest_react(run);
    gest_finish_if_over(run);
}

static void work_through_instant(gest_run *run) {
    gest_arrive(run);
    gest_react(run);
    run->last_event = run->instant.has_fired ? run->time : run->last_event;
}

void gest_answer_crossing(gest_run *run, const gest_guard *guard) {
    gest_open_instant(run);
    run->instant.is_located = true;
    run->instant.crosser = guard;
    work_through_instant(run);
    gest_finish_if_over(run);
    gest_review_headway(run);
    run->is_disturbed = true;
    // This is where gest_advance would come to, by a way that is as long as the instant.
    if (!run->is_finished && isfinite(run->end) && *run->interrupt == 0) {
        gest_solver_restart(run);
        run->solver.limit = gest_lesser(next_planned_instant(run), run->end);
        run->has_yielded = true;
    }
}

// Both return true if the model's loop stopped inside an instant, which they have then finished.
static bool repeat_ticks(gest_run *run, double target) {
    enum { TICKS_BETWEEN_PAUSES = 1 << 20 };
    double horizon = horizon_of(run, target);
    const gest_rule *transition = lone_transition(run, &horizon);
    if (transition == NULL) {
        return false;
    }
    for (size_t clock = 0; clock < run->model->clock_count; clock++) {
        run->clocks[clock].is_due = clock == transition->first;
    }
    const double ticks = (double)TICKS_BETWEEN_PAUSES / (1 + (double)run->model->data_size / 256);
    horizon =
        gest_lesser(less_slack(horizon), run->next_tick + ticks * run->clocks[transition->first].period);
    if (run->yields && run->next_tick < horizon) {
        run->has_yielded = true;
        run->yielded_clock = transition->first;
        run->solver.limit = horizon;
        return false;
    }
    const bool is_pending = run->model->repeat_ticks(run, transition->first, horizon);
    open_after_tick(run);
    if (is_pending) {
        gest_react(run);
    }
    return is_pending;
}

static bool repeat_events(gest_run *run, double target) {
    gest_open_instant(run);
    const double horizon = less_slack(gest_lesser(horizon_of(run, target), run->next_tick));
    const bool is_pending = run->model->repeat_events(run, horizon);
    if (is_pending) {
        gest_close_instant(run);
    }
    return is_pending;
}

// Those loops record nothing.
static bool run_own_loop(gest_run *run, double target) {
    const gest_model *model = run->model;
    if (run->recorder.add_row != NULL && (model->observes_steps || model->observes_events)) {
        return false;
    }
    if (model->repeat_events != NULL && run->recorder.add_event == NULL) {
        return repeat_events(run, target);
    }
    return model->repeat_ticks != NULL && repeat_ticks(run, target);
}

// Nothing is pending in a run without an end.
static void run_dry(gest_run *run) {
    if (run->model->is_over != NULL || run->time >= end_of_time) {
        gest_fail_unending(run, run->time < end_of_time ? run->time : run->last_event);
    }
    gest_warn_of_blocked(run);
    run->is_finished = true;
}

static bool awaits_crossing(const gest_run *run) {
    bool has_flowing_waiter = false;
    for (size_t wait = 0; wait < run->model->wait_count; wait++) {
        has_flowing_waiter |= run->model->waits[wait].flows && run->kernel.rooms[wait].line.first != 0;
    }
    return run->model->flows && (run->model->can_stop || has_flowing_waiter);
}

// Returns false once the target is reached.
static bool take_turn(gest_run *run, double target) {
    if (run_own_loop(run, target)) {
        return true;
    }
    if (run->has_yielded) {
        return false;
    }
    const double limit = next_planned_instant(run);
    const double latest = isfinite(run->end) ? run->end : end_of_time;
    if ((isinf(limit) && !run->is_steered && !awaits_crossing(run)) || run->time >= latest) {
        run_dry(run);
        return true;
    }
    // An instant within rounding of the target is at the target.
    if (!gest_flow(run, gest_lesser(limit, latest), limit <= target + gest_slack(target) ? limit : target)) {
        return false;
    }
    work_through_instant(run);
    return true;
}

void gest_advance(gest_run *run, double target) {
    while (!run->is_finished && run->time < less_slack(target) && *run->interrupt == 0 &&
           take_turn(run, target)) {
        gest_finish_if_over(run);
        gest_review_headway(run);
    }
}

static void advance(gest_run *run, void *target) {
    gest_advance(run, *(const double *)target);
}

bool gest_run_advance(gest_run *run, double time) {
    return !run->failure.has_failed && gest_protect(run, advance, &time);
}
