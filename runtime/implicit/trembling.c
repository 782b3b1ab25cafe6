#include "implicit/trembling.h"

#include "hybrid/heading.h"
#include "ode/method.h"
#include "ode/noise.h"
#include "ode/scales.h"
#include "ode/supervisor.h"

enum { ROUGH_WEIGHT = 2, TELLING_STEPS = 32 };

// It is below its absolute tolerance, and would be gone within a step, were it not for the step's own error.
static bool is_any_lingering(const gest_solver *solver) {
    bool lingers = false;
    for (size_t i = 0; i < solver->size; i++) {
        const double value = gest_vector_of(solver, GEST_START_STATE)[i];
        lingers |= fabs(value) <= gest_vector_of(solver, GEST_FLOOR)[i] &&
                   gest_runs_dry(value, gest_vector_of(solver, GEST_STAGES)[i], solver->end - solver->start);
    }
    return lingers;
}

void gest_note_roughness(gest_run *run, bool is_rough) {
    int *count = &run->implicit->rough_steps;
    const bool trembles =
        is_rough || (!gest_method_of(&run->solver)->is_multistep && is_any_lingering(&run->solver));
    *count = trembles ? *count + ROUGH_WEIGHT : *count - (*count > 0);
}

static bool is_last_drop(const gest_run *run, size_t state) {
    const gest_solver *solver = &run->solver;
    const double least =
        gest_negligible * solver->problem->relative_tolerance * solver->scales->peaks[state] +
        gest_most_excess * gest_dense_allowance(solver, state);
    return gest_is_integrated(solver, state) && fabs(run->state[state]) <= least &&
           gest_runs_dry(run->state[state], run->rules.rates[state],
                         gest_most_excess * (solver->end - solver->start));
}

void gest_calm_trembling(gest_run *run) {
    if (run->implicit->rough_steps <= ROUGH_WEIGHT * TELLING_STEPS) {
        return;
    }
    run->implicit->rough_steps = 0;
    gest_prefer_stiff(&run->solver);
    gest_find_rates(run, run->rules.rates);
    for (size_t state = 0; state < run->model->dynamics.size; state++) {
        if (is_last_drop(run, state)) {
            run->state[state] = 0;
            gest_solver_disturb(&run->solver);
        }
    }
}
