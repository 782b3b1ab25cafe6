// What each kind of guard decides at a value, and within which band that holds.
#ifndef GEST_BRANCHES_H
#define GEST_BRANCHES_H

#include "gest/internal/guards/guards.h"

void gest_take_sign(gest_guard *guard);
// For any kind but a delay.
void gest_take_branch(gest_guard *guard, const gest_table *tables);

#endif
