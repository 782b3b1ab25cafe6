// Finds the indices that are sure to be out of range. The others are checked as the model runs.
#ifndef BOUNDS_H
#define BOUNDS_H

#include "system/system.h"

// Returns the variables that have such an index on the left of an equation.
Set check_bounds(const System *system, Diagnostics *diagnostics);

#endif
