// What the solver knows of a method, beside the hot loop that generated code instantiates.
#ifndef GEST_METHOD_H
#define GEST_METHOD_H

#include "gest/internal/ode/drive.h"

struct gest_method {
    const char *name;
    int order;
    int degree; // of the dense output, at most
    size_t vector_count;
    const gest_scheme *scheme; // NULL for a multistep method
    bool needs_matrix;
    bool has_fixed_step;
    bool is_multistep; // it steps from a memory of earlier steps, and so starts at low order
    // Writes the dense output's terms of degree 2 and higher; the step's ends fix the other two.
    void (*write_dense)(gest_solver *solver);

    // For choosing between methods.
    int last_stage;     // an explicit method's stage that was evaluated at the step's end
    double stiff_above; // the step times the largest eigenvalue at which a stiff method is worth a trial
    double step_cost;   // in evaluations of the derivative, for a small system
    int warm_up;        // the steps it needs to reach its stride

    // For a multistep method.
    double (*stride)(gest_solver *solver, double time, double room); // see sprint.c
    void (*forget)(gest_solver *solver);
    void (*release)(gest_solver *solver);
};

static inline double *gest_vector_of(const gest_solver *solver, size_t vector) {
    return &solver->vectors[vector * solver->problem->size];
}

static inline const gest_method *gest_method_of(const gest_solver *solver) {
    return solver->stepper->method;
}

// For stepping code that is compiled without its problem.
static inline gest_equations gest_equations_of(const gest_solver *solver) {
    return (gest_equations){solver->problem->size, .packs = true, .bounds = solver->problem->bounds,
                            .bends = solver->problem->bends};
}

static inline double gest_allowance_of(const gest_solver *solver, size_t position) {
    const gest_equations equations = gest_equations_of(solver);
    return gest_allowance(solver, &equations, position);
}

static inline void gest_evaluate_at_end(gest_solver *solver) {
    gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE),
                         gest_vector_of(solver, GEST_END_RATE));
}

static inline void gest_forget_past(gest_solver *solver) {
    if (gest_method_of(solver)->is_multistep) {
        gest_method_of(solver)->forget(solver);
    }
}

// Numbers from -1 to 1 in no pattern, for disturbing states so that their differences change too.
static inline double gest_irregular(uint64_t number) {
    const uint64_t mixed = (number + 1) * 0x9E3779B97F4A7C15U;
    return (double)((mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U >> 11) * 0x1p-52 - 1;
}

// Steps by a method that is not multistep, with code that is compiled without its problem.
gest_progress gest_advance_generally(gest_solver *solver);

// As gest_screen, on the dense output.
gest_progress gest_screen_step(gest_solver *solver);

// Works out the dense output of the last step, unless that has been done.
void gest_prepare_dense(gest_solver *solver);

// Of a dense output that is ready.
double gest_dense_slope(const gest_solver *solver, size_t position, double time);

// Fixes the dense output's first two terms, so that it passes through both ends of the step.
void gest_dense_join_ends(gest_solver *solver);

// Stores s(1 - s) times the polynomial `corrections` as the higher terms of one state's dense output.
static inline void gest_store_corrections(gest_solver *solver, size_t state, const double *corrections,
                                          int count) {
    const size_t capacity = solver->problem->size;
    for (int j = 0; j < count; j++) {
        const double next = j + 1 < count ? corrections[j + 1] : 0;
        solver->dense[(size_t)(j + 2) * capacity + state] = next - corrections[j];
    }
}

#endif
