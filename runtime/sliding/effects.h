// Measures what flipping each surface does to the outputs, at an instant.
#ifndef GEST_EFFECTS_H
#define GEST_EFFECTS_H

#include "sliding/slider.h"

// On the branches that the guards have.
void gest_evaluate_side(gest_slider *slider, double time, const double *state, double *outputs,
                        bool takes_terms);

// Puts the surfaces and their effects aside, as a guess at those of the next review.
void gest_put_effects_aside(gest_slider *slider);
void gest_choose_nearby(gest_slider *slider);

// Of every surface that has a side. Leaves the outputs on the base sides too.
void gest_measure_effects(gest_slider *slider);

// Gives the surfaces that slide their passes. Returns a state whose rate is not the sum of their effects, or
// GEST_NONE.
size_t gest_plan_passes(gest_slider *slider);

#endif
