// A large multimodel hands the solver only the states of its active submodels, packed together.
// Everywhere else a state's position in the solver is its own index.
#ifndef GEST_PACKING_H
#define GEST_PACKING_H

#include "gest/internal/hybrid/run.h"

#define GEST_NOT_PACKED SIZE_MAX

struct gest_packing {
    size_t *states;    // at each position
    size_t *positions; // of each state, or GEST_NOT_PACKED
    double *state;     // full-sized vectors for calling the model
    double *rate;
    gest_interval *ranges;
};

void gest_packing_create(gest_run *run);
void gest_packing_destroy(gest_run *run);

// Fills `run->equations` for the submodels that are active now.
void gest_list_equations(gest_run *run);

// Loads the run's states into the solver, choosing them anew if submodels have switched.
void gest_pack(gest_run *run);

// The full state vector that goes with the solver's states.
const double *gest_unpacked(gest_run *run, const double *packed);

static inline size_t gest_state_at(const gest_run *run, size_t position) {
    return run->solver.packing != NULL ? run->solver.packing->states[position] : position;
}

static inline size_t gest_position_of(const gest_run *run, size_t state) {
    return run->solver.packing != NULL ? run->solver.packing->positions[state] : state;
}

#endif
