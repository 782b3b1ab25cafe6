// The band of a guard that is on the edge of a function's domain, as the level of an empty tank is for its
// root.
//
// A trickle into that tank holds its level below the tolerance, and the root of the least level that the
// solver can tell from 0 would drain it again at once. So a value that flows off an edge is first given a
// chord in the place of the root, on which a stiff method finds the balance.
#ifndef GEST_EDGES_H
#define GEST_EDGES_H

#include "gest/internal/guards/guards.h"

// For a guard that is out of its band, before it takes a new branch. Ends its chord, or offers it one if the
// flow has taken it off its edge or back into its last chord.
void gest_review_chord(const gest_guards *guards, gest_guard *guard, bool has_flowed);
// For one that has taken the branch within the domain. Ends its band where it would be back in its last
// chord.
void gest_await_return(gest_guard *guard);

// These follow in turn, for a guard on the branch 0. They are given how far the states' absolute tolerances,
// and then their whole errors, could move its value. The second returns false if the value is off the edge
// after all, and has taken its branch.
void gest_allow_for_floors(gest_guard *guard, double noise);
bool gest_allow_for_errors(const gest_guards *guards, gest_guard *guard, double noise);

#endif
