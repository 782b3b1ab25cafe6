// The last step in building a system. Nothing changes it afterwards: each later pass keeps its own results.
#ifndef CHECK_H
#define CHECK_H

#include "system/system.h"

// Checks that each element has its equations and each index its element, sorts the equations, and gives the
// transitions their rules. Errors that analysis has reported do not stop it.
void check_system(System *system, Diagnostics *diagnostics);

#endif
