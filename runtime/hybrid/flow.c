#include "hybrid/flow.h"

#include "guards/trust.h"
#include "hybrid/bounce.h"
#include "hybrid/firing.h"
#include "hybrid/flight.h"
#include "hybrid/heading.h"
#include "hybrid/instant.h"
#include "hybrid/observe.h"
#include "hybrid/remnants.h"
#include "hybrid/swamping.h"
#include "ode/method.h"
#include "ode/scales.h"

#include <string.h>

void gest_thawed_derivative(void *user, double time, const double *state, double *rate) {
    gest_run *run = user;
    gest_thaw_guards(&run->guards, time, state);
    run->solver.problem->derivative(run, time, state, rate);
    gest_refreeze_guards(&run->guards);
}

bool gest_can_hand_over(const gest_run *run) {
    return run->handover.is_wanted && !run->guards.has_excuses && !run->sliding.is_on &&
           !run->solver.scales->is_drowned;
}

static bool follows_unknowns(const gest_run *run) {
    return run->model->implicit.expand_groups != NULL;
}

// Makes sure that the solver's last step reaches beyond the run's time. Returns whether a guard is suspect.
static bool cover_next_moment(gest_run *run, double limit, double target, bool is_reviewed) {
    gest_solver *solver = &run->solver;
    if (solver->end > run->time) {
        // An instant that left the equations alone may have moved the bands. A lane may have handed back
        // the first step after a bounce, which keeps within its band if that is lost.
        const bool has_suspects = !gest_screen_dense(solver);
        return (solver->start == run->time && gest_want_just_fired(run)) || has_suspects;
    }
    const bool needs_each_step = is_reviewed || follows_unknowns(run) || run->course.is_settling ||
                                 run->guards.has_excuses || run->signals.vary ||
                                 (run->model->observes_steps && run->setup.recorder.add_row != NULL);
    const double pause =
        needs_each_step ? run->time : gest_lesser(gest_lesser(limit, target), run->observer.next);
    const bool hands_over = gest_can_hand_over(run);
    if (hands_over) {
        gest_offer_handover(run, limit);
    }
    return !hands_over && gest_solver_step(solver, limit, pause);
}

static size_t guards_out_after(gest_run *run, double shift) {
    gest_interpolate(&run->solver, run->time + shift, run->state);
    return gest_count_guards_out(&run->guards, run->time, run->state);
}

// A crossing that rounding puts just after a planned instant belongs to that instant. The states are then
// taken from just after it too, so that the rule finds its condition true.
static void settle_on_planned(gest_run *run) {
    if (run->model->dynamics.bounds == NULL || run->solver.size == 0) {
        return;
    }
    const double slack = gest_slack(run->time);
    const size_t out_count = guards_out_after(run, slack);
    if (out_count == 0) {
        gest_interpolate(&run->solver, run->time, run->state);
        return;
    }
    // The states gain the shift on the clock, so it is the least that will serve, from half a rounding up.
    gest_solver_disturb(&run->solver);
    for (double shift = slack * (DBL_EPSILON / 2 / gest_instant_width);
         guards_out_after(run, shift) < out_count && shift < slack;) {
        shift *= 2;
    }
}

static void move_to(gest_run *run, gest_window window) {
    if (run->signals.vary) {
        gest_follow_signals(&run->signals, window);
    }
    gest_observe_until(run, window.end);
    if (run->signals.has_varying_statistics) {
        gest_estimate_statistic_errors(run, window);
    }
    run->time = window.end;
    gest_interpolate(&run->solver, run->time, run->state);
    if (run->signals.vary) {
        gest_check_statistics(run);
    }
    if (follows_unknowns(run)) {
        run->model->implicit.hooks->arrive(run);
    }
}

// Where the flow must stop for an instant.
typedef struct {
    double time; // infinite if it need not
    double uncertainty;
    gest_guard *lost_bounce; // a guard that turned back from its level by less than rounding
    bool is_doubtful;        // the step cannot be trusted that far, and must be shorter
} stop_point;

// Whether nothing has been read from the last step, and a shorter one than up to `time` is possible.
static bool can_revoke(const gest_run *run, double time) {
    const gest_solver *solver = &run->solver;
    return solver->size > 0 && run->time <= solver->start && !gest_method_of(solver)->has_fixed_step &&
           time - solver->start > gest_least_first_step * gest_slack(time) + DBL_MIN;
}

static void revoke_step(gest_run *run, double length) {
    move_to(run, (gest_window){run->solver.start, run->solver.start});
    gest_solver_revoke(&run->solver, length);
}

static bool has_misread_past(gest_run *run, double end) {
    return run->signals.has_histories && can_revoke(run, end) && gest_has_misread_past(&run->signals, end);
}

static stop_point stop_nowhere(gest_run *run) {
    return (stop_point){.time = INFINITY, .is_doubtful = has_misread_past(run, run->solver.end)};
}

// A conducting diode's voltage is smaller than a step's error, which may take it through 0. The
// equations then point back.
static bool is_contradicted(gest_run *run, gest_suspects suspects, gest_root root) {
    return gest_is_root_shallow(suspects, root) &&
           gest_heading_at(run, (size_t)(root.guard - run->guards.items), root.time) == -root.direction;
}

