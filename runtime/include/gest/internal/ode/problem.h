// What a solver is given: differential equations, the methods to use, and the names for its messages. It is
// constant, so any number of solvers may share it. Each function is handed the solver's `user`.
#ifndef GEST_ODE_PROBLEM_H
#define GEST_ODE_PROBLEM_H

#include "gest/internal/base/context.h"
#include "gest/internal/enclosure/search.h"

typedef struct gest_solver gest_solver;
typedef struct gest_method gest_method;
typedef struct gest_jacobian gest_jacobian;

typedef enum {
    GEST_STEPPED,
    GEST_SUSPECT, // the last step may hold an event
    GEST_SHARP,   // it may have passed over a narrow feature, and has not been screened for events
    GEST_REJECTED,
} gest_progress;

// A method, with its hot loop instantiated for this problem.
typedef struct {
    const gest_method *method;
    gest_progress (*advance)(gest_solver *solver);
} gest_stepper;

// A stretch of the state vector.
typedef struct {
    const char *name;
    size_t count;
    gest_site_id equation; // GEST_NO_SITE if `list_equations` must say which one is in force
} gest_state;

typedef void gest_derivative(void *user, double time, const double *state, double *rate);
// Whether a step that keeps within these ranges is sure to hold no event, or no sharp bend.
typedef bool gest_bounds(void *user, gest_interval time, const gest_interval *state);

typedef struct {
    size_t size;
    const gest_state *states;
    size_t state_count;
    bool packs;         // only the states that have an equation in force are integrated
    bool has_magnifier; // something besides the equations and the guards may make much of a tiny state
    size_t term_count;  // the named expressions that the Jacobian passes through
    gest_derivative *derivative;
    gest_bounds *bounds;          // NULL if nothing can happen within a step
    gest_bounds *bends;           // NULL if the rates have none
    gest_expansion *expand_rates; // with the bends; a probe for each state
    void (*jacobian)(void *user, double time, const double *state, gest_jacobian *jacobian);
    void (*list_equations)(void *user, gest_site_id *equations);
    void (*check_terms)(void *user, double time, const double *state); // fails on one that is not a number
    // Moves the end of a step back to where the solution must lie. It may be NULL.
    void (*project)(void *user, double time, const double *start_state, double *state);
    gest_stepper nonstiff;
    gest_stepper stiff; // with both, the solver chooses as it goes
    double relative_tolerance;
    double absolute_tolerance; // 0 if it follows the scale of each state
    double fixed_step;
    double longest_step; // 0 for no limit
} gest_problem;

GEST_INLINE void gest_use_equation(gest_site_id *equations, size_t state, gest_site_id site) {
    equations[state] = site;
}

#endif
