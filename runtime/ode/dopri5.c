#include "gest/internal/ode/dopri5.h"

#include "ode/method.h"

static void write_dense(gest_solver *solver) {
    const gest_equations equations = gest_equations_of(solver);
    for (size_t i = 0; i < solver->size; i++) {
        double corrections[3];
        gest_dopri5_corrections(solver, &equations, i, solver->end - solver->start, corrections);
        const double powers[3] = {corrections[0], corrections[1] + corrections[2], -corrections[2]};
        gest_store_corrections(solver, i, powers, 3);
    }
}

const gest_method gest_dopri5 = {
    .name = "Dormand-Prince 5(4)",
    .order = 5,
    .degree = 4,
    .vector_count = GEST_STAGES + 6,
    .scheme = &gest_dopri5_scheme,
    .write_dense = write_dense,
    .last_stage = 5,
    .stiff_above = 0.8,
    .step_cost = 6,
};
