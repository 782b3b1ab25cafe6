#include "ode/sprint.h"

#include "ode/method.h"
#include "ode/noise.h"
#include "ode/packing.h"
#include "ode/recovery.h"
#include "ode/scales.h"

#include <string.h>

// Enough to follow a state from 1 to its overflow.
enum { MOST_ATTEMPTS = 50000 };

// Goes no further than there is room. Leaves the length to try next in `solver->step`, and returns that which
// it has covered.
static double stride_by_scheme(gest_solver *solver, double time, double room) {
    const double step = gest_lesser(solver->step, room);
    const gest_equations equations = gest_equations_of(solver);
    const gest_method *method = gest_method_of(solver);
    gest_begin_step(solver, &equations);
    const double error = method->scheme->attempt(solver, &equations, time, step);
    const double factor = 0.9 * pow(error, -1.0 / method->order);
    solver->step = step * (factor > 0.1 ? gest_lesser(factor, 4) : 0.1);
    if (!(error <= 1)) {
        gest_take_back(solver);
        return 0;
    }
    return step;
}

static bool may_hold_event(gest_solver *solver, gest_interval time) {
    const double *first = gest_vector_of(solver, GEST_START_STATE);
    const double *last = gest_vector_of(solver, GEST_END_STATE);
    for (size_t i = 0; i < solver->size; i++) {
        solver->ranges[i] = gest_interval_between(first[i], last[i]);
    }
    return solver->problem->bounds != NULL &&
           !solver->problem->bounds(solver->user, time, gest_unpacked_ranges(solver));
}

// Steps never bring the last drop of a tank to 0 if they are implicit, or if the tank narrows to a point. One
// that is below the tolerance, and would be gone within the instant, is gone. Returns whether any was.
static bool drain_last_drops(gest_solver *solver, double length) {
    double *values = gest_vector_of(solver, GEST_END_STATE);
    bool has_drained = false;
    for (size_t i = 0; i < solver->size; i++) {
        if (gest_runs_dry(values[i], gest_vector_of(solver, GEST_END_RATE)[i], length) &&
            fabs(values[i]) <= gest_vector_of(solver, GEST_FLOOR)[i]) {
            values[i] = 0;
            has_drained = true;
        }
    }
    if (has_drained) {
        gest_forget_past(solver);
        gest_evaluate_at_end(solver);
    }
    return has_drained;
}

// A stride that may hold an event is made a step of its own, so that the states at the event are those of the
// solution. Returns whether it got anywhere.
static bool stride_across(gest_solver *solver, double length) {
    const gest_method *method = gest_method_of(solver);
    const double start = solver->start;
    double covered = 0;
    for (int attempt = 0; attempt < MOST_ATTEMPTS && solver->step > DBL_MIN; attempt++) {
        const double left = length - covered;
        const uint64_t rejections = solver->effort.rejections;
        const double stride = (method->is_multistep ? method->stride : stride_by_scheme)(solver, start, left);
        if (solver->effort.rejections != rejections) {
            gest_measure_noise(solver);
        }
        if (stride == 0) {
            continue;
        }
        solver->effort.steps++;
        if (may_hold_event(solver, (gest_interval){start, start})) {
            if (covered > 0) {
                gest_take_back(solver);
                solver->step = stride;
            }
            return true;
        }
        if (drain_last_drops(solver, length) || left - stride <= gest_negligible * length) {
            return true;
        }
        covered += stride;
        gest_follow_scales(solver, GEST_END_STATE);
    }
    return false;
}

bool gest_sprint(gest_solver *solver) {
    const size_t bytes = solver->size * sizeof(double);
    const double end = gest_lesser(solver->end + gest_slack(solver->end), solver->limit);
    double *origin = gest_vector_of(solver, GEST_SPARE);
    memcpy(origin, gest_vector_of(solver, GEST_END_STATE), bytes);
    solver->start = solver->end;
    solver->step = gest_larger(solver->step, (end - solver->start) * DBL_EPSILON);
    solver->holds_time = true;
    const bool has_crossed =
        !gest_method_of(solver)->has_fixed_step && stride_across(solver, end - solver->start);
    solver->holds_time = false;
    if (!has_crossed) {
        return false;
    }
    solver->end = end;
    memcpy(gest_vector_of(solver, GEST_START_STATE), origin, bytes);
    gest_evaluate_at_end(solver);
    drain_last_drops(solver, end - solver->start);
    solver->degree = 1;
    gest_dense_join_ends(solver);
    return true;
}
