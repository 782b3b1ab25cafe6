// Turns a failure of the solver into a message that names a variable and its equation.
#ifndef GEST_BLAME_H
#define GEST_BLAME_H

#include "gest/internal/ode/solver.h"
#include "io/names.h"

void gest_name_state(char name[GEST_NAME_SIZE], const gest_problem *problem, size_t state);

// Fails unless all of the solver's states and their rates are finite.
void gest_require_finite(gest_solver *solver, double time, const double *state, const double *rate);

_Noreturn void gest_fail_vanishing(gest_solver *solver);
void gest_warn_of_regrowth(gest_solver *solver, size_t position, double size, double time);

_Noreturn void gest_fail_pole(gest_solver *solver, size_t position);
_Noreturn void gest_fail_crawling(gest_solver *solver, double mean_step);

#endif
