// The mix of the sides, between instants: the rates that keep to the surfaces, the margins, and what is held.
#ifndef GEST_MIXING_H
#define GEST_MIXING_H

#include "sliding/slider.h"

// Leaves the outputs in `slider->mixed`, and the shares and the margins in the surfaces.
void gest_mix(gest_slider *slider, double time, const double *state, bool takes_terms);

// The same, and gives generated code the held terms.
void gest_hold_at(gest_slider *slider, double time, const double *state);

// Gives the margins and the shares their series over the probes' window.
void gest_expand_mix(gest_slider *slider, const gest_probes *probes);

// Notes which terms are held, by the surfaces that the solution is still on.
void gest_mark_held(gest_slider *slider);

#endif
