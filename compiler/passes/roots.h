// Laws such as sign(d)*sqrt(abs(d)) switch just where they are zero, and are continuous there. Frozen, their
// root would have no value beyond the switch, and a solution that comes to rest on it would seem to chatter.
#ifndef ROOTS_H
#define ROOTS_H

#include "system/expression.h"

// Whether it is a root of an `abs`, or of a multiple of one.
bool is_root_of_size(const Expression *expression);

// For a product or an `if` that is such a law, the same law without a decision; else NULL.
Expression *join_roots(Expression *expression);

#endif
