// Variables that read one another are a true cycle only if some element reads itself. A chain of memoryless
// components, or a running sum, is not: its elements just have to be worked out in the right order.
#ifndef INTERLEAVE_H
#define INTERLEAVE_H

#include "passes/block.h"
#include "support/diagnostics.h"

// Rewrites a cyclic block's equations as loops that take the elements in such an order, or reports a cycle.
void interleave(Block *block, Diagnostics *diagnostics);

#endif
