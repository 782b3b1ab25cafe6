#include "gest/internal/ode/rk4.h"

#include "ode/method.h"

static void write_dense(gest_solver *solver) {
    const gest_equations equations = gest_equations_of(solver);
    for (size_t i = 0; i < solver->size; i++) {
        double corrections[2];
        gest_hermite_corrections(solver, &equations, i, solver->end - solver->start, corrections);
        gest_store_corrections(solver, i, corrections, 2);
    }
}

const gest_method gest_rk4 = {
    .name = "Runge-Kutta 4",
    .order = 4,
    .degree = 3,
    .vector_count = GEST_STAGES + 4,
    .scheme = &gest_rk4_scheme,
    .has_fixed_step = true,
    .write_dense = write_dense,
};
