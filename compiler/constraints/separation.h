// Makes a group a function of its own. All in its constraints that may change between instants, and does not
// depend on its unknowns, becomes an element of one term: what it is *given*. That term is frozen,
// differentiated and bounded as any is, and the group is solved as it is written.
#ifndef SEPARATION_H
#define SEPARATION_H

#include "constraints/dependence.h"

// Completes a group that has its unknowns and its constraints, and defines those as its solution.
void add_group(System *system, const Schedule *terms, const View *view, Group *group,
               Diagnostics *diagnostics);

#endif
