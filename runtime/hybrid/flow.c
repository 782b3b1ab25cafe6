#include "hybrid/flow.h"

#include "hybrid/firing.h"
#include "hybrid/guards.h"
#include "hybrid/instant.h"
#include "hybrid/locate.h"
#include "hybrid/observe.h"
#include "hybrid/rebound.h"
#include "ode/dense.h"
#include "ode/solver.h"
#include "stats/signals.h"

#include <string.h>

// Makes sure that the solver's last step reaches beyond the run's time. Returns whether a guard is suspect.
static bool cover_next_moment(gest_run *run, double limit, double target) {
    gest_solver *solver = &run->solver;
    const bool restarts = run->is_disturbed;
    if (restarts) {
        gest_solver_restart(run);
    }
    if (solver->end > run->time) {
        return !gest_screen_dense(run); // an instant that left the equations alone may have moved the bands
    }
    const bool doubts_rebounds = restarts && gest_starts_coarsely(run);
    const bool needs_each_step = doubts_rebounds || run->follows_signals ||
                                 (run->model->observes_steps && run->recorder.add_row != NULL);
    solver->limit = limit;
    solver->pause =
        needs_each_step ? run->time : gest_lesser(gest_lesser(limit, target), run->next_observation);
    run->has_yielded = run->yields;
    const bool has_suspects = !run->yields && gest_solver_step(run);
    return (doubts_rebounds && gest_want_just_fired(run)) || has_suspects;
}

static size_t guards_out_after(gest_run *run, double shift) {
    gest_interpolate(run, run->time + shift);
    return gest_count_guards_out(run, run->time, run->state);
}

// A crossing that rounding puts just after a planned instant belongs to that instant. The states are then
// taken from just after it too, so that the rule finds its condition true.
static void settle_on_limit(gest_run *run) {
    if (run->model->guard_bounds == NULL || run->solver.size == 0) {
        return;
    }
    const double slack = gest_slack(run->time);
    const size_t out_count = guards_out_after(run, slack);
    if (out_count == 0) {
        gest_interpolate(run, run->time);
        return;
    }
    // The states gain the shift on the clock, so it is the least that will serve.
    run->is_disturbed = true;
    for (double shift = slack / 32; guards_out_after(run, shift) < out_count && shift < slack;) {
        shift *= 2;
    }
}

static void move_to(gest_run *run, gest_window window) {
    if (run->follows_signals) {
        gest_follow_signals(run, window);
    }
    gest_observe_until(run, window.end);
    run->time = window.end;
    gest_interpolate(run, run->time);
}

static void open_located(gest_run *run, gest_stop_point stop) {
    gest_open_instant(run);
    run->instant.is_located = true;
    run->instant.uncertainty = stop.uncertainty;
    if (stop.lost_rebound != NULL) {
        gest_fire_limit_of(run, stop.lost_rebound);
    }
}

static void end_step(gest_run *run) {
    gest_observe_step(run);
    if (run->has_varying_lags) {
        gest_sample_guards(run, run->time, run->state);
    }
    if (run->has_histories) {
        gest_review_delays(run);
    }
}

// A step that has passed a mark may have missed the pulse altogether, so even its beginning is not to be
// trusted. Takes such a step back, and returns the time at which it should have ended. Otherwise returns NaN.
static double take_back_step(gest_run *run) {
    const gest_window step = {run->solver.start, run->solver.end};
    const double mark = run->has_marks && step.start >= run->time ? gest_locate_mark(run, step) : INFINITY;
    if (mark >= step.end - gest_slack(step.end) || mark <= step.start + gest_slack(step.start)) {
        return NAN;
    }
    memset(run->wanted, 0, run->guard_count * sizeof *run->wanted);
    move_to(run, (gest_window){step.start, step.start});
    run->is_disturbed = true;
    return mark;
}

// As cover_next_moment, with a step that passes no mark.
static bool cover_up_to_mark(gest_run *run, double limit, double target) {
    for (;;) {
        const double mark = run->next_mark > run->time ? run->next_mark : INFINITY;
        const bool has_suspects = cover_next_moment(run, gest_lesser(limit, mark), target);
        const double passed = has_suspects ? take_back_step(run) : NAN;
        if (isnan(passed)) {
            return has_suspects;
        }
        run->next_mark = passed;
    }
}

static bool flow_by_steps(gest_run *run, double limit, double target) {
    for (;;) {
        const bool has_suspects = cover_up_to_mark(run, limit, target);
        if (run->has_yielded) {
            return false;
        }
        gest_window window = {gest_greater(run->time, run->solver.start),
                              gest_lesser(run->solver.end, gest_lesser(limit, target))};
        const gest_stop_point stop =
            has_suspects ? gest_locate(run, window) : (gest_stop_point){.time = INFINITY};
        if (isfinite(stop.time)) {
            const bool is_at_limit = limit <= run->solver.end && stop.time >= limit - gest_slack(limit);
            window.end = is_at_limit && stop.lost_rebound == NULL ? limit : stop.time;
        }
        move_to(run, window);
        if (run->time == limit) {
            settle_on_limit(run);
        }
        if (isfinite(stop.time)) {
            open_located(run, stop);
            return true;
        }
        if (run->time == limit) {
            gest_open_instant(run);
            run->instant.is_located = run->is_disturbed;
            return true;
        }
        if (run->time == target) {
            return false;
        }
        end_step(run);
        if (*run->interrupt != 0) {
            return false;
        }
    }
}

bool gest_flow(gest_run *run, double limit, double target) {
    if (run->model->flows) {
        return flow_by_steps(run, limit, target);
    }
    const double time = gest_lesser(limit, target);
    gest_observe_until(run, time);
    run->time = time;
    run->solver.start = time;
    run->is_disturbed = false;
    gest_open_instant(run);
    return time == limit;
}
