// Sorts equations so that each comes after those that it reads, and reports cycles.
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "passes/block.h"
#include "system/system.h"

const Schedule *schedule_terms(const System *system, Diagnostics *diagnostics);

// Parameters and initial states, with the terms that they use.
const Schedule *schedule_initial_values(const System *system, Diagnostics *diagnostics);

#endif
