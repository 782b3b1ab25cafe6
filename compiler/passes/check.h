// The last steps in building a system. Nothing changes it afterwards: each later pass keeps its own results.
// Errors that analysis has reported do not stop them.
#ifndef CHECK_H
#define CHECK_H

#include "system/system.h"

// Checks that each element has its equations and each index its element, and orders the equations.
void check_equations(System *system, Diagnostics *diagnostics);
// Again, when there are more of them.
void order_equations(System *system, Diagnostics *diagnostics);

// Gives the transitions their rules, and checks what the times of all clocks read.
void check_clocks(System *system, Diagnostics *diagnostics);

#endif
