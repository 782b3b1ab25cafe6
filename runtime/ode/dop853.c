#include "gest/internal/ode/dop853.h"

#include "ode/method.h"

#include <string.h>

enum { BEND_COUNT = 6 };

static void evaluate_extra_stages(gest_run *run) {
    const gest_solver *solver = &run->solver;
    const size_t capacity = run->model->dynamics.size;
    const double step = solver->end - solver->start;
    const double *start = gest_vector_of(run, GEST_START_STATE);
    const double *stages = gest_vector_of(run, GEST_STAGES);
    double *point = gest_vector_of(run, GEST_STAGES + GEST_DOP853_ALL_STAGES);
    memcpy(gest_vector_of(run, GEST_STAGES + GEST_DOP853_STAGES), gest_vector_of(run, GEST_END_RATE),
           solver->size * sizeof(double));
    for (int stage = GEST_DOP853_STAGES + 1; stage < GEST_DOP853_ALL_STAGES; stage++) {
        for (size_t i = 0; i < solver->size; i++) {
            point[i] = start[i] + step * gest_weigh(gest_dop853_a[stage], stage, &stages[i], capacity);
        }
        gest_solver_evaluate(run, solver->start + step * gest_dop853_c[stage], point,
                             gest_vector_of(run, GEST_STAGES + (size_t)stage));
    }
}

// Multiplies out F1 + s(F2 + r(F3 + s(F4 + r(F5 + s F6)))), where r is 1 - s.
static void expand(const double nested[BEND_COUNT], double powers[BEND_COUNT]) {
    powers[0] = nested[0];
    powers[1] = nested[1] + nested[2];
    powers[2] = nested[3] + nested[4] - nested[2];
    powers[3] = nested[5] - nested[3] - 2 * nested[4];
    powers[4] = nested[4] - 2 * nested[5];
    powers[5] = nested[5];
}

static void bend(gest_run *run) {
    const gest_solver *solver = &run->solver;
    const size_t capacity = run->model->dynamics.size;
    const double step = solver->end - solver->start;
    const double *stages = gest_vector_of(run, GEST_STAGES);
    evaluate_extra_stages(run);
    for (size_t i = 0; i < solver->size; i++) {
        double nested[BEND_COUNT];
        double powers[BEND_COUNT];
        gest_hermite_bends(solver->vectors, capacity, i, step, nested);
        for (int j = 2; j < BEND_COUNT; j++) {
            const double term =
                step * gest_weigh(gest_dop853_d[j - 2], GEST_DOP853_ALL_STAGES, &stages[i], capacity);
            // An extra stage outside the equations' domain leaves Hermite's cubic.
            nested[j] = isfinite(term) ? term : 0;
        }
        expand(nested, powers);
        gest_store_bends(run, i, powers, BEND_COUNT);
    }
}

const gest_method gest_dop853 = {
    .name = "Dormand-Prince 8(5,3)",
    .order = 8,
    .degree = 7,
    .vector_count = GEST_STAGES + GEST_DOP853_ALL_STAGES + 1,
    .bend = bend,
    .last_stage = GEST_DOP853_STAGES - 1,
    .stiff_above = 1.5,
    .step_cost = 16,
};
