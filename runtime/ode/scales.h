// The absolute tolerance of each state, which the steppers read from the vector GEST_FLOOR. Unless the
// problem gives one it follows the state's own scale, so no result depends on the units.
#ifndef GEST_SCALES_H
#define GEST_SCALES_H

#include "gest/internal/ode/solver.h"

// Each array has an entry for every state of the problem.
struct gest_scales {
    double *peaks;        // the greatest size that it has been seen to have
    double *seeds;        // a scale that is not its own: that of its field, or one to start from 0 with
    double *noises;       // what rounding adds to it in a step
    double *scratch;      // three vectors
    uint64_t next_survey; // of the noise by series, as a count of attempts
    bool has_fields;
    bool has_seeds;
    bool is_plain; // no floor changes until a state sinks
};

void gest_scales_create(gest_solver *solver);
void gest_scales_reset(gest_solver *solver);

// Takes in the sizes of the states in a vector. Returns true if it is plain that none has sunk.
bool gest_follow_scales(gest_solver *solver, gest_vector vector);
// The same from time to time after a step, as the noise that was measured grows stale.
bool gest_review_scales(gest_solver *solver);
// Works the absolute tolerances out again, once the noises have changed.
void gest_set_floors(gest_solver *solver);

// Below this size a state has lost its relative accuracy.
double gest_lost_size(const gest_solver *solver, size_t state);

// Numbers from -1 to 1 in no pattern, for disturbing states so that their differences change too.
static inline double gest_irregular(uint64_t number) {
    const uint64_t mixed = (number + 1) * 0x9E3779B97F4A7C15U;
    return (double)((mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U >> 11) * 0x1p-52 - 1;
}

#endif
