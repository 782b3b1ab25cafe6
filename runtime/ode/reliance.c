#include "ode/reliance.h"

#include "ode/method.h"
#include "ode/regrowth.h"
#include "ode/scales.h"

static bool clears_guards(gest_solver *solver, const double *first, const double *second) {
    for (size_t i = 0; i < solver->size; i++) {
        solver->ranges[i] = gest_interval_between(first[i], second[i]);
    }
    return solver->problem->bounds(solver->user, gest_interval_constant(solver->start),
                                   gest_unpacked_ranges(solver));
}

static bool moves_another(gest_solver *solver, const bool *is_sunk, const double *values,
                          const double *point) {
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    double *other_rates = gest_scratch_of(solver, GEST_SCRATCH_OTHER_RATES);
    const double duration = solver->end - solver->context->span->start;
    gest_solver_evaluate(solver, solver->start, values, rates);
    gest_solver_evaluate(solver, solver->start, point, other_rates);
    for (size_t i = 0; i < solver->size; i++) {
        if (!is_sunk[i] && !(fabs(other_rates[i] - rates[i]) * duration <= gest_allowance_of(solver, i))) {
            return true;
        }
    }
    return false;
}

// A state that has never been anything but 0 may yet be seeded by what is left of another.
static bool is_any_dormant(const gest_solver *solver) {
    for (size_t state = 0; state < solver->problem->size; state++) {
        if (solver->scales->peaks[state] == 0) {
            return true;
        }
    }
    return false;
}

static bool is_any_relied_on(gest_solver *solver, const bool *is_sunk) {
    const double *values = gest_vector_of(solver, GEST_START_STATE);
    double *point = gest_scratch_of(solver, GEST_SCRATCH_POINT);
    for (size_t i = 0; i < solver->size; i++) {
        point[i] = is_sunk[i] ? gest_all_but_zero(values[i]) : values[i];
    }
    const bool moves_guard = solver->problem->bounds != NULL && !clears_guards(solver, values, point) &&
                             clears_guards(solver, values, values);
    return moves_guard || moves_another(solver, is_sunk, values, point);
}

double gest_cutoff_of_reliance(gest_solver *solver, const bool *is_sunk) {
    if (is_any_relied_on(solver, is_sunk)) {
        return gest_least_remnant;
    }
    return solver->problem->has_magnifier || is_any_dormant(solver) ? gest_wary_remnant : INFINITY;
}
