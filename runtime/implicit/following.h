// Keeps the unknowns on their branches. The run flows only over windows on which their series are smooth, and
// moves the anchors after each; so a solution can neither jump nor end unseen, however long the steps are.
#ifndef GEST_FOLLOWING_H
#define GEST_FOLLOWING_H

#include "implicit/group.h"

// See gest_implicit_calls.
double gest_reach_of_groups(gest_run *run, gest_window window);
void gest_move_anchors(gest_run *run);

#endif
