#include "ode/resolution.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/noise.h"
#include "ode/packing.h"
#include "ode/scales.h"

// No two stages are further apart than half a step.
enum { MOST_PIECES = 4 };
// Enough to come down on a few singular points by halves. Beyond that a shorter step is cheaper.
enum { MOST_WINDOWS = 1024 };

typedef struct {
    gest_search search;
    gest_solver *solver;
    double length;       // to try instead
    const double *leaps; // see gest_mark_cancellations
} examiner;

static double width_of(const examiner *self) {
    return self->search.probes->window.end - self->search.probes->window.start;
}

// Against a piece of the step: -1 if the window is narrower, 0 if it is one, and 1 if it is wider.
static int coarseness_of(const examiner *self) {
    const double pieces = width_of(self) * MOST_PIECES / (self->solver->end - self->solver->start);
    return (pieces > 1.5) - (pieces < 0.75);
}

// Whether what may hide in a rate over the window is within the state's tolerance. In a window that is finer
// than the stages, all variation hides. A rate without a value belongs to a frozen branch beyond its guard,
// where the step will not be used.
static bool is_resolved(const examiner *self, size_t position, const gest_series *series) {
    if (isnan(series->range.low) || isnan(series->range.high)) {
        return true;
    }
    const double hidden =
        coarseness_of(self) >= 0 ? series->remainder : series->range.high - series->range.low;
    return (hidden - series->noise) * width_of(self) <= gest_allowance_of(self->solver, position);
}

// A state's rate at a time and a point, or so long before them at that rate.
static double rate_before(gest_solver *solver, size_t position, double time, gest_vector point, double lead) {
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    double *earlier = gest_scratch_of(solver, GEST_SCRATCH_POINT);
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

// A tank that narrows to a point empties ever faster, but its level has a value to the end, where a guard may
// take over.
static bool may_run_dry(const gest_solver *solver, size_t position) {
    const double start = gest_vector_of(solver, GEST_START_STATE)[position];
    const double change = gest_vector_of(solver, GEST_END_STATE)[position] - start;
    return solver->problem->bounds != NULL && gest_runs_dry(start, change, gest_other_scale);
}

// For a step of one instant. A rate that has been growing towards it, and moves its state by more than the
// tolerance even there, has a pole. That of x/abs(x) or of log(abs(x)) has none.
static void require_no_pole(gest_solver *solver, size_t position) {
    const double step = solver->end - solver->start;
    const double rate = fastest_end(solver, position);
    const double size = fabs(gest_vector_of(solver, GEST_START_STATE)[position]);
    if (!may_run_dry(solver, position) && step * rate > solver->problem->relative_tolerance * size &&
        solver->start - gest_other_scale * step > solver->context->span->start &&
        rate > gest_beyond_noise *
                   rate_before(solver, position, solver->start, GEST_START_STATE, gest_other_scale * step)) {
        gest_fail_pole(solver, position);
    }
}

static bool refuse_step(examiner *self, size_t position) {
    const gest_solver *solver = self->solver;
    const double clear_length = self->search.probes->window.start - solver->start;
    self->length =
        gest_lesser(self->length, gest_larger(clear_length, (solver->end - solver->start) / MOST_PIECES));
    gest_vector_of(solver, GEST_ERROR)[position] = DBL_MAX;
    self->search.horizon = solver->start;
    return true;
}

// Series have no bound for x/sqrt(x) or exp(-1/x) at 0, where the rate itself is harmless. A step may take in
// such a point if the rate hardly moves the state at the step's ends, nor in the ever finer windows around
// it.
static bool settle_singularity(examiner *self, size_t position) {
    gest_solver *solver = self->solver;
    const bool moves_state =
        coarseness_of(self) == 0 && !((solver->end - solver->start) * fastest_end(solver, position) <=
                                      gest_allowance_of(solver, position));
    if (moves_state || self->search.effort > MOST_WINDOWS) {
        return refuse_step(self, position);
    }
    return self->search.is_last_resort;
}

static bool settle(gest_search *search, size_t state, const gest_series *series) {
    examiner *self = (examiner *)search;
    gest_solver *solver = self->solver;
    const size_t position = gest_position_of(solver, state);
    const bool is_unbounded = !isfinite(series->remainder);
    if (is_resolved(self, position, series) ||
        (is_unbounded && self->leaps != NULL && self->leaps[position] != 0)) {
        return true;
    }
    if (solver->end - solver->start <= gest_least_stride * gest_slack(solver->end) + DBL_MIN) {
        if (is_unbounded) {
            require_no_pole(solver, position);
        }
        return true;
    }
    if (coarseness_of(self) > 0) {
        return false;
    }
    return is_unbounded ? settle_singularity(self, position) : refuse_step(self, position);
}

double gest_resolved_length(gest_solver *solver) {
    examiner self = {{&solver->probes, .settle = settle}, solver, INFINITY, gest_mark_cancellations(solver)};
    for (size_t i = 0; i < solver->size; i++) {
        solver->probes.list[i] = gest_state_at(solver, i);
    }
    gest_search_window(&self.search, solver->size, (gest_window){solver->start, solver->end});
    return self.length;
}
