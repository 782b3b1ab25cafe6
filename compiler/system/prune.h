// Removes what nothing reads, so that the C is short and compiles without warnings.
#ifndef PRUNE_H
#define PRUNE_H

#include "system/statement.h"

// With `only_varying`, guards and signals that hold still between instants go too.
Statements prune(Statements statements, bool only_varying);

#endif
