// A state that has sunk far below its peak is lost in the solver's error. That does no harm while it stays
// small or is driven from outside. But a population can grow back from what is left of it, and the run then
// gets a warning.
#ifndef GEST_REGROWTH_H
#define GEST_REGROWTH_H

#include "gest/internal/ode/solver.h"

struct gest_regrowth {
    double *remnants;  // of each state: what was last seen of it if it is lost, and otherwise NaN
    double *levels;    // below which it was let go, if it is
    bool *is_sunk;     // at each position, during a review
    double *memory;    // for estimates of growth
    double lost_since; // NaN while none is lost
    double next_test;  // infinite while none is
    uint64_t tests;
    uint64_t restarts; // since the last test
    bool has_warned;
};

static inline bool gest_is_lost(const gest_solver *solver, size_t state) {
    return !isnan(solver->regrowth->remnants[state]);
}

void gest_regrowth_create(gest_solver *solver);
void gest_regrowth_reset(gest_solver *solver);

// Forgets the states that a rule has given a value.
void gest_regrowth_restart(gest_solver *solver);

// After a step: notes which states are lost, and from time to time tests whether they could grow.
void gest_watch_regrowth(gest_solver *solver);

#endif
