#include "ode/resolution.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/scales.h"

// No two stages are further apart than half a step.
enum { MOST_PIECES = 4 };
// So many approaches, each of which at least halves the distance, use up all the digits of a double.
enum { MOST_APPROACHES = DBL_MANT_DIG, STEPS_BETWEEN_APPROACHES = 16 };

typedef struct {
    gest_search search;
    gest_solver *solver;
    double length; // to try instead
    bool meets_singularity;
} examiner;

// What may hide in a rate over the window, in units of the state's tolerance. A rate without a value belongs
// to a frozen branch beyond its guard, where the step will not be used.
static double excess_of(const examiner *self, size_t position, const gest_series *series) {
    const gest_window window = self->search.probes->window;
    if (isnan(series->range.low) || isnan(series->range.high)) {
        return 0;
    }
    return (series->remainder - series->noise) * (window.end - window.start) /
           gest_allowance_of(self->solver, position);
}

// The most that a state would move over the step at the rate of either end.
static double movement_of(gest_solver *solver, size_t position) {
    double *rates = gest_vector_of(solver, GEST_SPARE);
    gest_solver_evaluate(solver, solver->start, gest_vector_of(solver, GEST_START_STATE), rates);
    const double before = fabs(rates[position]);
    gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE), rates);
    return (solver->end - solver->start) * gest_larger(before, fabs(rates[position]));
}

// Steps close in on a point where a rate has no bound, until either the time or the states can come no
// nearer. One such as that of x/sqrt(x) is then crossed, since the rates beside it hardly move the state. Any
// other is a pole.
static bool may_cross_singularity(gest_solver *solver, size_t position, bool is_instant) {
    const bool has_closed_in = solver->approaches == MOST_APPROACHES &&
                               solver->effort.steps - solver->approached_at <= STEPS_BETWEEN_APPROACHES;
    if (!is_instant && !has_closed_in) {
        return false;
    }
    const double movement = movement_of(solver, position);
    if (!is_instant) {
        return movement <= gest_allowance_of(solver, position);
    }
    const double size = gest_larger(solver->scales->peaks[gest_state_at(solver, position)],
                                    fabs(gest_vector_of(solver, GEST_START_STATE)[position]));
    if (size > 0 &&
        movement > sqrt(solver->problem->relative_tolerance) * size + gest_allowance_of(solver, position)) {
        gest_fail_pole(solver, position);
    }
    return true;
}

static bool settle(gest_search *search, size_t state, const gest_series *series) {
    examiner *self = (examiner *)search;
    gest_solver *solver = self->solver;
    const size_t position = gest_position_of(solver, state);
    const gest_window window = search->probes->window;
    const double step = solver->end - solver->start;
    const bool is_instant = step <= gest_least_stride * gest_slack(solver->end) + DBL_MIN;
    if (excess_of(self, position, series) <= 1) {
        return true;
    }
    const bool is_unbounded = !isfinite(series->remainder);
    if (is_unbounded ? may_cross_singularity(solver, position, is_instant) : is_instant) {
        return true;
    }
    if (window.end - window.start > 1.5 * step / MOST_PIECES) {
        return false;
    }
    self->length = gest_lesser(self->length, gest_larger(window.start - solver->start, step / MOST_PIECES));
    self->meets_singularity |= is_unbounded;
    gest_vector_of(solver, GEST_ERROR)[position] = DBL_MAX;
    search->horizon = solver->start;
    return true;
}

static void count_approach(gest_solver *solver) {
    const bool goes_on = solver->effort.steps - solver->approached_at <= STEPS_BETWEEN_APPROACHES;
    solver->approaches = goes_on ? solver->approaches + (solver->approaches < MOST_APPROACHES) : 1;
    solver->approached_at = solver->effort.steps;
}

double gest_resolved_length(gest_solver *solver) {
    examiner self = {{&solver->probes, .settle = settle}, solver, .length = INFINITY};
    for (size_t i = 0; i < solver->size; i++) {
        solver->probes.list[i] = gest_state_at(solver, i);
    }
    gest_search_window(&self.search, solver->size, (gest_window){solver->start, solver->end});
    if (self.meets_singularity) {
        count_approach(solver);
    }
    return self.length;
}
