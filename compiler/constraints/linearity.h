// Whether a group's constraints are linear in its unknowns, once they have been separated.
#ifndef LINEARITY_H
#define LINEARITY_H

#include "passes/block.h"
#include "system/system.h"

// `blocks` are those that the constraints read, in order.
gest_linearity linearity_of(const Group *group, Blocks blocks);

#endif
