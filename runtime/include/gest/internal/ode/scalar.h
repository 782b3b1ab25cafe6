// What is written once for any width, made for a single run.
#ifndef GEST_ODE_SCALAR_H
#define GEST_ODE_SCALAR_H

#include "gest/internal/ode/control.h"
#include "gest/internal/ode/dop853_tableau.h"
#include "gest/internal/ode/dopri5_tableau.h"

// What a stepper knows of its problem when it is compiled.
typedef struct {
    size_t size; // of the problem
    bool packs;  // then the solver knows the size, and how to reach the derivative
    gest_derivative *derivative;
    gest_bounds *bounds;
    gest_bounds *bends;
    bool has_costly_bends; // they call the library's functions
} gest_equations;

GEST_INLINE size_t gest_size(const gest_solver *solver, const gest_equations *equations) {
    return equations->packs ? solver->size : equations->size;
}

GEST_INLINE double *gest_workspace(const gest_solver *solver, const gest_equations *equations,
                                   size_t vector) {
    return &solver->vectors[vector * equations->size];
}

GEST_INLINE void gest_evaluate(gest_solver *solver, const gest_equations *equations, double time, size_t from,
                               size_t to) {
    const double *state = gest_workspace(solver, equations, from);
    if (equations->packs) {
        gest_solver_evaluate(solver, time, state, gest_workspace(solver, equations, to));
    } else {
        equations->derivative(solver->user, time, state, gest_workspace(solver, equations, to));
    }
}

GEST_INLINE double gest_multiply_add(double a, double b, double c) {
#ifdef FP_FAST_FMA
    return fma(a, b, c);
#else
    return a * b + c;
#endif
}

GEST_INLINE double gest_add_multiple(double sum, double weight, double value) {
    return gest_multiply_add(weight, value, sum);
}

GEST_INLINE double gest_relative_tolerance(const gest_solver *solver,
                                           GEST_UNUSED const gest_equations *equations) {
    return solver->problem->relative_tolerance;
}

#define NUMBER double
#define MASK bool
#define INTERVAL gest_interval
#define SOLVER gest_solver
#define EQUATIONS gest_equations
#define WIDE(name) gest_##name
#include "gest/internal/any_width/all.h"

#endif
