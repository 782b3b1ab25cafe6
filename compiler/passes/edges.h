// An edge is where the domain of a function ends though the function still has a value, as that of a root
// does at 0. A solution can come to rest there, as the level of a tank does.
#ifndef EDGES_H
#define EDGES_H

#include "system/system.h"

typedef struct {
    Expression *applies; // a power has an edge only if its exponent is positive and not whole
    double level;
    bool is_upper;
} Edge;
typedef VECTOR(Edge) Edges;

// Those that the first operand of a frozen operation could reach.
Edges edges_of(const Expression *operation);

// The roots that are factors of a divisor, in these expressions or the terms that they read. Their zero is no
// place to rest on, or to stop at.
Set find_dividing_roots(const System *system, Expressions expressions);

#endif
