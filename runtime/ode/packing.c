#include "ode/packing.h"

#include "ode/method.h"

#include <string.h>

void gest_packing_create(gest_solver *solver) {
    const size_t size = solver->problem->size;
    struct gest_packing *packing = gest_allocate(solver->context, 1, sizeof *packing);
    solver->packing = packing;
    packing->states = gest_allocate(solver->context, size, sizeof *packing->states);
    packing->positions = gest_allocate(solver->context, size, sizeof *packing->positions);
    packing->state = gest_allocate(solver->context, size, sizeof *packing->state);
    packing->rate = gest_allocate(solver->context, size, sizeof *packing->rate);
    packing->ranges = gest_allocate(solver->context, size, sizeof *packing->ranges);
}

void gest_list_equations(gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    size_t index = 0;
    for (size_t state = 0; state < problem->state_count; state++) {
        for (size_t element = 0; element < problem->states[state].count; element++) {
            solver->equations[index++] = problem->states[state].equation;
        }
    }
    if (problem->list_equations != NULL) {
        problem->list_equations(solver->user, solver->equations);
    }
}

static void choose_states(gest_solver *solver, const double *values) {
    struct gest_packing *packing = solver->packing;
    gest_list_equations(solver);
    solver->size = 0;
    for (size_t state = 0; state < solver->problem->size; state++) {
        const bool is_active = solver->equations[state] != GEST_NO_SITE;
        packing->positions[state] = is_active ? solver->size : GEST_NOT_PACKED;
        packing->state[state] = values[state];
        packing->ranges[state] = gest_interval_constant(values[state]);
        if (is_active) {
            packing->states[solver->size++] = state;
        }
    }
}

bool gest_solver_switch_equations(gest_solver *solver) {
    if (solver->packing != NULL) {
        solver->packing->is_stale = true;
    }
    return solver->packing != NULL;
}

void gest_pack(gest_solver *solver, const double *state) {
    if (solver->packing != NULL && solver->packing->is_stale) {
        choose_states(solver, state);
        solver->packing->is_stale = false;
    }
    double *packed = gest_vector_of(solver, GEST_END_STATE);
    for (size_t position = 0; position < solver->size; position++) {
        packed[position] = state[gest_state_at(solver, position)];
    }
}

const double *gest_unpacked(gest_solver *solver, const double *packed) {
    const struct gest_packing *packing = solver->packing;
    if (packing == NULL) {
        return packed;
    }
    for (size_t position = 0; position < solver->size; position++) {
        packing->state[packing->states[position]] = packed[position];
    }
    return packing->state;
}

bool gest_is_integrated(const gest_solver *solver, size_t state) {
    return gest_position_of(solver, state) != GEST_NOT_PACKED;
}

void gest_packed_derivative(gest_solver *solver, gest_derivative *derivative, double time,
                            const double *state, double *rate) {
    const struct gest_packing *packing = solver->packing;
    if (packing == NULL) {
        derivative(solver->user, time, state, rate);
        return;
    }
    derivative(solver->user, time, gest_unpacked(solver, state), packing->rate);
    for (size_t position = 0; position < solver->size; position++) {
        rate[position] = packing->rate[packing->states[position]];
    }
}

void gest_packed_project(gest_solver *solver, double time, double *state) {
    const struct gest_packing *packing = solver->packing;
    const double *start_state = gest_vector_of(solver, GEST_START_STATE);
    if (packing == NULL) {
        solver->problem->project(solver->user, time, start_state, state);
        return;
    }
    const size_t bytes = solver->problem->size * sizeof *state;
    double *moved = memcpy(packing->rate, gest_unpacked(solver, state), bytes);
    solver->problem->project(solver->user, time, gest_unpacked(solver, start_state), moved);
    for (size_t position = 0; position < solver->size; position++) {
        state[position] = moved[packing->states[position]];
    }
}

const gest_interval *gest_unpacked_ranges(gest_solver *solver) {
    const struct gest_packing *packing = solver->packing;
    if (packing == NULL) {
        return solver->ranges;
    }
    for (size_t position = 0; position < solver->size; position++) {
        packing->ranges[packing->states[position]] = solver->ranges[position];
    }
    return packing->ranges;
}
