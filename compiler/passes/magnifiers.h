// A state that has sunk far below its peak may be let go, unless something can make much of what is left of
// it. The run tests that for the equations and the guards. This pass looks at all else that reads a state.
#ifndef MAGNIFIERS_H
#define MAGNIFIERS_H

#include "system/system.h"

// Whether there is a delay of a continuous state, a statement or a result in which one is under a product, a
// quotient, a root, a logarithm or the like, or a rule that compares it with 0 or with another.
bool has_magnifier(const System *system);

#endif
