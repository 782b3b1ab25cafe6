#include "ode/recovery.h"

#include "hybrid/guards.h"
#include "ode/blame.h"
#include "ode/dense.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/supervisor.h"

#include <string.h>

// A state can stick one rounding error away from the edge of a domain: steps too short to move it succeed,
// and all others fail. These many tiny failures tell that case from a passing one.
enum { NAN_STEPS_BEFORE_BRIDGING = 20, MOST_TINY_NAN_STEPS = 400 };

static void take_back(gest_run *run) {
    const size_t bytes = run->solver.size * sizeof(double);
    memcpy(gest_vector_of(run, GEST_END_STATE), gest_vector_of(run, GEST_START_STATE), bytes);
    memcpy(gest_vector_of(run, GEST_END_RATE), gest_vector_of(run, GEST_STAGES), bytes);
    run->solver.end = run->solver.start;
    run->solver.effort.rejections++;
    run->solver.was_rejected = true;
}

static double *euler_point(gest_run *run, double step) {
    double *point = gest_vector_of(run, GEST_POINT);
    for (size_t i = 0; i < run->solver.size; i++) {
        point[i] = gest_vector_of(run, GEST_END_STATE)[i] + step * gest_vector_of(run, GEST_END_RATE)[i];
    }
    return point;
}

// `if h > 0 then sqrt(h) else 0` is frozen on its first branch, which has no value beyond the switch, so
// no ordinary step can contain the switch. A tiny Euler step needs no value there.
static bool bridge(gest_run *run, double step) {
    gest_solver *solver = &run->solver;
    const double end = gest_lesser(solver->start + step, solver->limit);
    const double *point = euler_point(run, end - solver->start);
    if (end == solver->start || gest_count_guards_out(run, end, gest_unpacked(run, point)) == 0) {
        return false;
    }
    memcpy(gest_vector_of(run, GEST_END_STATE), point, solver->size * sizeof(double));
    solver->end = end;
    solver->degree = 1;
    gest_dense_join_ends(run);
    run->is_disturbed = true;
    return true;
}

// Looks ahead for the first point without a value: within a step a NaN spreads, and hides its origin.
static void blame_nan(gest_run *run, double step) {
    double *rate = gest_vector_of(run, GEST_STAGES);
    for (int doubling = 0; doubling < 24; doubling++) {
        const double reach = ldexp(step, doubling);
        const double *point = euler_point(run, reach);
        gest_solver_evaluate(run, run->solver.end + reach, point, rate);
        gest_require_finite(run, run->solver.end + reach, point, rate);
    }
}

static double time_scale(const gest_run *run) {
    const double span = isfinite(run->end) ? run->end - run->start : 0;
    return gest_greater(gest_greater(fabs(run->solver.end), run->solver.end - run->start), span / 1000);
}

static bool has_vanished(const gest_run *run) {
    return run->solver.step <= gest_slack(run->solver.end) / 8 + DBL_MIN;
}

static bool recover_from_nan(gest_run *run, double step) {
    struct gest_supervisor *supervisor = run->solver.supervisor;
    const double scale = time_scale(run);
    supervisor->tiny_nan_steps = step < 1e-6 * scale ? supervisor->tiny_nan_steps + 1 : 0;
    if ((step < 1e-10 * scale || supervisor->tiny_nan_steps > NAN_STEPS_BEFORE_BRIDGING) &&
        bridge(run, step)) {
        return true;
    }
    run->solver.step = gest_lesser(step, run->solver.step) / 4;
    if (has_vanished(run) || supervisor->tiny_nan_steps > MOST_TINY_NAN_STEPS) {
        blame_nan(run, step);
        if (!gest_supervisor_rescue(run)) {
            gest_fail_vanishing(run);
        }
    }
    return false;
}

bool gest_recover(gest_run *run) {
    gest_solver *solver = &run->solver;
    const double step = solver->end - solver->start;
    take_back(run);
    if (isnan(solver->error)) {
        return recover_from_nan(run, step);
    }
    const double factor =
        0.9 * gest_rough_exp2(-gest_rough_log2(solver->error) / (gest_method_of(run)->order + 0.1));
    solver->step = gest_lesser(step, solver->step) * gest_lesser(0.9, gest_greater(0.1, factor));
    if (has_vanished(run) && !gest_supervisor_rescue(run)) {
        gest_fail_vanishing(run);
    }
    return false;
}
