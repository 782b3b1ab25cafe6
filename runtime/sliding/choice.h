// Decides for each surface whether the solution slides on it, or leaves to one side. That is a linear
// complementarity problem: a share of 0 needs a heading into the base side, one of 1 a heading out of it, and
// any other a heading of 0.
#ifndef GEST_CHOICE_H
#define GEST_CHOICE_H

#include "sliding/slider.h"

// For effects that have been measured. Returns a surface for which it finds no answer, or NULL.
const gest_surface *gest_choose_shares(gest_slider *slider);

// Then: locks the surfaces that are on their levels, and returns true, if those shares leave them all at
// rest. Otherwise it gives those that move a side.
bool gest_lock_or_release(gest_slider *slider);

#endif
