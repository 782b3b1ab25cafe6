// A constraint on the states is kept by its derivative only up to the solver's error, which would add up. So
// the end of each step is moved back to the nearest point that meets it (Hairer and Wanner, Solving Ordinary
// Differential Equations II, VII.2).
#ifndef GEST_INVARIANTS_H
#define GEST_INVARIANTS_H

#include "gest/internal/hybrid/run.h"

struct gest_invariants *gest_new_invariants(gest_run *run);

// Fails if the initial values break one, or what has happened at an instant does.
void gest_check_invariants(gest_run *run);

#endif
