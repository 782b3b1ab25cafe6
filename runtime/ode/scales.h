// The absolute tolerance of each state, which the steppers read from the vector GEST_FLOOR. Unless the
// problem gives one it follows the state's own scale, so no result depends on the units.
#ifndef GEST_SCALES_H
#define GEST_SCALES_H

#include "gest/internal/ode/solver.h"

// Each array has an entry for every state of the problem.
struct gest_scales {
    double *peaks;        // the greatest size that it has been seen to have
    double *seeds;        // a scale to start from 0 with
    double *noises;       // what rounding adds to it in a step
    double *scratch;      // for whoever works between two steps; see gest_scratch_of
    uint64_t next_survey; // of the noise by series, as a count of attempts
    uint64_t edge_events;
    bool has_seeds;
    bool is_drowned; // some noise is more than its state may err by even at its peak
    bool is_plain;   // no floor changes until a state sinks
};

typedef enum {
    GEST_SCRATCH_POINT,
    GEST_SCRATCH_OTHER_POINT,
    GEST_SCRATCH_RATES,
    GEST_SCRATCH_OTHER_RATES,
    GEST_SCRATCH_NOISES,
    GEST_SCRATCH_SIZES,
    GEST_SCRATCH_VECTORS
} gest_scratch;

static inline double *gest_scratch_of(const gest_solver *solver, gest_scratch vector) {
    return &solver->scales->scratch[vector * solver->size];
}

void gest_scales_create(gest_solver *solver);
void gest_scales_reset(gest_solver *solver);

// Takes in the sizes of the states in a vector. Returns true if it is plain that none has sunk.
bool gest_follow_scales(gest_solver *solver, gest_vector vector);
// The same from time to time after a step, as the noise that was measured grows stale.
bool gest_review_scales(gest_solver *solver);
// Works the absolute tolerances out again, once the noises have changed.
void gest_set_floors(gest_solver *solver);

// After a step in which an event was located, in a problem whose roots have edges.
void gest_note_edge_event(gest_solver *solver);

// Below this size a state may be let go, and lose its relative accuracy.
double gest_sinking_size(const gest_solver *solver, size_t state);

#endif
