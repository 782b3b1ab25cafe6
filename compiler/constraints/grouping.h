// Sorts the unknowns into the smallest groups that can be solved one after another. Arrays stay whole here;
// the runtime splits a group into the parts that do not read one another.
#ifndef GROUPING_H
#define GROUPING_H

#include "constraints/reduction.h"

// Each has only its unknowns and its constraints, and comes after those that it reads.
Groups sort_into_groups(const Reduction *reduction);

#endif
