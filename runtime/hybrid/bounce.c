#include "hybrid/bounce.h"

#include "enclosure/polynomial.h"
#include "hybrid/rules.h"

// Whether the guard's rule fired at the instant from which the solver's last step starts, and anything was
// done there that could send it back.
static bool has_just_fired(const gest_run *run, const gest_guard *guard) {
    return guard->direction != 0 && guard->gaps.last == run->solver.start &&
           run->rules.last_push == run->solver.start;
}

static const gest_series *series_at_start(gest_run *run, const gest_guard *guard) {
    const gest_solver *solver = &run->solver;
    const double end = gest_larger(solver->start + (solver->end - solver->start) * DBL_EPSILON,
                                   nextafter(solver->start, INFINITY));
    return gest_expand_one(&run->guards.probes, (size_t)(guard - run->guards.items),
                           (gest_window){solver->start, end}, GEST_DOUBT_NOTHING);
}

bool gest_is_sent_back(const gest_guard *guard, const gest_series *series) {
    return gest_polynomial_slope(series->terms, series->degree, -1) * guard->direction <
           -gest_negligible * fabs(series->terms[2]);
}

// Whether the value turns again before it is clear of the rounding around its level.
static bool turns_too_soon(const gest_guard *guard, const gest_series *series) {
    const double slope = gest_polynomial_slope(series->terms, series->degree, -1);
    const double height = slope * slope / (4 * fabs(series->terms[2]));
    return series->terms[2] * guard->direction > 0 &&
           height <= fabs(series->terms[0]) + gest_visible_bounce * series->noise;
}

static bool is_waiting_to_rearm(const gest_run *run, const gest_guard *guard) {
    if (gest_is_trigger(guard)) {
        return guard->branch == 0;
    }
    return run->rules.conditions[gest_rule_of(run, guard)->first + guard->element];
}

bool gest_may_be_sent_back(const gest_run *run, const gest_guard *guard) {
    return has_just_fired(run, guard) && is_waiting_to_rearm(run, guard);
}

bool gest_want_just_fired(gest_run *run) {
    bool is_any_wanted = false;
    for (size_t index = 0; index < run->guards.count; index++) {
        const gest_guard *guard = &run->guards.items[index];
        if (gest_is_in_force(&run->guards, guard) && has_just_fired(run, guard)) {
            run->guards.probes.wanted[index] = true;
            is_any_wanted = true;
        }
    }
    return is_any_wanted;
}

// Whether its start shows already that the bounce is lost. That of a trigger shows in the search.
static bool will_lose_bounce(gest_run *run, const gest_guard *guard) {
    if (gest_is_trigger(guard) || !gest_may_be_sent_back(run, guard)) {
        return false;
    }
    const gest_series *series = series_at_start(run, guard);
    return gest_is_sent_back(guard, series) && turns_too_soon(guard, series);
}

gest_guard *gest_foresee_lost_bounce(gest_run *run, gest_suspects suspects) {
    for (size_t i = 0; i < suspects.count; i++) {
        gest_guard *guard = &run->guards.items[run->guards.probes.list[i]];
        if (will_lose_bounce(run, guard)) {
            return guard;
        }
    }
    return NULL;
}

bool gest_has_lost_bounce(gest_run *run, const gest_guard *guard, int direction) {
    return gest_is_trigger(guard) && guard->direction == direction && gest_may_be_sent_back(run, guard) &&
           gest_is_sent_back(guard, series_at_start(run, guard));
}
