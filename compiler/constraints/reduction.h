// Reduces the index, after Pantelides (SIAM J. Sci. Stat. Comput. 9, 1988). Where some constraints have too
// few unknowns, they hold the states, and are differentiated until they reach an unknown that is to spare.
// The one that was left over *retires*: it determines nothing, and the run keeps it true by projection.
#ifndef REDUCTION_H
#define REDUCTION_H

#include "constraints/incidence.h"

typedef struct {
    const Schedule *terms; // the system's, and after them the derivatives
    Variables unknowns;
    Constraints constraints;
    Constraints retired;
    AddressMap determined; // by a constraint, the Variables that it has been matched with
} Reduction;

// It reports the constraints and unknowns that do not fit.
Reduction reduce_index(const System *system, Diagnostics *diagnostics);

#endif
