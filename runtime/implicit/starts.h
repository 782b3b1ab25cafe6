// Where Newton's method starts from. Each of these sets unknowns in the slots.
#ifndef GEST_STARTS_H
#define GEST_STARTS_H

#include "implicit/group.h"

// The anchor, or else the modeller's guess. A linear group starts from 0, and so has no past.
void gest_take_start(gest_group *group);

// Moves a block a little, and further with each attempt.
void gest_nudge(gest_group *group, const gest_block *block, int attempt);

// The guess at first, and then points around it at all distances.
void gest_roam(gest_group *group, const gest_block *block, int attempt);

#endif
