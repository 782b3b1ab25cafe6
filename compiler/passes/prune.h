// Removes what nothing reads, so that the C is short and compiles without warnings.
#ifndef PRUNE_H
#define PRUNE_H

#include "system/statement.h"

Statements prune(Statements statements);
// Guards and signals that hold still between instants go too.
Statements prune_to_varying(Statements statements);

#endif
