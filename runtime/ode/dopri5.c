#include "gest/internal/ode/dopri5.h"

#include "ode/method.h"

static void bend(gest_run *run) {
    const gest_solver *solver = &run->solver;
    for (size_t i = 0; i < solver->size; i++) {
        double bends[3];
        gest_dopri5_bends(solver->vectors, run->model->dynamics.size, i, solver->end - solver->start, bends);
        const double powers[3] = {bends[0], bends[1] + bends[2], -bends[2]};
        gest_store_bends(run, i, powers, 3);
    }
}

const gest_method gest_dopri5 = {
    .name = "Dormand-Prince 5(4)",
    .order = 5,
    .degree = 4,
    .vector_count = GEST_STAGES + 6,
    .bend = bend,
    .last_stage = 5,
    .stiff_above = 0.8,
    .step_cost = 6,
};
