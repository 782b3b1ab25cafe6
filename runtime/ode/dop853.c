#include "gest/internal/ode/dop853.h"

#include "ode/method.h"

// Multiplies out c0 + s(c1 + r(c2 + s(c3 + r(c4 + s c5)))), where r is 1 - s.
static void expand(const double nested[GEST_DOP853_CORRECTIONS], double powers[GEST_DOP853_CORRECTIONS]) {
    powers[0] = nested[0];
    powers[1] = nested[1] + nested[2];
    powers[2] = nested[3] + nested[4] - nested[2];
    powers[3] = nested[5] - nested[3] - 2 * nested[4];
    powers[4] = nested[4] - 2 * nested[5];
    powers[5] = nested[5];
}

static void write_dense(gest_solver *solver) {
    const gest_equations equations = gest_equations_of(solver);
    const double step = solver->end - solver->start;
    gest_dop853_extra_stages(solver, &equations, solver->start, step);
    for (size_t i = 0; i < solver->size; i++) {
        double nested[GEST_DOP853_CORRECTIONS];
        double powers[GEST_DOP853_CORRECTIONS];
        gest_dop853_corrections(solver, &equations, i, step, nested);
        expand(nested, powers);
        gest_store_corrections(solver, i, powers, GEST_DOP853_CORRECTIONS);
    }
}

const gest_method gest_dop853 = {
    .name = "Dormand-Prince 8(5,3)",
    .order = 8,
    .degree = 7,
    .vector_count = GEST_DOP853_EXTRA_POINT + 1,
    .scheme = &gest_dop853_scheme,
    .write_dense = write_dense,
    .last_stage = GEST_DOP853_STAGES - 1,
    .stiff_above = 1.5,
    .step_cost = 16,
};
