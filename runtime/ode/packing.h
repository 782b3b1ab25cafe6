// A large multimodel hands the solver only the states of its active submodels, packed together.
// Everywhere else a state's position in the solver is its own index.
#ifndef GEST_PACKING_H
#define GEST_PACKING_H

#include "gest/internal/ode/solver.h"

#define GEST_NOT_PACKED SIZE_MAX

struct gest_packing {
    size_t *states;    // at each position
    size_t *positions; // of each state, or GEST_NOT_PACKED
    double *state;     // full-sized vectors for calling the problem
    double *rate;
    gest_interval *ranges;
    bool is_stale; // the states must be chosen anew
};

void gest_packing_create(gest_solver *solver);

// Fills `solver->equations` with those that are in force now.
void gest_list_equations(gest_solver *solver);

// Loads the states that are to be integrated.
void gest_pack(gest_solver *solver, const double *state);
void gest_packed_derivative(gest_solver *solver, gest_derivative *derivative, double time,
                            const double *state, double *rate);
void gest_packed_project(gest_solver *solver, double time, double *state);

// The full state vector that goes with the solver's states.
const double *gest_unpacked(gest_solver *solver, const double *packed);

static inline size_t gest_state_at(const gest_solver *solver, size_t position) {
    return solver->packing != NULL ? solver->packing->states[position] : position;
}

static inline size_t gest_position_of(const gest_solver *solver, size_t state) {
    return solver->packing != NULL ? solver->packing->positions[state] : state;
}

#endif
