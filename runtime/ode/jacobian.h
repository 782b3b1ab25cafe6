// The Jacobian as sparse rows, which the dense and the sparse method both start from.
#ifndef GEST_ODE_JACOBIAN_H
#define GEST_ODE_JACOBIAN_H

#include "gest/internal/ode/jacobian.h"
#include "gest/internal/ode/solver.h"

typedef struct {
    size_t column; // a position in the solver
    double value;
} gest_entry;

typedef struct {
    size_t first;
    size_t end;
    double by_time;
} gest_row;

struct gest_jacobian {
    gest_solver *solver;
    gest_row *rows; // by the index of the state, then of the term
    gest_entry *entries;
    size_t count;
    size_t capacity;
    gest_row open_row;
    size_t *slots;       // where a column's entry is in the open row, if it has one
    size_t widest_chain; // a term that depends on more states is treated as a constant
    double *scratch;
};

void gest_jacobian_create(gest_solver *solver);

void gest_evaluate_jacobian(gest_solver *solver, double time, const double *state);

// How a state's rate depends on the state itself, from the last evaluation.
double gest_diagonal_entry(const gest_solver *solver, size_t position);

// An estimate of the size of the largest eigenvalue, from the last evaluation.
double gest_spectral_radius(const gest_solver *solver);

#endif
