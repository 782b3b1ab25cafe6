// What a run and its generated code know of unknowns and constraints. The work is done in implicit/, which
// only a model that has some links.
//
// A *group* of unknowns is solved together, as a function of the values that it is *given*. Its *slots* hold
// the unknowns and then those values.
#ifndef GEST_HYBRID_IMPLICIT_H
#define GEST_HYBRID_IMPLICIT_H

#include "gest/internal/ode/problem.h"

typedef struct gest_group gest_group;
typedef struct gest_factoring gest_factoring;

typedef enum {
    GEST_STEADY, // linear, with coefficients that hold still between instants
    GEST_LINEAR,
    GEST_NONLINEAR,
} gest_linearity;

// A larger block is factored as a sparse matrix.
enum { GEST_LARGEST_DENSE_BLOCK = 40 };
extern const gest_factoring gest_klu_factoring;

typedef struct {
    const char *name;
    size_t count;
} gest_unknown_array;

typedef struct {
    gest_site_id site;
    size_t count; // of its rows
    int order;    // how often it has been differentiated
} gest_constraint;

typedef struct {
    gest_linearity linearity;
    const gest_unknown_array *unknowns;
    const gest_constraint *constraints;
    size_t unknown_count;
    size_t given_count;
    size_t row_count;
    size_t term_count; // that the rows pass through
    // Hands over each row that is in force, after its partial derivatives by the slots.
    void (*find_rows)(gest_run *run, const double *slots, gest_jacobian *jacobian, gest_group *group);
    void (*expand_residuals)(gest_run *run, const gest_series *slots, gest_series *residuals);
    void (*guess)(gest_run *run, double *values); // NULL if all are 0
    const gest_factoring *sparse;                 // may be NULL
} gest_group_code;

// How the rest of the run calls implicit/.
typedef struct {
    void (*reset)(gest_run *run);
    void (*release)(gest_run *run);
    // The time up to which the unknowns go on smoothly from the start of a window. It fails if they cannot
    // set out.
    double (*reach)(gest_run *run, gest_window window);
    // The run has come to where later solutions are to be sought from.
    void (*arrive)(gest_run *run);
    void (*close_instant)(gest_run *run);
    // If a group has just been without a solution, puts that in the place of the run's failure.
    void (*explain_failure)(gest_run *run);
    // Has a group go on from its last anchor, which outlasts a reset. Returns its slots, to be saved or
    double *(*reuse_anchor)(gest_run *run, size_t group);
} gest_implicit_calls;
extern const gest_implicit_calls gest_implicit_hooks;

// In the descriptor. It is all zeros for a model that leaves nothing to be solved as it runs.
typedef struct {
    const gest_implicit_calls *hooks;
    const gest_group_code *groups;
    size_t group_count;
    void (*solve_groups)(gest_run *run);
    gest_expansion *expand_groups; // those that must be followed from window to window; NULL if none must
    // The constraints on the states, whose derivatives have taken their place.
    const gest_constraint *invariants;
    size_t invariant_count;
    void (*find_departures)(gest_run *run, double time, const double *state, gest_jacobian *jacobian);
    gest_expansion *expand_departures;
    size_t term_count; // that the departures pass through
} gest_implicit_code;

// Solving returns a token, which only ties the reading of the unknowns to it. While time flows they are NaN
// where they have no solution; at an instant that is a failure.
double gest_solve(gest_run *run, size_t number, const double *given);
double gest_solved(const gest_run *run, size_t group, size_t unknown, double token);
gest_series gest_series_solve(gest_run *run, size_t number, const gest_series *given);
gest_series gest_series_solved(const gest_run *run, size_t group, size_t unknown, gest_series token);

// Only its series can bound an unknown.
GEST_INLINE gest_interval gest_interval_solve(GEST_UNUSED gest_run *run, GEST_UNUSED size_t group,
                                              GEST_UNUSED const gest_interval *given) {
    return (gest_interval){-INFINITY, INFINITY};
}

GEST_INLINE gest_interval gest_interval_solved(GEST_UNUSED const gest_run *run, GEST_UNUSED size_t group,
                                               GEST_UNUSED size_t unknown, gest_interval token) {
    return token;
}

GEST_INLINE void gest_need(GEST_UNUSED double token) {
}

GEST_INLINE void gest_series_need(GEST_UNUSED gest_series token) {
}

GEST_INLINE double gest_slot_at(const double *slots, size_t number) {
    return slots[number];
}

GEST_INLINE gest_series gest_series_slot_at(const gest_series *slots, size_t number) {
    return slots[number];
}

// For an unknown of a submodel that is not active.
void gest_leave_out(gest_group *group, size_t unknown);
void gest_put_row(gest_group *group, size_t row, double left, double right);

GEST_INLINE void gest_series_put_residual(gest_series *residuals, size_t row, gest_series residual) {
    residuals[row] = residual;
}

// For a group that has just been solved. What it is given has the rows of the terms from `first_given` on.
void gest_differentiate_group(gest_run *run, gest_jacobian *jacobian, size_t number, size_t first_given);
void gest_partial_by_unknown(gest_run *run, gest_jacobian *jacobian, size_t number, size_t unknown,
                             double value);

void gest_put_departure(gest_run *run, size_t row, double value);
// The problem's `project`.
void gest_keep_constraints(void *user, double time, const double *start_state, double *state);

GEST_COLD _Noreturn void gest_fail_coefficient(gest_context *context, size_t element, gest_site_id site);

// Of the unknown in a constraint that is only a formula for it.
GEST_INLINE double gest_coefficient(gest_context *context, double value, size_t element, gest_site_id site) {
    if (GEST_UNLIKELY(value == 0)) {
        gest_fail_coefficient(context, element, site);
    }
    return value;
}

#endif
