// While the solution slides, a term that a switch feeds is *held*: it has the value between its two sides
// that keeps the solution on the surface. The runtime works that out, and all but the rates read it from
// there.
#ifndef HELD_H
#define HELD_H

#include "passes/block.h"

typedef struct {
    Variables terms;
    AddressMap firsts; // of each, the number of its first element among all that can be held
    size_t count;
} Held;

void add_held(Held *held, Variable *term);
// The number of an element of such a term.
Expression *held_number(const Held *held, const Variable *term, Expressions indices);

// For a frozen reading of any variable: the held value while there is one, and otherwise the reading.
Expression *read_held(const Held *held, Expression *reading);

// A copy of the schedule in which the terms, as written, give way to their held values.
const Schedule *schedule_with_held(const Held *held, const Schedule *schedule);

// Whether a frozen expression changes between instants even while nothing slides.
bool varies_without_sliding(const Schedule *terms, const Expression *expression);

#endif
