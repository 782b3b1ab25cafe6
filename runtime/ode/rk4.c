#include "gest/internal/ode/rk4.h"

#include "ode/method.h"

static void bend(gest_run *run) {
    const gest_solver *solver = &run->solver;
    for (size_t i = 0; i < solver->size; i++) {
        double bends[2];
        gest_hermite_bends(solver->vectors, run->model->dynamics.size, i, solver->end - solver->start, bends);
        gest_store_bends(run, i, bends, 2);
    }
}

const gest_method gest_rk4 = {
    .name = "Runge-Kutta 4",
    .order = 4,
    .degree = 3,
    .vector_count = GEST_STAGES + 4,
    .has_fixed_step = true,
    .bend = bend,
};
