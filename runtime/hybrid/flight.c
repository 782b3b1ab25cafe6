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
            guard->flight.rise = 0;
        } else if (guard->flight.rise != 0 || gest_may_be_sent_back(run, guard)) {
            guards->probes.list[count++] = index;
        }
    }
    return count;
}

// It has not risen yet, but the sign tells which way it will. One that goes on through its level comes back
// as a bounce does only if the flow turns it, which shows in the quickening of its events.
static void set_out(gest_guard *guard, const gest_series *series) {
    const bool quickens = guard->gaps.count > 2 && guard->gaps.gap < guard->gaps.widest_gap;
    const bool is_sent_back = gest_is_sent_back(guard, series);
    const int way = is_sent_back ? -guard->direction : quickens && series->degree > 0 ? guard->direction : 0;
    guard->flight.is_bounce = is_sent_back || gest_other_scale * guard->gaps.gap < guard->gaps.widest_gap;
    guard->flight.rise = way * DBL_MIN;
}

static void follow(gest_guard *guard, const gest_series *series) {
    const double places[] = {gest_polynomial_vertex(series->terms, series->degree), 1};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const double value = gest_polynomial_value(series->terms, series->degree, places[i]);
        guard->flight.rise = guard->flight.rise > 0 ? gest_larger(guard->flight.rise, value)
                                                    : gest_lesser(guard->flight.rise, value);
    }
}

static bool has_turned(const gest_guard *guard, const gest_series *series) {
    const double slope = gest_polynomial_slope(series->terms, series->degree, 1);
    return guard->flight.rise > 0 ? slope < 0 : slope > 0;
}

static bool is_lost(const gest_guard *guard, const gest_series *series) {
    return guard->flight.is_bounce && fabs(guard->flight.rise) < guard->flight.least_rise &&
           has_turned(guard, series);
}

static void expand_flights(gest_run *run, size_t count, gest_doubt doubt) {
    gest_solver *solver = &run->solver;
    gest_prepare_dense(solver);
    gest_expand_listed(&run->guards.probes, count, (gest_window){solver->start, solver->end}, doubt);
}

// Returns a guard that has turned back too soon, or NULL.
static gest_guard *follow_all(gest_run *run, size_t count) {
    const gest_probes *probes = &run->guards.probes;
    gest_guard *lost = NULL;
    expand_flights(run, count, GEST_DOUBT_NOTHING);
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &run->guards.items[probes->list[i]];
        const gest_series *series = &probes->series[probes->list[i]];
        gest_flight *flight = &guard->flight;
        if (gest_may_be_sent_back(run, guard)) {
            set_out(guard, series);
        }
        if (flight->rise != 0) {
            follow(guard, series);
            flight->least_rise =
                gest_other_scale * series->noise * (gest_least_tolerance / gest_usual_rounding);
            lost = is_lost(guard, series) ? guard : lost;
        }
    }
    return lost;
}

// The share of the tolerance at which each error is on a smaller scale than its guard's rise. A flight that
// is high enough for all of it is over.
static double share_of_tolerance(gest_run *run, size_t count) {
    const gest_probes *probes = &run->guards.probes;
    double least_share = 1;
    expand_flights(run, count, GEST_DOUBT_ERROR);
    for (size_t i = 0; i < count; i++) {
        gest_flight *flight = &run->guards.items[probes->list[i]].flight;
        const double error = probes->series[probes->list[i]].noise;
        const bool is_low = fabs(flight->rise) < gest_larger(gest_other_scale * error, flight->least_rise);
        const double share = gest_larger(fabs(flight->rise), flight->least_rise) / (gest_other_scale * error);
        flight->rise = is_low ? flight->rise : 0;
        if (flight->rise != 0) {
            least_share = gest_lesser(least_share, gest_lesser(share, 0.5));
        }
    }
    return least_share;
}

gest_flights gest_review_flights(gest_run *run) {
    gest_solver *solver = &run->solver;
    const size_t count = list_flights(run);
    const double share_so_far = solver->tolerance_share;
    gest_guard *lost = count > 0 ? follow_all(run, count) : NULL;
    solver->tolerance_share = count > 0 ? share_of_tolerance(run, count) : 1;
    return (gest_flights){lost, .was_too_lax = gest_most_excess * solver->tolerance_share < share_so_far};
}
