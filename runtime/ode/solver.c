#include "gest/internal/ode/solver.h"

#include "ode/blame.h"
#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/recovery.h"
#include "ode/regrowth.h"
#include "ode/resolution.h"
#include "ode/revival.h"
#include "ode/scales.h"
#include "ode/supervisor.h"

static size_t vectors_needed(const gest_stepper *stepper) {
    return stepper->method != NULL ? stepper->method->vector_count : 0;
}

void gest_solver_create(gest_solver *solver, gest_context *context, const gest_problem *problem, void *user) {
    const size_t size = problem->size;
    const size_t for_nonstiff = vectors_needed(&problem->nonstiff);
    const size_t for_stiff = vectors_needed(&problem->stiff);
    solver->problem = problem;
    solver->context = context;
    solver->user = user;
    solver->vectors =
        gest_allocate(context, size * (for_nonstiff > for_stiff ? for_nonstiff : for_stiff), sizeof(double));
    solver->dense = gest_allocate(context, size * (GEST_SERIES_DEGREE + 1), sizeof(double));
    solver->ranges = gest_allocate(context, size, sizeof *solver->ranges);
    solver->equations = gest_allocate(context, size, sizeof *solver->equations);
    solver->supervisor = gest_allocate(context, 1, sizeof *solver->supervisor);
    gest_scales_create(solver);
    gest_regrowth_create(solver);
    if (problem->bends != NULL) {
        solver->probes = (gest_probes){.context = context, .expand = problem->expand_rates};
        gest_probes_reserve(&solver->probes, size);
    }
    if (problem->packs) {
        gest_packing_create(solver);
    }
    if (problem->stiff.method != NULL) {
        gest_jacobian_create(solver);
    }
    if (problem->stiff.method != NULL && problem->stiff.method->needs_matrix) {
        solver->matrix = gest_allocate(context, size * size, sizeof *solver->matrix);
        solver->pivots = gest_allocate(context, size, sizeof *solver->pivots);
    }
}

void gest_solver_release(gest_solver *solver) {
    if (solver->bdf != NULL) {
        solver->problem->stiff.method->release(solver);
    }
}

void gest_solver_reset(gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    solver->stepper = problem->nonstiff.method != NULL ? &problem->nonstiff : &problem->stiff;
    solver->size = problem->size;
    solver->start = solver->context->span->start;
    solver->end = solver->start;
    solver->step = 0;
    gest_solver_limit_steps(solver, INFINITY);
    solver->dense_is_ready = false;
    solver->heeds_drift = false;
    solver->effort = (gest_effort){0};
    solver->limit = INFINITY;
    solver->holds_time = false;
    solver->probes.point = NULL;
    solver->box_reach = 1;
    solver->tolerance_share = 1;
    if (problem->fixed_step > 0) {
        solver->grid = gest_clock_periodic(problem->fixed_step, solver->start, 1);
    }
    gest_scales_reset(solver);
    gest_regrowth_reset(solver);
    gest_supervisor_reset(solver);
    gest_solver_disturb(solver);
    gest_solver_switch_equations(solver);
}

static const gest_stepper *counterpart(const gest_solver *solver, const gest_stepper *stepper,
                                       const gest_problem *problem) {
    return stepper == NULL ? NULL : stepper == &solver->problem->stiff ? &problem->stiff : &problem->nonstiff;
}

void gest_solver_pose(gest_solver *solver, const gest_problem *problem) {
    solver->stepper = counterpart(solver, solver->stepper, problem);
    solver->supervisor->successor = counterpart(solver, solver->supervisor->successor, problem);
    solver->probes.expand = problem->expand_rates;
    solver->problem = problem;
}

void gest_solver_evaluate(gest_solver *solver, double time, const double *state, double *rate) {
    time = solver->holds_time ? solver->start : time;
    gest_packed_derivative(solver, solver->problem->derivative, time, state, rate);
    if (solver->thawed_derivative != NULL && !gest_are_finite(rate, solver->size) &&
        gest_are_finite(state, solver->size)) {
        gest_packed_derivative(solver, solver->thawed_derivative, time, state, rate);
    }
}

// The largest entry of a vector, in units of the tolerance. A state at or near 0 says little about the pace
// of the solution, so it counts at a thousandth of its peak, and not at all if it has none.
static double weighted_norm(const gest_solver *solver, const double *vector) {
    const gest_problem *problem = solver->problem;
    double largest = 0;
    for (size_t i = 0; i < solver->size; i++) {
        const double size = gest_larger(fabs(gest_vector_of(solver, GEST_END_STATE)[i]),
                                        solver->scales->peaks[gest_state_at(solver, i)] / 1000);
        const double allowance = problem->relative_tolerance * size + problem->absolute_tolerance;
        largest = allowance > 0 ? gest_larger(fabs(vector[i]) / allowance, largest) : largest;
    }
    return largest;
}

// Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.4.
static double first_step(gest_solver *solver) {
    const size_t size = solver->size;
    const double *state = gest_vector_of(solver, GEST_END_STATE);
    const double *rate = gest_vector_of(solver, GEST_END_RATE);
    double *point = gest_vector_of(solver, GEST_POINT);
    double *change = gest_vector_of(solver, GEST_STAGES);
    const double state_size = weighted_norm(solver, state);
    const double rate_size = weighted_norm(solver, rate);
    const double guess = state_size < 1e-5 || rate_size < 1e-5 ? 1e-6 : 0.01 * state_size / rate_size;
    const double probe = gest_lesser(guess, solver->longest);
    for (size_t i = 0; i < size; i++) {
        point[i] = state[i] + probe * rate[i];
    }
    gest_solver_evaluate(solver, solver->end + probe, point, change);
    for (size_t i = 0; i < size; i++) {
        change[i] = (change[i] - rate[i]) / probe;
    }
    const double speed = gest_larger(weighted_norm(solver, change), rate_size);
    return gest_lesser(pow(0.01 / speed, 1.0 / (gest_method_of(solver)->order + 1)), 100 * probe);
}

// A step far longer than the time between discontinuities is wasted, and blurs what happens early in it.
static double step_after_discontinuity(gest_solver *solver) {
    enum { MOST_GAPS = 4, MOST_SHORTENING = 100 };
    const gest_method *method = gest_method_of(solver);
    if (method->has_fixed_step) {
        return INFINITY;
    }
    if (solver->step == 0 || method->is_multistep) {
        return first_step(solver);
    }
    const double since_last = solver->end - solver->supervisor->restarted_at;
    return gest_lesser(solver->step, gest_larger(MOST_GAPS * since_last, solver->step / MOST_SHORTENING));
}

void gest_solver_restart(gest_solver *solver, double time, const double *state) {
    solver->start = time;
    solver->end = time;
    solver->dense_is_ready = false;
    solver->is_disturbed = false;
    gest_pack(solver, state);
    if (solver->size == 0) {
        return;
    }
    const double *packed = gest_vector_of(solver, GEST_END_STATE);
    gest_solver_evaluate(solver, time, packed, gest_vector_of(solver, GEST_END_RATE));
    gest_require_finite(solver, time, packed, gest_vector_of(solver, GEST_END_RATE));
    gest_regrowth_restart(solver);
    gest_follow_scales(solver, GEST_END_STATE);
    solver->step =
        gest_larger(step_after_discontinuity(solver), gest_least_first_step * gest_slack(time) + DBL_MIN);
    if (!solver->scales->is_plain) {
        gest_test_seeds(solver);
    }
    solver->proposal = 0;
    solver->last_error_log = GEST_LEAST_ERROR_LOG;
    solver->was_rejected = false;
    solver->thaws = false;
    gest_supervisor_restart(solver);
}

// With nothing to integrate, a step is only a stretch of time for the user to look at.
static bool step_without_states(gest_solver *solver) {
    const gest_span *span = solver->context->span;
    const double length = span->end - span->start;
    const double step = isfinite(length) ? length : gest_larger(1, 4 * (solver->end - span->start));
    solver->start = solver->end;
    solver->end += gest_lesser(step, solver->longest);
    if (solver->end + gest_slack(solver->end) >= solver->limit) {
        solver->end = solver->limit;
    }
    return !gest_screen_dense(solver);
}

// For a step with a sharp bend.
static bool keeps_step(gest_solver *solver) {
    solver->supervisor->examinations++;
    const double length = gest_resolved_length(solver);
    if (isfinite(length)) {
        gest_solver_revoke(solver, length);
    }
    return !isfinite(length);
}

bool gest_solver_adopt_step(gest_solver *solver) {
    return gest_screen_bends(solver) || keeps_step(solver);
}

// A projected step is screened by its dense output, which is drawn to the new end.
gest_progress gest_advance_generally(gest_solver *solver) {
    const bool projects = solver->problem->project != NULL;
    gest_equations equations = gest_equations_of(solver);
    if (projects) {
        equations.bounds = NULL;
        equations.bends = NULL;
        solver->budget = 1;
    }
    const gest_progress progress = gest_drive(solver, &equations, gest_method_of(solver)->scheme);
    if (!projects || progress == GEST_REJECTED) {
        return progress;
    }
    gest_packed_project(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    gest_evaluate_at_end(solver);
    return gest_screen_step(solver);
}

static gest_progress advance(gest_solver *solver) {
    solver->dense_is_ready = false;
    if (gest_has_vanished(solver)) {
        gest_take_vanishing_steps(solver);
        return gest_screen_step(solver);
    }
    if ((solver->thaws || solver->problem->project != NULL) && !gest_method_of(solver)->is_multistep) {
        return gest_advance_generally(solver);
    }
    return solver->stepper->advance(solver);
}

// The steps before one that is taken back are clear, and the caller has no use for them.
bool gest_solver_step(gest_solver *solver, double limit, double pause) {
    solver->limit = limit;
    solver->pause = gest_lesser(pause, solver->regrowth->next_test);
    if (solver->size == 0) {
        return step_without_states(solver);
    }
    for (;;) {
        if (gest_has_vanished(solver)) {
            gest_supervisor_rescue(solver);
        }
        gest_supervise_before(solver);
        const gest_progress progress = advance(solver);
        if (progress == GEST_REJECTED) {
            gest_recover(solver);
        } else if (progress != GEST_SHARP || keeps_step(solver)) {
            const bool is_suspect =
                progress == GEST_SHARP ? !gest_screen_dense(solver) : progress == GEST_SUSPECT;
            if (gest_supervise_after(solver)) {
                return is_suspect;
            }
        }
    }
}
