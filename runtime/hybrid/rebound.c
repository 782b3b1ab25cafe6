#include "hybrid/rebound.h"

#include "enclosure/polynomial.h"
#include "hybrid/firing.h"
#include "hybrid/guards.h"
#include "ode/method.h"

static const gest_series *series_at_start(gest_run *run, const gest_guard *guard) {
    const gest_solver *solver = &run->solver;
    const size_t probe = (size_t)(guard - run->guards);
    run->window = (gest_window){solver->start, solver->start + (solver->end - solver->start) * DBL_EPSILON};
    run->window.end = gest_greater(run->window.end, nextafter(solver->start, INFINITY));
    run->wanted[probe] = true;
    run->model->guard_survey.expand(run);
    return &run->series[probe];
}

static bool is_sent_back(const gest_guard *guard, const gest_series *series) {
    return gest_polynomial_slope(series->terms, series->degree, -1) * guard->rebound <
           -1e-9 * fabs(series->terms[2]);
}

// Whether the value turns again before it is clear of the rounding around its level.
static bool turns_too_soon(const gest_guard *guard, const gest_series *series) {
    const double slope = gest_polynomial_slope(series->terms, series->degree, -1);
    const double height = slope * slope / (4 * fabs(series->terms[2]));
    return series->terms[2] * guard->rebound > 0 && height <= fabs(series->terms[0]) + 16 * series->noise;
}

static bool is_waiting_to_rearm(const gest_run *run, const gest_guard *guard) {
    if (gest_is_trigger(guard)) {
        return guard->branch == 0;
    }
    return run->conditions[gest_rule_of(run, guard)->first + guard->element];
}

bool gest_starts_coarsely(const gest_run *run) {
    return run->solver.size > 0 && gest_method_of(run)->forget != NULL;
}

bool gest_want_just_fired(gest_run *run) {
    bool is_any_wanted = false;
    for (size_t index = 0; index < run->guard_count; index++) {
        const gest_guard *guard = &run->guards[index];
        if (guard->survey == run->survey && gest_has_just_fired(run, guard)) {
            run->wanted[index] = true;
            is_any_wanted = true;
        }
    }
    return is_any_wanted;
}

static bool was_short_bounce(const gest_run *run, const gest_guard *guard) {
    const double step = run->solver.end - run->solver.start;
    return guard->cadence.gap < gest_greater(1000 * step, 1e-3 * guard->cadence.widest_gap);
}

bool gest_will_lose_rebound(gest_run *run, gest_guard *guard) {
    if ((gest_is_trigger(guard) && !gest_starts_coarsely(run)) || !is_waiting_to_rearm(run, guard)) {
        return false;
    }
    const gest_series *series = series_at_start(run, guard);
    const bool was_sent_back = guard->was_sent_back;
    guard->was_sent_back = is_sent_back(guard, series);
    if (guard->was_sent_back) {
        return turns_too_soon(guard, series);
    }
    return gest_starts_coarsely(run) && was_sent_back && was_short_bounce(run, guard);
}

bool gest_has_lost_rebound(gest_run *run, const gest_guard *guard, int direction) {
    if (!gest_is_trigger(guard) || guard->branch != 0 || guard->rebound != direction) {
        return false;
    }
    if (gest_has_just_fired(run, guard)) {
        return is_sent_back(guard, series_at_start(run, guard));
    }
    return gest_starts_coarsely(run) && guard->was_sent_back && was_short_bounce(run, guard);
}
