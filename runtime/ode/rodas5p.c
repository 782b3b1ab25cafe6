#include "gest/internal/ode/rodas5p.h"

#include "ode/method.h"

static void bend(gest_run *run) {
    for (size_t i = 0; i < run->solver.size; i++) {
        double bends[GEST_RODAS_BEND_COUNT];
        for (size_t j = 0; j < GEST_RODAS_BEND_COUNT; j++) {
            bends[j] = gest_vector_of(run, GEST_RODAS_BENDS + j)[i];
        }
        gest_store_bends(run, i, bends, GEST_RODAS_BEND_COUNT);
    }
}

const gest_method gest_rodas5p = {
    .name = "Rodas5P",
    .order = 5,
    .degree = 4,
    .vector_count = GEST_RODAS_VECTOR_COUNT,
    .needs_matrix = true,
    .bend = bend,
    .step_cost = 24,
    .warm_up = 32,
};
