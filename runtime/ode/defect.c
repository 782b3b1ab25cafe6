#include "ode/defect.h"

#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/packing.h"

struct gest_defect {
    double memory; // the time after which a stiff model has undone a drift
    double vectors[];
};

enum { POINT, RATE, OTHER_RATE, DRIFT, VECTOR_COUNT };

static double *vector_of(const gest_solver *solver, size_t vector) {
    return &solver->defect->vectors[vector * solver->problem->size];
}

static void make_room(gest_solver *solver) {
    if (solver->defect == NULL) {
        solver->defect =
            gest_allocate(solver->context, 1,
                          sizeof *solver->defect + VECTOR_COUNT * solver->problem->size * sizeof(double));
    }
}

// Leaves the solver's states at a time in the vector POINT.
static const double *point_at(gest_solver *solver, double time) {
    make_room(solver);
    double *point = vector_of(solver, POINT);
    double *state = vector_of(solver, OTHER_RATE);
    gest_interpolate(solver, time, state);
    for (size_t i = 0; i < solver->size; i++) {
        point[i] = state[gest_state_at(solver, i)];
    }
    return point;
}

// The equations' rates, less the slope of the dense output.
static const double *defect_at(gest_solver *solver, double time) {
    gest_prepare_dense(solver);
    const double *point = point_at(solver, time);
    double *defect = vector_of(solver, RATE);
    gest_solver_evaluate(solver, time, point, defect);
    for (size_t i = 0; i < solver->size; i++) {
        defect[i] -= gest_dense_slope(solver, i, time);
    }
    return defect;
}

// CVODE does not tell its errors, so each is taken to be all that is allowed. A stiff method may make all its
// error in a layer at the start of the step.
bool gest_is_accurate_until(gest_solver *solver, double time) {
    const gest_equations equations = gest_equations_of(solver);
    const double *point = point_at(solver, time);
    const double reach = gest_is_stiff(solver) ? 1 : (time - solver->start) / (solver->end - solver->start);
    for (size_t i = 0; i < solver->size; i++) {
        const double error = gest_method_of(solver)->is_multistep ? 1 : gest_vector_of(solver, GEST_ERROR)[i];
        if (!gest_is_accurate_at(solver, &equations, i, point[i], error, reach)) {
            return false;
        }
    }
    return true;
}

// It looks off the middle, where a wave may well have a zero.
double gest_error_by_defect(gest_solver *solver) {
    const double *defect = defect_at(solver, solver->start + 0.4 * (solver->end - solver->start));
    double largest = 0;
    for (size_t i = 0; i < solver->size; i++) {
        const double error = fabs(defect[i]) * gest_memory_of(solver, i, solver->end - solver->start);
        largest = fmax(largest, error / gest_allowance_of(solver, i));
    }
    return largest;
}

// The defect changes its sign a few times in a step.
void gest_interpolate_without_error(gest_solver *solver, double time, double *state) {
    const double *defect = defect_at(solver, time);
    gest_interpolate(solver, time, state);
    for (size_t i = 0; i < solver->size; i++) {
        state[gest_state_at(solver, i)] +=
            defect[i] * gest_memory_of(solver, i, (solver->end - solver->start) / 4);
    }
}

double gest_time_of_trust(gest_solver *solver, double time) {
    const double *defect = defect_at(solver, time);
    double trust = INFINITY;
    for (size_t i = 0; i < solver->size; i++) {
        trust = gest_lesser(gest_allowance_of(solver, i) / fabs(defect[i]), trust);
    }
    return trust;
}

void gest_interpolate_corrected(gest_solver *solver, double time, double duration, double *state) {
    const double *defect = defect_at(solver, time);
    gest_interpolate(solver, time, state);
    for (size_t i = 0; i < solver->size; i++) {
        const double shift = duration * defect[i];
        if (isfinite(shift)) {
            state[gest_state_at(solver, i)] +=
                copysign(gest_lesser(fabs(shift), gest_allowance_of(solver, i)), shift);
        }
    }
}

void gest_heed_drift(gest_solver *solver) {
    make_room(solver);
    if (!solver->heeds_drift) {
        solver->defect->memory = 0; // until the next step is measured
    }
    solver->heeds_drift = true;
}

// From 1/2 to 1 in size, and irregular, so that the nudges of two states seldom cancel in a rate.
static double nudge_of(size_t position, size_t trial) {
    const double draw = gest_irregular(2 * position + trial);
    return (draw + copysign(1, draw)) / 2;
}

// The states are nudged by far more than their rounding, so that the rates show it, and the effect is scaled
// down.
void gest_measure_drift(gest_solver *solver) {
    enum { TRIALS = 2 };
    const double *start = gest_vector_of(solver, GEST_START_STATE);
    double *point = vector_of(solver, POINT);
    double *rate = vector_of(solver, RATE);
    double *nudged_rate = vector_of(solver, OTHER_RATE);
    double *drift = vector_of(solver, DRIFT);
    gest_solver_evaluate(solver, solver->start, start, rate);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        for (size_t i = 0; i < solver->size; i++) {
            point[i] = start[i] * (1 + gest_negligible * nudge_of(i, trial));
        }
        gest_solver_evaluate(solver, solver->start, point, nudged_rate);
        for (size_t i = 0; i < solver->size; i++) {
            const double change = fabs(nudged_rate[i] - rate[i]) * (gest_state_rounding / gest_negligible);
            drift[i] = (trial > 0 ? drift[i] : 0) + (isfinite(change) ? change : 0);
        }
    }
    solver->defect->memory = gest_is_stiff(solver) ? 1 / gest_spectral_radius(solver) : INFINITY;
}

double gest_drift_until(const gest_solver *solver, size_t position, double time) {
    return vector_of(solver, DRIFT)[position] * fmin(time - solver->start, solver->defect->memory);
}
