#include "hybrid/flight.h"

#include "enclosure/polynomial.h"
#include "hybrid/bounce.h"
#include "ode/method.h"

bool gest_may_fly_low(const gest_run *run) {
    const gest_solver *solver = &run->solver;
    if (solver->size == 0 || run->guards.count == 0) {
        return false;
    }
    return solver->tolerance_share < 1 ||
           (solver->start == solver->end && gest_method_of(solver)->is_multistep);
}

// Lists the guards that are in flight or may be setting out, and returns their number.
static size_t list_flights(gest_run *run) {
    gest_guards *guards = &run->guards;
    size_t count = 0;
    for (size_t index = 0; index < guards->count; index++) {
        gest_guard *guard = &guards->items[index];
        if (!gest_is_in_force(guards, guard)) {
            guard->rise = 0;
        } else if (guard->rise != 0 || gest_may_be_sent_back(run, guard)) {
            guards->probes.list[count++] = index;
        }
    }
    return count;
}

// The share of the tolerance at which the guard's error is on a smaller scale than its rise.
static double share_for(const gest_guard *guard, const gest_series *series) {
    return fabs(guard->rise) / (gest_other_scale * series->noise);
}

static void follow(gest_guard *guard, const gest_series *series) {
    const double places[] = {gest_polynomial_vertex(series->terms, series->degree), 1};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const double value = gest_polynomial_value(series->terms, series->degree, places[i]);
        guard->rise = guard->rise > 0 ? gest_larger(guard->rise, value) : gest_lesser(guard->rise, value);
    }
}

static bool has_turned(const gest_guard *guard, const gest_series *series) {
    const double slope = gest_polynomial_slope(series->terms, series->degree, 1);
    return guard->rise > 0 ? slope < 0 : slope > 0;
}

gest_flights gest_review_flights(gest_run *run) {
    gest_solver *solver = &run->solver;
    gest_probes *probes = &run->guards.probes;
    const double least_share = gest_least_tolerance / solver->problem->relative_tolerance;
    const size_t count = list_flights(run);
    gest_flights flights = {0};
    double share = 1;
    if (count > 0) {
        gest_prepare_dense(solver);
        gest_expand_listed(probes, count, (gest_window){solver->start, solver->end}, GEST_DOUBT_ERROR);
    }
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &run->guards.items[probes->list[i]];
        const gest_series *series = &probes->series[probes->list[i]];
        if (gest_may_be_sent_back(run, guard) && gest_is_sent_back(guard, series)) {
            guard->rise = -guard->direction * DBL_MIN;
        }
        if (guard->rise == 0) {
            continue;
        }
        follow(guard, series);
        const double own_share = share_for(guard, series);
        if (own_share < least_share && has_turned(guard, series)) {
            flights.lost_bounce = guard;
        }
        guard->rise = own_share < 1 ? guard->rise : 0;
        share = gest_lesser(share, gest_larger(own_share, least_share));
    }
    flights.was_too_lax = gest_most_excess * share < solver->tolerance_share;
    solver->tolerance_share = share;
    return flights;
}
