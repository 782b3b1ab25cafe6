// The absolute tolerance of each state, which the steppers read from the vector GEST_FLOOR. Unless the
// problem gives one it follows the state's own scale, so no result depends on the units.
#ifndef GEST_SCALES_H
#define GEST_SCALES_H

#include "gest/internal/ode/solver.h"

// Each array has an entry for every state of the problem.
struct gest_scales {
    double *peaks;   // the greatest size that it has been seen to have
    double *seeds;   // a scale that is not its own: that of its field, or one to start from 0 with
    double *noises;  // what rounding adds to it in a step
    double *scratch; // three vectors
};

void gest_scales_create(gest_solver *solver);
void gest_scales_reset(gest_solver *solver);

// These work at the solver's end state.

// Takes in the sizes that the states have now.
void gest_follow_scales(gest_solver *solver);
// Measures the rounding in the rates too, which is worth its cost once a step has failed.
void gest_measure_noise(gest_solver *solver);
// The same from time to time, as the noise that was measured grows stale.
void gest_review_scales(gest_solver *solver);

// Whether rounding, and not the tolerance, sets the error that some state may have.
bool gest_is_noisy(const gest_solver *solver);

// Below this size a state's error is no longer held in proportion to it.
double gest_least_controlled(const gest_solver *solver, size_t state);

#endif
