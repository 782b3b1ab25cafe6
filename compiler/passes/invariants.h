// An array term is worked out whole. Doing that at each turn of a loop over it would take quadratic time.
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "passes/block.h"

// Whether the terms that a loop demands include an array, and can be worked out once, before it.
bool can_supply_before(const Statement *loop, Blocks demanded);

// Whether the expression's own operation, apart from its operands, could end the run.
bool may_fail(const Expression *expression);

#endif
