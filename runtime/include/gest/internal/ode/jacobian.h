// The Jacobian is built a row at a time from the partial derivatives that the compiler derived.
// Rows are the states' derivatives, then the named expressions (terms) that those pass through.
#ifndef GEST_JACOBIAN_H
#define GEST_JACOBIAN_H

#include "gest/internal/ode/problem.h"

void gest_partial(gest_jacobian *jacobian, size_t state, double value);
void gest_partial_by_time(gest_jacobian *jacobian, double value);
// Adds the row of a term that is already finished, by the chain rule.
void gest_partial_by_term(gest_jacobian *jacobian, size_t term, double value);

void gest_finish_state(gest_jacobian *jacobian, size_t state);
void gest_finish_term(gest_jacobian *jacobian, size_t term);

// Evaluates at the solver's own states: a row-major square matrix, and the derivative by time.
void gest_dense_jacobian(gest_solver *solver, double time, const double *state, double *matrix,
                         double *by_time);

#endif
