#include "ode/packing.h"

#include "hybrid/failure.h"
#include "ode/method.h"

#include <stdlib.h>

void gest_packing_create(gest_run *run) {
    const size_t size = run->model->dynamics.size;
    struct gest_packing *packing = gest_allocate(run, 1, sizeof *packing);
    run->solver.packing = packing;
    packing->states = gest_allocate(run, size, sizeof *packing->states);
    packing->positions = gest_allocate(run, size, sizeof *packing->positions);
    packing->state = gest_allocate(run, size, sizeof *packing->state);
    packing->rate = gest_allocate(run, size, sizeof *packing->rate);
    packing->ranges = gest_allocate(run, size, sizeof *packing->ranges);
}

void gest_packing_destroy(gest_run *run) {
    struct gest_packing *packing = run->solver.packing;
    if (packing != NULL) {
        free(packing->states);
        free(packing->positions);
        free(packing->state);
        free(packing->rate);
        free(packing->ranges);
        free(packing);
    }
}

void gest_list_equations(gest_run *run) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    size_t index = 0;
    for (size_t state = 0; state < dynamics->state_count; state++) {
        for (size_t element = 0; element < dynamics->states[state].count; element++) {
            run->equations[index++] = dynamics->states[state].equation;
        }
    }
    if (dynamics->list_equations != NULL) {
        dynamics->list_equations(run);
    }
}

static void choose_states(gest_run *run) {
    gest_solver *solver = &run->solver;
    struct gest_packing *packing = solver->packing;
    gest_list_equations(run);
    solver->size = 0;
    for (size_t state = 0; state < run->model->dynamics.size; state++) {
        const bool is_active = run->equations[state] != GEST_NO_SITE;
        packing->positions[state] = is_active ? solver->size : GEST_NOT_PACKED;
        packing->state[state] = run->state[state];
        packing->ranges[state] = gest_interval_constant(run->state[state]);
        if (is_active) {
            packing->states[solver->size++] = state;
        }
    }
}

void gest_pack(gest_run *run) {
    if (run->solver.packing != NULL && run->has_switched) {
        choose_states(run);
    }
    run->has_switched = false;
    double *packed = gest_vector_of(run, GEST_END_STATE);
    for (size_t position = 0; position < run->solver.size; position++) {
        packed[position] = run->state[gest_state_at(run, position)];
    }
}

const double *gest_unpacked(gest_run *run, const double *packed) {
    const struct gest_packing *packing = run->solver.packing;
    if (packing == NULL) {
        return packed;
    }
    for (size_t position = 0; position < run->solver.size; position++) {
        packing->state[packing->states[position]] = packed[position];
    }
    return packing->state;
}

void gest_packed_derivative(gest_run *run, double time, const double *state, double *rate) {
    const struct gest_packing *packing = run->solver.packing;
    run->model->dynamics.derivative(run, time, gest_unpacked(run, state), packing->rate);
    for (size_t position = 0; position < run->solver.size; position++) {
        rate[position] = packing->rate[packing->states[position]];
    }
}

bool gest_screen_ranges(gest_run *run) {
    const gest_solver *solver = &run->solver;
    const gest_interval *ranges = solver->ranges;
    if (solver->packing != NULL) {
        for (size_t position = 0; position < solver->size; position++) {
            solver->packing->ranges[solver->packing->states[position]] = ranges[position];
        }
        ranges = solver->packing->ranges;
    }
    return run->model->guard_bounds(run, (gest_interval){solver->start, solver->end}, ranges);
}
