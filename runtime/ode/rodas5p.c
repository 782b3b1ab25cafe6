#include "gest/internal/ode/rodas5p.h"

#include "ode/method.h"

static void write_dense(gest_solver *solver) {
    for (size_t i = 0; i < solver->size; i++) {
        double corrections[GEST_RODAS_CORRECTION_COUNT];
        for (size_t j = 0; j < GEST_RODAS_CORRECTION_COUNT; j++) {
            corrections[j] = gest_vector_of(solver, GEST_RODAS_CORRECTIONS + j)[i];
        }
        gest_store_corrections(solver, i, corrections, GEST_RODAS_CORRECTION_COUNT);
    }
}

const gest_method gest_rodas5p = {
    .name = "Rodas5P",
    .order = 5,
    .degree = 4,
    .vector_count = GEST_RODAS_VECTOR_COUNT,
    .scheme = &gest_rodas5p_scheme,
    .needs_matrix = true,
    .write_dense = write_dense,
    .step_cost = 24,
    .warm_up = 32,
};
