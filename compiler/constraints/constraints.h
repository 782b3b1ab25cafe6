// Turns unknowns and constraints into terms. The constraints are matched with the unknowns element by
// element; those that are left over are differentiated; and the rest are sorted into the smallest *groups*
// that must be solved together. An unknown then has a definition like any term's: a formula, or its group's
// solution.
#ifndef CONSTRAINTS_H
#define CONSTRAINTS_H

#include "system/system.h"

// For a system whose equations have been checked and ordered. It orders them again.
void solve_constraints(System *system, Diagnostics *diagnostics);

#endif
