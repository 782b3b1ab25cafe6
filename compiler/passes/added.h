// Terms that a pass adds beside the system's own, in its own copy of the schedule.
#ifndef ADDED_H
#define ADDED_H

#include "passes/block.h"

// Adds a real term with an element for each turn of the loops, and returns its equation. Its block goes last.
Equation *add_term(Schedule *schedule, const char *name, Loops loops, Expression *value);

// The element for a turn, counted from 0.
Expression *read_added(Variable *term, Expression *turn);

// A schedule in which each block again comes after all that it reads. `companions` gives, by an equation, any
// statements that go with it.
Schedule *reorder(const Schedule *schedule, const AddressMap *companions);

#endif
