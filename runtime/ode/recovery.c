#include "ode/recovery.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/supervisor.h"

#include <string.h>

// A state can stick one rounding error away from the edge of a domain: steps too short to move it succeed,
// and all others fail. These many tiny failures tell that case from a passing one.
enum { NAN_STEPS_BEFORE_BRIDGING = 20, MOST_TINY_NAN_STEPS = 400 };

static void take_back(gest_solver *solver) {
    const size_t bytes = solver->size * sizeof(double);
    memcpy(gest_vector_of(solver, GEST_END_STATE), gest_vector_of(solver, GEST_START_STATE), bytes);
    memcpy(gest_vector_of(solver, GEST_END_RATE), gest_vector_of(solver, GEST_STAGES), bytes);
    solver->end = solver->start;
    solver->effort.rejections++;
    solver->was_rejected = true;
}

static double *euler_point(gest_solver *solver, double step) {
    double *point = gest_vector_of(solver, GEST_POINT);
    for (size_t i = 0; i < solver->size; i++) {
        point[i] =
            gest_vector_of(solver, GEST_END_STATE)[i] + step * gest_vector_of(solver, GEST_END_RATE)[i];
    }
    return point;
}

// `if h > 0 then sqrt(h) else 0` is frozen on its first branch, which has no value beyond the switch, so
// no ordinary step can contain the switch. A tiny Euler step needs no value there.
static bool bridge(gest_solver *solver, double step) {
    const double end = gest_lesser(solver->start + step, solver->limit);
    const double *point = euler_point(solver, end - solver->start);
    if (end == solver->start || solver->is_past_event == NULL ||
        !solver->is_past_event(solver->user, end, gest_unpacked(solver, point))) {
        return false;
    }
    memcpy(gest_vector_of(solver, GEST_END_STATE), point, solver->size * sizeof(double));
    solver->end = end;
    solver->degree = 1;
    gest_dense_join_ends(solver);
    gest_solver_disturb(solver);
    return true;
}

// Looks ahead for the first point without a value: within a step a NaN spreads, and hides its origin.
static void blame_nan(gest_solver *solver, double step) {
    double *rate = gest_vector_of(solver, GEST_STAGES);
    for (int doubling = 0; doubling < 24; doubling++) {
        const double reach = ldexp(step, doubling);
        const double *point = euler_point(solver, reach);
        gest_solver_evaluate(solver, solver->end + reach, point, rate);
        gest_require_finite(solver, solver->end + reach, point, rate);
    }
}

static double time_scale(const gest_solver *solver) {
    const gest_span *span = solver->context->span;
    return gest_larger(gest_larger(fabs(solver->end), solver->end - span->start),
                       gest_known_length(span) / 1000);
}

static bool has_vanished(const gest_solver *solver) {
    return solver->step <= gest_slack(solver->end) / 8 + DBL_MIN;
}

static bool recover_from_nan(gest_solver *solver, double step) {
    struct gest_supervisor *supervisor = solver->supervisor;
    const double scale = time_scale(solver);
    supervisor->tiny_nan_steps = step < 1e-6 * scale ? supervisor->tiny_nan_steps + 1 : 0;
    if ((step < 1e-10 * scale || supervisor->tiny_nan_steps > NAN_STEPS_BEFORE_BRIDGING) &&
        bridge(solver, step)) {
        return true;
    }
    solver->step = gest_lesser(step, solver->step) / 4;
    if (has_vanished(solver) || supervisor->tiny_nan_steps > MOST_TINY_NAN_STEPS) {
        blame_nan(solver, step);
        if (!gest_supervisor_rescue(solver)) {
            gest_fail_vanishing(solver);
        }
    }
    return false;
}

bool gest_recover(gest_solver *solver) {
    const double step = solver->end - solver->start;
    take_back(solver);
    if (isnan(solver->error)) {
        return recover_from_nan(solver, step);
    }
    const double factor =
        0.9 * gest_rough_exp2(-gest_rough_log2(solver->error) / (gest_method_of(solver)->order + 0.1));
    solver->step = gest_lesser(step, solver->step) * gest_lesser(0.9, gest_larger(0.1, factor));
    if (has_vanished(solver) && !gest_supervisor_rescue(solver)) {
        gest_fail_vanishing(solver);
    }
    return false;
}
