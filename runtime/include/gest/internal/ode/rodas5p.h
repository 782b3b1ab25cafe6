// The L-stable Rosenbrock method Rodas5P, for stiff systems small enough for a dense matrix.
#ifndef GEST_ODE_RODAS5P_H
#define GEST_ODE_RODAS5P_H

#include "gest/internal/ode/drive.h"
#include "gest/internal/ode/jacobian.h"
#include "gest/internal/ode/lu.h"
#include "gest/internal/ode/rodas5p_tableau.h"

extern const gest_method gest_rodas5p;

// The same method from the library, calling the problem through its pointers.
gest_progress gest_rodas5p_ready_made(gest_solver *solver);

enum { GEST_RODAS_STAGE_COUNT = 8, GEST_RODAS_CORRECTION_COUNT = 3 };

// Its vectors, after the rate at the step's start.
enum {
    GEST_RODAS_BY_TIME = GEST_STAGES + 1,
    GEST_RODAS_RIGHT_SIDE,
    GEST_RODAS_CORRECTIONS,
    GEST_RODAS_STAGES = GEST_RODAS_CORRECTIONS + GEST_RODAS_CORRECTION_COUNT,
    GEST_RODAS_DEFECT = GEST_RODAS_STAGES + GEST_RODAS_STAGE_COUNT,
    GEST_RODAS_VECTOR_COUNT,
};

GEST_INLINE void gest_rodas5p_factor(gest_solver *solver, const gest_equations *equations, double time,
                                     double step) {
    const size_t size = gest_size(solver, equations);
    gest_dense_jacobian(solver, time, &solver->vectors[GEST_START_STATE * equations->size], solver->matrix,
                        &solver->vectors[GEST_RODAS_BY_TIME * equations->size]);
    for (size_t entry = 0; entry < size * size; entry++) {
        solver->matrix[entry] = -solver->matrix[entry];
    }
    for (size_t i = 0; i < size; i++) {
        solver->matrix[i * size + i] += 1 / (gest_rodas5p_gamma * step);
    }
    gest_lu_factor(solver->matrix, solver->pivots, size);
}

GEST_INLINE void gest_rodas5p_stage_side(gest_solver *solver, const gest_equations *equations, double time,
                                         double step, int stage) {
    const size_t capacity = equations->size;
    const size_t size = gest_size(solver, equations);
    double *vectors = solver->vectors;
    double *side = &vectors[GEST_RODAS_RIGHT_SIDE * capacity];
    double *point = &vectors[GEST_POINT * capacity];
    double *carried = &vectors[GEST_ERROR * capacity];
    for (size_t i = 0; i < size; i++) {
        point[i] = vectors[GEST_START_STATE * capacity + i];
        side[i] = vectors[GEST_STAGES * capacity + i];
        carried[i] = step * gest_rodas5p_d[stage] * vectors[GEST_RODAS_BY_TIME * capacity + i];
    }
    for (int earlier = 0; earlier < stage; earlier++) {
        const double *increments = &vectors[(size_t)(GEST_RODAS_STAGES + earlier) * capacity];
        const double coupling = gest_rodas5p_coupling[stage][earlier] * (1 / step);
        for (size_t i = 0; i < size; i++) {
            point[i] = gest_multiply_add(gest_rodas5p_a[stage][earlier], increments[i], point[i]);
            carried[i] = gest_multiply_add(coupling, increments[i], carried[i]);
        }
    }
    if (stage > 0) {
        gest_evaluate(solver, equations, time + gest_rodas5p_c[stage] * step, GEST_POINT,
                      GEST_RODAS_RIGHT_SIDE);
    }
    for (size_t i = 0; i < size; i++) {
        side[i] += carried[i];
    }
}

