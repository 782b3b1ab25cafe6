// Mixed rates keep to a surface only within rounding, and a block at rest would creep by that. So each
// surface has a *pivot*: a state whose rate, and whose value, it works out from the others.
#ifndef GEST_PIVOTS_H
#define GEST_PIVOTS_H

#include "sliding/slider.h"

// For the surfaces that slide; and on request for those that just did.
void gest_choose_pivots(gest_slider *slider, bool takes_all);

// The entry of the normal for the pivot's state, or 0 if that has grown too small to divide by.
double gest_slope_by_pivot(const gest_slider *slider, const gest_pivot *pivot);

void gest_polish_rates(const gest_slider *slider, double *rates);

// Moves the pivots' states onto the surfaces. The guards must have the branches of the base sides.
void gest_snap(gest_slider *slider, double time, double *state);

#endif