static stop_point find_stop(gest_run *run, gest_window window) {
    const gest_suspects suspects = gest_list_suspects(&run->guards, &run->solver, run->state);
    gest_overlook_sunk(suspects, window);
    gest_guard *lost = gest_foresee_lost_bounce(run, suspects);
    if (lost != NULL) {
        return (stop_point){.time = window.start, .lost_bounce = lost};
    }
    const gest_root first = gest_locate(suspects, window);
    if (first.guard == NULL) {
        return stop_nowhere(run);
    }
    if (gest_has_lost_bounce(run, first.guard, first.direction)) {
        return (stop_point){.time = window.start, .lost_bounce = first.guard};
    }
    if (can_revoke(run, first.time) && !gest_is_root_trusted(suspects, first)) {
        return (stop_point){.time = first.time, .is_doubtful = true};
    }
    if (can_revoke(run, run->solver.end) && is_contradicted(run, suspects, first)) {
        return (stop_point){.time = (first.time + run->solver.end) / 2, .is_doubtful = true};
    }
    const double used_until = first.guard->family->steers ? first.time : run->solver.end;
    if (has_misread_past(run, used_until)) {
        return (stop_point){.time = used_until, .is_doubtful = true};
    }
    return (stop_point){.time = gest_join_roots(suspects, first), .uncertainty = first.uncertainty};
}

static stop_point find_stop_if(bool has_suspects, gest_run *run, gest_window window) {
    return has_suspects ? find_stop(run, window) : stop_nowhere(run);
}

// The review uses the guards' probes, so the suspects are dropped, and the step is screened again.
static stop_point find_stop_in_flight(gest_run *run, gest_window window) {
    memset(run->guards.probes.wanted, false, run->guards.count * sizeof *run->guards.probes.wanted);
    const gest_flights flights = gest_review_flights(run);
    if (flights.was_too_lax && can_revoke(run, run->solver.end)) {
        return (stop_point){.time = run->solver.end, .is_doubtful = true};
    }
    if (flights.lost_bounce != NULL) {
        return (stop_point){.time = window.start, .lost_bounce = flights.lost_bounce};
    }
    const bool has_suspects = !gest_screen_dense(&run->solver);
    return find_stop_if(gest_want_just_fired(run) || has_suspects, run, window);
}

// A level that runs dry stops at 0, and not a rounding error below, where whatever reads its root would find
// no value. That must not bring a guard back into its band.
static void land_on_zero(gest_run *run) {
    const size_t out_count = gest_count_guards_out(&run->guards, run->time, run->state);
    for (size_t state = 0; state < run->model->dynamics.size; state++) {
        if (gest_has_just_passed_zero(&run->solver, state, run->time, run->state[state])) {
            run->state[state] = 0;
        }
    }
    if (gest_count_guards_out(&run->guards, run->time, run->state) < out_count) {
        gest_interpolate(&run->solver, run->time, run->state);
    }
}

static void open_at_stop(gest_run *run, stop_point stop) {
    if (run->guards.has_edges && stop.lost_bounce == NULL) {
        land_on_zero(run);
        gest_note_edge_event(&run->solver);
    }
    gest_open_located(run, stop.uncertainty, NULL);
    if (stop.lost_bounce != NULL) {
        gest_fire_limit_of(run, stop.lost_bounce);
    }
}

static void end_step(gest_run *run) {
    gest_observe_step(run);
    if (run->guards.has_excuses) {
        gest_end_excuses(&run->guards, run->time, run->state);
    }
    if (run->signals.has_varying_lags) {
        gest_sample_guards(&run->guards, run->time, run->state);
    }
    if (run->signals.has_histories) {
        gest_review_lags(&run->signals);
    }
}

// An event within rounding of a planned instant belongs to it.
static double time_of_stop(const gest_run *run, stop_point stop, double limit) {
    const bool is_at_limit = limit <= run->solver.end && stop.time >= limit - gest_slack(limit);
    return is_at_limit && stop.lost_bounce == NULL ? limit : stop.time;
}

static gest_window next_window(gest_run *run, double latest) {
    gest_window window = {gest_larger(run->time, run->solver.start), gest_lesser(run->solver.end, latest)};
    if (follows_unknowns(run) && window.end > window.start) {
        window.end = run->model->implicit.hooks->reach(run, window);
    }
    return window;
}

static bool flow_by_steps(gest_run *run, double limit, double target) {
    run->instant.flows_on = true;
    for (;;) {
        if (run->solver.is_disturbed) {
            gest_solver_restart(&run->solver, run->time, run->state);
        }
        const bool flies_low = gest_may_fly_low(run);
        const bool has_suspects = cover_next_moment(run, limit, target, flies_low);
        if (run->handover.is_offered) {
            return false;
        }
        gest_window window = next_window(run, gest_lesser(limit, target));
        const stop_point stop =
            flies_low ? find_stop_in_flight(run, window) : find_stop_if(has_suspects, run, window);
        if (stop.is_doubtful) {
            revoke_step(run, (gest_lesser(stop.time, run->solver.end) - run->solver.start) / 2);
            continue;
        }
        window.end = isfinite(stop.time) ? time_of_stop(run, stop, limit) : window.end;
        move_to(run, window);
        if (run->time == limit) {
            settle_on_planned(run);
        }
        if (isfinite(stop.time)) {
            open_at_stop(run, stop);
            return true;
        }
        if (run->time == limit) {
            gest_open_instant(run, run->solver.is_disturbed ? GEST_LOCATED : GEST_PLANNED);
            return true;
        }
        if (run->time == target) {
            return false;
        }
        end_step(run);
        if (*run->setup.interrupt != 0 || run->course.is_settling) {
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
    gest_solver_idle(&run->solver, time);
    gest_open_instant(run, GEST_PLANNED);
    return time == limit;
}
