// C has no expression for a sum over a loop, or for waiting on a queue. This pass turns such things
// into statements, and keeps a branch that is not taken unevaluated.
#ifndef HOIST_H
#define HOIST_H

#include "system/statement.h"

Statements hoist(Statements statements);

#endif