// Finishes the step, and takes as a right side how far the dense output fails the equations at mid-step.
// A very stiff state lands on its slow curve whatever the step, so the usual estimate alone would allow
// steps whose inside, where events and observations fall, is wrong.
GEST_INLINE void gest_rodas5p_defect_side(gest_solver *solver, const gest_equations *equations, double time,
                                          double step) {
    const size_t capacity = equations->size;
    double *vectors = solver->vectors;
    double *slopes = &vectors[GEST_ERROR * capacity];
    for (size_t i = 0; i < gest_size(solver, equations); i++) {
        const double *stages = &vectors[GEST_RODAS_STAGES * capacity + i];
        const double first = vectors[GEST_START_STATE * capacity + i];
        const double last =
            vectors[GEST_POINT * capacity + i] + stages[(GEST_RODAS_STAGE_COUNT - 1) * capacity];
        double corrections[GEST_RODAS_CORRECTION_COUNT];
        for (size_t j = 0; j < GEST_RODAS_CORRECTION_COUNT; j++) {
            corrections[j] = gest_weigh(stages, capacity, gest_rodas5p_dense[j], GEST_RODAS_STAGE_COUNT);
            vectors[(GEST_RODAS_CORRECTIONS + j) * capacity + i] = corrections[j];
        }
        vectors[GEST_END_STATE * capacity + i] = last;
        vectors[GEST_POINT * capacity + i] =
            (first + last) / 2 + (corrections[0] + corrections[1] / 2 + corrections[2] / 4) / 4;
        slopes[i] = (last - first + (corrections[1] + corrections[2]) / 4) * (1 / step);
    }
    gest_evaluate(solver, equations, time + step / 2, GEST_POINT, GEST_RODAS_RIGHT_SIDE);
    for (size_t i = 0; i < gest_size(solver, equations); i++) {
        vectors[GEST_RODAS_RIGHT_SIDE * capacity + i] -= slopes[i];
    }
}

GEST_INLINE double gest_rodas5p_attempt(gest_solver *solver, const gest_equations *equations, double time,
                                        double step) {
    const size_t capacity = equations->size;
    double *vectors = solver->vectors;
    gest_rodas5p_factor(solver, equations, time, step);
    // The defect is solved for as if it were a ninth stage, which turns it into an error of the states.
    for (int stage = 0; stage <= GEST_RODAS_STAGE_COUNT; stage++) {
        if (stage < GEST_RODAS_STAGE_COUNT) {
            gest_rodas5p_stage_side(solver, equations, time, step, stage);
        } else {
            gest_rodas5p_defect_side(solver, equations, time, step);
        }
        gest_lu_solve(solver->matrix, solver->pivots, gest_size(solver, equations),
                      &vectors[GEST_RODAS_RIGHT_SIDE * capacity],
                      &vectors[(size_t)(GEST_RODAS_STAGES + stage) * capacity]);
    }
    gest_evaluate(solver, equations, time + step, GEST_END_STATE, GEST_END_RATE);
    for (size_t i = 0; i < gest_size(solver, equations); i++) {
        const double at_end = fabs(vectors[(GEST_RODAS_DEFECT - 1) * capacity + i]);
        const double inside = fabs(vectors[GEST_RODAS_DEFECT * capacity + i]);
        vectors[GEST_ERROR * capacity + i] =
            gest_larger(at_end, inside) / gest_allowance(solver, equations, i);
    }
    return gest_error_norm(solver, equations);
}

// The dense output is the secant plus s(1 - s)(correction 0 + s(correction 1 + s correction 2)).
GEST_INLINE double gest_rodas5p_deviation(const gest_solver *solver, const gest_equations *equations,
                                          size_t state, GEST_UNUSED double step) {
    const size_t capacity = equations->size;
    const double *corrections = &solver->vectors[GEST_RODAS_CORRECTIONS * capacity + state];
    return (fabs(corrections[0]) + fabs(corrections[capacity]) + fabs(corrections[2 * capacity])) / 4;
}

static const gest_controller gest_rodas5p_controller = {.gain = 0.2, .memory = 0};
static const gest_scheme gest_rodas5p_scheme = {gest_rodas5p_attempt, gest_rodas5p_deviation,
                                                &gest_rodas5p_controller};

GEST_INLINE gest_progress gest_rodas5p_advance(gest_solver *solver, const gest_equations *equations) {
    return gest_drive(solver, equations, &gest_rodas5p_scheme);
}

#endif
