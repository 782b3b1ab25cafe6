#include "ode/resolution.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/packing.h"

// No two stages are further apart than half a step.
enum { MOST_PIECES = 4 };

typedef struct {
    gest_search search;
    gest_solver *solver;
    double length; // to try instead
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

// No step is shorter than an instant. One that holds a singular point, such as that of x/abs(x), can stand if
// the rates on either side of it move the state by no more than its tolerance.
static void require_no_pole(gest_solver *solver, size_t position) {
    const double step = solver->end - solver->start;
    const double *start = gest_vector_of(solver, GEST_START_STATE);
    const double *end = gest_vector_of(solver, GEST_END_STATE);
    double *rates = gest_vector_of(solver, GEST_POINT);
    gest_solver_evaluate(solver, solver->start, start, rates);
    const double before = rates[position];
    gest_solver_evaluate(solver, solver->end, end, rates);
    const double size = gest_larger(fabs(start[position]), fabs(end[position]));
    if (step * fabs(rates[position] - before) > sqrt(solver->problem->relative_tolerance) * size &&
        before * rates[position] != 0) {
        gest_fail_pole(solver, position);
    }
}

static bool settle(gest_search *search, size_t state, const gest_series *series) {
    examiner *self = (examiner *)search;
    gest_solver *solver = self->solver;
    const size_t position = gest_position_of(solver, state);
    const double excess = excess_of(self, position, series);
    const gest_window window = search->probes->window;
    const double step = solver->end - solver->start;
    if (excess <= 1) {
        return true;
    }
    if (step <= gest_least_stride * gest_slack(solver->end) + DBL_MIN) {
        if (!isfinite(series->remainder)) {
            require_no_pole(solver, position);
        }
        return true;
    }
    if (window.end - window.start > 1.5 * step / MOST_PIECES) {
        return false;
    }
    self->length = gest_lesser(self->length, gest_larger(window.start - solver->start, step / MOST_PIECES));
    gest_vector_of(solver, GEST_ERROR)[position] = DBL_MAX;
    search->horizon = solver->start;
    return true;
}

double gest_resolved_length(gest_solver *solver) {
    examiner self = {{&solver->probes, .settle = settle}, solver, INFINITY};
    for (size_t i = 0; i < solver->size; i++) {
        solver->probes.list[i] = gest_state_at(solver, i);
    }
    gest_search_window(&self.search, solver->size, (gest_window){solver->start, solver->end});
    return self.length;
}
