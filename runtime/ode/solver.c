#include "ode/solver.h"

#include "hybrid/failure.h"
#include "ode/blame.h"
#include "ode/dense.h"
#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/recovery.h"
#include "ode/supervisor.h"

#include <stdlib.h>
#include <string.h>

static size_t vectors_needed(const gest_stepper *stepper) {
    return stepper->method != NULL ? stepper->method->vector_count : 0;
}

void gest_solver_create(gest_run *run) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    const size_t size = dynamics->size;
    const size_t for_nonstiff = vectors_needed(&dynamics->nonstiff);
    const size_t for_stiff = vectors_needed(&dynamics->stiff);
    gest_solver *solver = &run->solver;
    solver->vectors =
        gest_allocate(run, size * (for_nonstiff > for_stiff ? for_nonstiff : for_stiff), sizeof(double));
    solver->dense = gest_allocate(run, size * (GEST_SERIES_DEGREE + 1), sizeof(double));
    solver->ranges = gest_allocate(run, size, sizeof *solver->ranges);
    solver->supervisor = gest_allocate(run, 1, sizeof *solver->supervisor);
    if (dynamics->packs) {
        gest_packing_create(run);
    }
    if (dynamics->stiff.method != NULL) {
        gest_jacobian_create(run);
    }
    if (dynamics->stiff.method != NULL && dynamics->stiff.method->needs_matrix) {
        solver->matrix = gest_allocate(run, size * size, sizeof *solver->matrix);
        solver->pivots = gest_allocate(run, size, sizeof *solver->pivots);
    }
}

void gest_solver_destroy(gest_run *run) {
    const gest_method *stiff = run->model->dynamics.stiff.method;
    gest_solver *solver = &run->solver;
    if (stiff != NULL && stiff->release != NULL) {
        stiff->release(run);
    }
    gest_packing_destroy(run);
    gest_jacobian_destroy(run);
    free(solver->vectors);
    free(solver->dense);
    free(solver->ranges);
    free(solver->supervisor);
    free(solver->matrix);
    free(solver->pivots);
}

void gest_solver_reset(gest_run *run) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    gest_solver *solver = &run->solver;
    solver->stepper = dynamics->nonstiff.method != NULL ? &dynamics->nonstiff : &dynamics->stiff;
    solver->size = dynamics->size;
    solver->start = run->start;
    solver->end = run->start;
    solver->step = 0;
    solver->longest = INFINITY;
    solver->dense_is_ready = false;
    solver->effort = (gest_effort){0};
    if (dynamics->fixed_step > 0) {
        solver->grid = gest_clock_periodic(dynamics->fixed_step, run->start, 1);
    }
    gest_supervisor_reset(run);
}

void gest_solver_evaluate(gest_run *run, double time, const double *state, double *rate) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    (dynamics->packs ? gest_packed_derivative : dynamics->derivative)(run, time, state, rate);
}

// The largest entry of a vector, in units of the tolerance at the current states.
static double weighted_norm(const gest_run *run, const double *vector) {
    double largest = 0;
    for (size_t i = 0; i < run->solver.size; i++) {
        largest = gest_greater(fabs(vector[i]) / gest_allowance(run, run->model->dynamics.size, i), largest);
    }
    return largest;
}

// Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.4.
static double first_step(gest_run *run) {
    const size_t size = run->solver.size;
    const double *state = gest_vector_of(run, GEST_END_STATE);
    const double *rate = gest_vector_of(run, GEST_END_RATE);
    double *point = gest_vector_of(run, GEST_POINT);
    double *change = gest_vector_of(run, GEST_STAGES);
    memcpy(gest_vector_of(run, GEST_START_STATE), state, size * sizeof *state);
    const double state_size = weighted_norm(run, state);
    const double rate_size = weighted_norm(run, rate);
    const double guess = state_size < 1e-5 || rate_size < 1e-5 ? 1e-6 : 0.01 * state_size / rate_size;
    const double probe = gest_lesser(guess, run->solver.longest);
    for (size_t i = 0; i < size; i++) {
        point[i] = state[i] + probe * rate[i];
    }
    gest_solver_evaluate(run, run->time + probe, point, change);
    for (size_t i = 0; i < size; i++) {
        change[i] = (change[i] - rate[i]) / probe;
    }
    const double speed = gest_greater(weighted_norm(run, change), rate_size);
    return gest_lesser(pow(0.01 / speed, 1.0 / (gest_method_of(run)->order + 1)), 100 * probe);
}

// A step far longer than the time between discontinuities is wasted, and blurs what happens early in it.
static double step_after_discontinuity(gest_run *run) {
    const gest_solver *solver = &run->solver;
    const gest_method *method = gest_method_of(run);
    if (method->has_fixed_step) {
        return INFINITY;
    }
    if (solver->step == 0 || method->forget != NULL) {
        return first_step(run);
    }
    const double since_last = run->time - solver->supervisor->restarted_at;
    return gest_lesser(solver->step, gest_greater(4 * since_last, solver->step / 100));
}

void gest_solver_restart(gest_run *run) {
    gest_solver *solver = &run->solver;
    solver->start = run->time;
    solver->end = run->time;
    solver->dense_is_ready = false;
    run->is_disturbed = false;
    gest_pack(run);
    if (solver->size == 0) {
        return;
    }
    double *state = gest_vector_of(run, GEST_END_STATE);
    gest_solver_evaluate(run, run->time, state, gest_vector_of(run, GEST_END_RATE));
    gest_require_finite(run, run->time, state, gest_vector_of(run, GEST_END_RATE));
    solver->step = gest_greater(step_after_discontinuity(run), 64 * gest_slack(run->time) + DBL_MIN);
    solver->proposal = 0;
    solver->last_error_log = GEST_LEAST_ERROR_LOG;
    solver->was_rejected = false;
    gest_supervisor_restart(run);
}

// With nothing to integrate, a step is only a stretch of time in which to look at guards and signals.
static bool step_without_states(gest_run *run) {
    gest_solver *solver = &run->solver;
    const double span = run->end - run->start;
    const double step = isfinite(span) ? span : gest_greater(1, 4 * (solver->end - run->start));
    solver->start = solver->end;
    solver->end += gest_lesser(step, solver->longest);
    if (solver->end + gest_slack(solver->end) >= solver->limit) {
        solver->end = solver->limit;
    }
    return !gest_screen_dense(run);
}

bool gest_solver_step(gest_run *run) {
    gest_solver *solver = &run->solver;
    if (solver->size == 0) {
        return step_without_states(run);
    }
    for (;;) {
        gest_supervise_before(run);
        solver->dense_is_ready = false;
        const gest_progress progress = solver->stepper->advance(run);
        if (progress != GEST_REJECTED) {
            gest_supervise_after(run);
            return progress == GEST_SUSPECT;
        }
        // The steps before the rejected one are clear, and the caller has no use for them.
        if (gest_recover(run)) {
            return !gest_screen_dense(run);
        }
    }
}
