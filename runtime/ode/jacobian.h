// The Jacobian as sparse rows, which the dense and the sparse method both start from.
//
// A term's row is chained into the rows that read it. For the sparse method that would make a full matrix of
// one sum over an array, so there a wide term is kept as an unknown of its own. The unknowns are the solver's
// states and then the kept terms, each of which reads only those before it.
#ifndef GEST_ODE_JACOBIAN_H
#define GEST_ODE_JACOBIAN_H

#include "gest/internal/ode/jacobian.h"
#include "gest/internal/ode/solver.h"
#include "ode/packing.h"

typedef struct {
    size_t column; // an unknown: a position in the solver, or from `solver->size` on a kept term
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
    size_t first_term;
    size_t row_count;
    bool is_packed; // its columns are the solver's positions, and not the states
    gest_entry *entries;
    size_t count;
    size_t capacity;
    gest_row open_row;
    size_t *slots;       // where a column's entry is in the open row, if it has one
    size_t widest_chain; // a term whose row has more entries is kept
    size_t *kept;        // the terms that are unknowns
    size_t kept_count;
    size_t *places; // where a term is among those, if it is
    double *scratch;
    gest_jacobian *spare; // for an evaluation that must leave this one alone
};

// For other rows than the solver's own, whose columns are never packed. No term is kept.
gest_jacobian *gest_new_rows(gest_solver *solver, size_t column_count, size_t term_count);
// Before generated code makes rows. Forgetting keeps the entries, so rows that were copied out still hold.
void gest_clear_rows(gest_jacobian *jacobian);
void gest_forget_rows(gest_jacobian *jacobian);
// These add a multiple of an earlier row to the open one: one of its own, or of such other rows.
void gest_add_row(gest_jacobian *jacobian, gest_row row, double weight);
void gest_copy_row(gest_jacobian *jacobian, const gest_jacobian *source, gest_row row, double weight);
void gest_add_entry(gest_jacobian *jacobian, size_t column, double value);
gest_row gest_close_row(gest_jacobian *jacobian);

// Whether it only serves an iteration, which converges to the same with a rough one.
static inline bool gest_may_be_rough(const gest_jacobian *jacobian) {
    return jacobian->widest_chain != SIZE_MAX;
}

void gest_jacobian_create(gest_solver *solver);

void gest_evaluate_jacobian(gest_solver *solver, double time, const double *state);

// The rest concern the last evaluation.

static inline size_t gest_unknown_count(const gest_solver *solver) {
    return solver->size + solver->jacobian->kept_count;
}

// Of a state's derivative, or of a term's value.
static inline gest_row gest_row_of(const gest_solver *solver, size_t unknown) {
    const gest_jacobian *jacobian = solver->jacobian;
    return jacobian
        ->rows[unknown < solver->size ? gest_state_at(solver, unknown)
                                      : solver->problem->size + jacobian->kept[unknown - solver->size]];
}

// For how long an error in a state's rate adds up: for the duration, unless a stiff method finds it damped
// sooner.
double gest_memory_of(const gest_solver *solver, size_t position, double duration);

// An estimate of the size of the largest eigenvalue, from the last evaluation.
double gest_spectral_radius(const gest_solver *solver);

// The same at the end of the last step, from an evaluation of its own.
double gest_fastest_rate(gest_solver *solver);

#endif
