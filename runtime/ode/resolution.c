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

// A state's rate at a time and a point, or so long before them at that rate.
static double rate_before(gest_solver *solver, size_t position, double time, gest_vector point, double lead) {
    double *rates = gest_scratch_of(solver, 0);
    double *earlier = gest_scratch_of(solver, 1);
    gest_solver_evaluate(solver, time, gest_vector_of(solver, point), rates);
    if (lead > 0) {
        for (size_t i = 0; i < solver->size; i++) {
            earlier[i] = gest_vector_of(solver, point)[i] - lead * rates[i];
        }
        gest_solver_evaluate(solver, time - lead, earlier, rates);
    }
    return fabs(rates[position]);
}

static double fastest_end(gest_solver *solver, size_t position) {
    return gest_larger(rate_before(solver, position, solver->start, GEST_START_STATE, 0),
                       rate_before(solver, position, solver->end, GEST_END_STATE, 0));
}

// For a step of one instant. A rate that has been growing towards it, and moves its state by more than the
// tolerance even there, has a pole. That of x/abs(x) or of log(abs(x)) has none.
static void require_no_pole(gest_solver *solver, size_t position) {
    const double step = solver->end - solver->start;
    const double rate = fastest_end(solver, position);
    const double size = fabs(gest_vector_of(solver, GEST_START_STATE)[position]);
    if (step * rate > solver->problem->relative_tolerance * size &&
        solver->start - gest_other_scale * step > solver->context->span->start &&
        rate > gest_beyond_noise *
                   rate_before(solver, position, solver->start, GEST_START_STATE, gest_other_scale * step)) {
        gest_fail_pole(solver, position);
    }
}

// Steps close in on a point where a rate has no bound, until the states can come no nearer, as for x/sqrt(x).
// It is then crossed if the rates beside it hardly move the state.
static bool is_harmless_singularity(gest_solver *solver, size_t position) {
    const bool has_closed_in = solver->approaches == MOST_APPROACHES &&
                               solver->effort.steps - solver->approached_at <= STEPS_BETWEEN_APPROACHES;
    return has_closed_in && (solver->end - solver->start) * fastest_end(solver, position) <=
                                gest_allowance_of(solver, position);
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
    if (is_unbounded && is_instant) {
        require_no_pole(solver, position);
    }
    if (is_instant || (is_unbounded && is_harmless_singularity(solver, position))) {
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
