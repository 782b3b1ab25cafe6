// The solver's state, which all methods share so that one can take over from another.
#ifndef GEST_SOLVER_H
#define GEST_SOLVER_H

#include "gest/internal/base/clock.h"
#include "gest/internal/hybrid/model.h"

// The vectors of the workspace. A method's stages follow the first one, the rate at the step's start.
typedef enum {
    GEST_START_STATE,
    GEST_END_STATE,
    GEST_END_RATE,
    GEST_POINT, // where a stage is evaluated
    GEST_ERROR, // of the last attempt, in units of the tolerance
    GEST_STAGES,
} gest_vector;

typedef struct {
    uint64_t steps;
    uint64_t rejections;
} gest_effort;

typedef struct {
    const gest_stepper *stepper;
    size_t size;  // the states being integrated
    double start; // of the last step
    double end;
    double step;     // the length to try next
    double proposal; // for it, from the latest error
    double longest;  // that the delays allow
    double limit;    // no step passes this
    double pause;    // stepping stops for the caller once past this
    int budget;      // and after this many steps
    double error;    // of the last attempt
    double last_error_log;
    bool was_rejected;
    gest_clock grid; // of a fixed-step method
    gest_effort effort;

    double *vectors;
    double *matrix;
    size_t *pivots;
    gest_interval *ranges; // of every state over the last step

    // The last step as polynomials in its fraction: term j of state i is dense[j * capacity + i].
    double *dense;
    int degree;
    bool dense_is_ready;

    gest_jacobian *jacobian;
    struct gest_packing *packing;
    struct gest_supervisor *supervisor;
    struct gest_bdf *bdf;
} gest_solver;

#endif
