#include "hybrid/advance.h"

#include "discrete/kernel.h"
#include "hybrid/flow.h"
#include "hybrid/headway.h"
#include "hybrid/instant.h"
#include "hybrid/timetable.h"

// An open-ended run that gets this far has waited for something that never comes.
static const double end_of_time = 1e100;

// Of times that are one instant, the end is preferred, and then a tick: those are what the modeller wrote.
static double next_planned_instant(gest_run *run) {
    const double earliest = gest_lesser(gest_lesser(run->timetable.next_tick, run->signals.next_return),
                                        gest_next_booking(&run->kernel));
    if (isinf(earliest) && isinf(run->span.end) && !run->span.can_stop) {
        return earliest;
    }
    const double written[] = {run->span.end, run->course.warmup, run->timetable.next_tick};
    const double first = gest_lesser(earliest, run->course.warmup);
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
    return gest_lesser(gest_lesser(run->span.end, target),
                       gest_lesser(run->observer.next, run->course.warmup));
}

void gest_answer_crossing(gest_run *run, const gest_guard *guard) {
    gest_open_located(run, gest_slack(run->time), guard);
    gest_work_through_instant(run);
    gest_review_headway(run);
    gest_solver_disturb(&run->solver);
    // This is where gest_advance would come to, by a way that is as long as the instant.
    if (!run->course.is_finished && isfinite(run->span.end) && *run->setup.interrupt == 0 &&
        gest_can_hand_over(run)) {
        gest_solver_restart(&run->solver, run->time, run->state);
        gest_offer_handover(run, gest_lesser(next_planned_instant(run), run->span.end));
    }
}

// Both return true if the model's loop stopped inside an instant, which they have then finished.
static bool repeat_ticks(gest_run *run, double target) {
    // A pause lets the caller notice a run that can never end.
    enum { TICKS_BETWEEN_PAUSES = 1 << 20 };
    double horizon = horizon_of(run, target);
    const gest_rule *transition = gest_single_out_transition(run, &horizon);
    if (transition == NULL) {
        return false;
    }
    const double period = run->timetable.clocks[transition->first].period;
    horizon = gest_lesser(less_slack(horizon), run->timetable.next_tick + TICKS_BETWEEN_PAUSES * period);
    if (run->handover.is_wanted && run->timetable.next_tick < horizon) {
        run->handover.clock = transition->first;
        gest_offer_handover(run, horizon);
        return false;
    }
    const bool is_pending = run->model->repeat_ticks(run, transition->first, horizon);
    gest_open_after_ticks(run);
    if (is_pending) {
        gest_react(run);
    }
    return is_pending;
}

static bool repeat_events(gest_run *run, double target) {
    gest_open_instant(run, GEST_PLANNED);
    const double horizon = less_slack(gest_lesser(horizon_of(run, target), run->timetable.next_tick));
    const bool is_pending = run->model->repeat_events(run, horizon);
    if (is_pending) {
        gest_close_instant(run);
    }
    return is_pending;
}

// Those loops record nothing.
static bool run_own_loop(gest_run *run, double target) {
    const gest_model *model = run->model;
    if (run->setup.recorder.add_row != NULL && (model->observes_steps || model->observes_events)) {
        return false;
    }
    if (model->repeat_events != NULL && run->setup.recorder.add_event == NULL) {
        return repeat_events(run, target);
    }
    return model->repeat_ticks != NULL && repeat_ticks(run, target);
}

// Nothing is pending in a run without an end.
static void run_dry(gest_run *run) {
    if (run->model->is_over != NULL || run->time >= end_of_time) {
        gest_fail_unending(&run->kernel, run->model->run_site,
                           run->time < end_of_time ? run->time : run->course.last_event);
    }
    gest_warn_of_blocked(&run->kernel);
    gest_finish(run);
}

static bool awaits_crossing(const gest_run *run) {
    bool has_flowing_waiter = false;
    for (size_t wait = 0; wait < run->model->discrete.wait_count; wait++) {
        has_flowing_waiter |=
            run->model->discrete.waits[wait].flows && run->kernel.rooms[wait].line.first != 0;
    }
    return run->model->flows && (run->span.can_stop || has_flowing_waiter);
}

// Returns false once the target is reached.
static bool take_turn(gest_run *run, double target) {
    if (run_own_loop(run, target)) {
        return true;
    }
    if (run->handover.is_offered) {
        return false;
    }
    const double limit = next_planned_instant(run);
    const double latest = isfinite(run->span.end) ? run->span.end : end_of_time;
    if ((isinf(limit) && !run->setup.is_steered && !awaits_crossing(run)) || run->time >= latest) {
        run_dry(run);
        return true;
    }
    // An instant within rounding of the target is at the target.
    if (!gest_flow(run, gest_lesser(limit, latest), limit <= target + gest_slack(target) ? limit : target)) {
        return false;
    }
    gest_work_through_instant(run);
    return true;
}

void gest_advance(gest_run *run, double target) {
    while (!run->course.is_finished && run->time < less_slack(target) && *run->setup.interrupt == 0 &&
           take_turn(run, target)) {
        gest_review_headway(run);
    }
}

static void advance(gest_run *run, void *target) {
    gest_advance(run, *(const double *)target);
}

bool gest_run_advance(gest_run *run, double time) {
    return gest_run_attempt(run, advance, &time);
}
