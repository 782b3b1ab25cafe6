// What the solver knows of a method, beside the hot loop that generated code instantiates.
#ifndef GEST_METHOD_H
#define GEST_METHOD_H

#include "gest/internal/ode/drive.h"

struct gest_method {
    const char *name;
    int order;
    int degree; // of the dense output, at most
    size_t vector_count;
    bool needs_matrix;
    bool has_fixed_step;
    // Writes the dense output's terms of degree 2 and higher; the step's ends fix the other two.
    void (*bend)(gest_run *run);

    // For choosing between methods.
    int last_stage;     // an explicit method's stage that was evaluated at the step's end
    double stiff_above; // the step times the largest eigenvalue at which a stiff method is worth a trial
    double step_cost;   // in evaluations of the derivative, for a small system
    int warm_up;        // the steps it needs to reach its stride

    // For a method with a memory of its own; otherwise NULL.
    void (*forget)(gest_run *run);
    void (*release)(gest_run *run);
};

static inline double *gest_vector_of(const gest_run *run, size_t vector) {
    return &run->solver.vectors[vector * run->model->dynamics.size];
}

static inline const gest_method *gest_method_of(const gest_run *run) {
    return run->solver.stepper->method;
}

// Evaluates the derivative at the solver's own states, packed or not.
void gest_solver_evaluate(gest_run *run, double time, const double *state, double *rate);

// Stores s(1 - s) times the polynomial `bends` as the higher terms of one state's dense output.
static inline void gest_store_bends(gest_run *run, size_t state, const double *bends, int count) {
    const size_t capacity = run->model->dynamics.size;
    for (int j = 0; j < count; j++) {
        const double next = j + 1 < count ? bends[j + 1] : 0;
        run->solver.dense[(size_t)(j + 2) * capacity + state] = next - bends[j];
    }
}

#endif
