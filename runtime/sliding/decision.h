// What the solution does on the surfaces that it is on, at an instant.
#ifndef GEST_DECISION_H
#define GEST_DECISION_H

#include "sliding/slider.h"

// Just after they are found: whether the branches that the model takes as it is written would have to change
// at once. Otherwise nothing need slide.
bool gest_heads_back(gest_slider *slider);

// After that: gives the side 0 to those that the model, as it is written, keeps on their levels, and another
// to the rest. Returns whether any may lock.
bool gest_find_locks(gest_slider *slider);

// No flow arrives on a surface that both sides lead away from, but a run may start there.
void gest_warn_of_repelling(gest_slider *slider);

// Gives each surface its side, and lists those that slide. These two fail where the motion is not unique.
void gest_decide(gest_slider *slider);
// Gives those their passes.
void gest_require_sum_of_effects(gest_slider *slider);

#endif
