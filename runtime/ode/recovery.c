#include "ode/recovery.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/noise.h"
#include "ode/sprint.h"
#include "ode/supervisor.h"

#include <string.h>

void gest_take_back(gest_solver *solver) {
    const size_t bytes = solver->size * sizeof(double);
    double *state = gest_vector_of(solver, GEST_END_STATE);
    memcpy(state, gest_vector_of(solver, GEST_START_STATE), bytes);
    if (gest_method_of(solver)->is_multistep) {
        gest_forget_past(solver);
        gest_solver_evaluate(solver, solver->start, state, gest_vector_of(solver, GEST_END_RATE));
    } else {
        memcpy(gest_vector_of(solver, GEST_END_RATE), gest_vector_of(solver, GEST_STAGES), bytes);
    }
    solver->end = solver->start;
    solver->dense_is_ready = false;
    solver->effort.rejections++;
    solver->was_rejected = true;
}

// Looks ahead for the first point without a value: within a step a NaN spreads, and hides its origin.
static void blame_nan(gest_solver *solver, double step) {
    double *point = gest_vector_of(solver, GEST_POINT);
    double *rate = gest_vector_of(solver, GEST_STAGES);
    for (int doubling = 0; doubling < 24; doubling++) {
        const double reach = ldexp(step, doubling);
        for (size_t i = 0; i < solver->size; i++) {
            point[i] =
                gest_vector_of(solver, GEST_END_STATE)[i] + reach * gest_vector_of(solver, GEST_END_RATE)[i];
        }
        gest_solver_evaluate(solver, solver->end + reach, point, rate);
        gest_require_finite(solver, solver->end + reach, point, rate);
    }
}

// A state can stick one rounding error away from the end of a domain: steps too short to move it succeed, and
// all others fail. It has, if a point without a value lies within rounding of where the solver stands.
static void require_room(gest_solver *solver) {
    const double *state = gest_vector_of(solver, GEST_END_STATE);
    double *point = gest_vector_of(solver, GEST_POINT);
    double *rate = gest_vector_of(solver, GEST_STAGES);
    for (size_t i = 0; i < solver->size; i++) {
        const double heading = gest_vector_of(solver, GEST_END_RATE)[i];
        point[i] = state[i] + (heading != 0 ? copysign(gest_state_rounding * state[i], heading) : 0);
    }
    gest_solver_evaluate(solver, solver->end, point, rate);
    gest_require_finite(solver, solver->end, point, rate);
}

static void recover_from_nan(gest_solver *solver, double step) {
    if (!solver->thaws && !gest_method_of(solver)->is_multistep) {
        solver->thaws = true;
        return;
    }
    require_room(solver);
    solver->step = step / 4;
}

void gest_recover(gest_solver *solver) {
    const double step =
        solver->end > solver->start ? gest_lesser(solver->end - solver->start, solver->step) : solver->step;
    const bool has_failed_before = solver->was_rejected;
    gest_take_back(solver);
    if (isnan(solver->error)) {
        recover_from_nan(solver, step);
        return;
    }
    const double factor =
        0.9 * gest_rough_exp2(-gest_rough_log2(solver->error) / (gest_method_of(solver)->order + 0.1));
    solver->step = step * gest_lesser(0.9, gest_larger(0.1, factor));
    if (has_failed_before || gest_may_vanish(solver) || gest_method_of(solver)->is_multistep) {
        gest_measure_noise(solver);
    }
}

void gest_solver_revoke(gest_solver *solver, double length) {
    gest_take_back(solver);
    solver->effort.steps--;
    solver->step = length;
    solver->proposal = 0;
    gest_measure_noise(solver);
}

void gest_take_vanishing_steps(gest_solver *solver) {
    const double step = gest_larger(solver->step, gest_slack(solver->end) / 8);
    if (solver->longest <= step || !gest_sprint(solver)) {
        if (isnan(solver->error)) {
            blame_nan(solver, step);
        }
        gest_fail_vanishing(solver);
    }
}
