// Moves the states of one problem forward, whatever the method. Without states it only moves its time. All
// methods share the solver's state, so that one can take over from another.
#ifndef GEST_SOLVER_H
#define GEST_SOLVER_H

#include "gest/internal/base/clock.h"
#include "gest/internal/enclosure/series.h"
#include "gest/internal/ode/problem.h"

// The vectors of the workspace. A method's stages follow the first one, the rate at the step's start.
typedef enum {
    GEST_START_STATE,
    GEST_END_STATE,
    GEST_END_RATE,
    GEST_FLOOR, // the absolute tolerances
    GEST_SPARE, // for a function of the library, while it runs
    GEST_POINT, // where a stage is evaluated
    GEST_ERROR, // of the last attempt, in units of the tolerance
    GEST_STAGES,
} gest_vector;

typedef struct {
    uint64_t steps;
    uint64_t rejections;
} gest_effort;

struct gest_solver {
    const gest_problem *problem;
    gest_context *context;
    void *user;
    // For a point beyond an event, where the problem's own derivative has no value. It may be NULL.
    gest_derivative *thawed_derivative;

    const gest_stepper *stepper;
    bool is_disturbed; // it must restart before it steps
    size_t size;       // the states being integrated
    double start;      // of the last step
    double end;
    double step;     // the length to try next
    double proposal; // for it, from the latest error
    double longest;  // that the user allows
    double limit;    // no step passes this
    double pause;    // stepping stops for the caller once past this
    int budget;      // and after this many steps
    double error;    // of the last attempt
    double last_error_log;
    double tolerance_share; // of the tolerance, that a multistep method may use
    bool was_rejected;
    bool thaws;      // a stage has had no value, so for now the steps are taken by code that can ask for that
    bool holds_time; // at the start of the step, while it is crossed in steps too short for the clock
    gest_clock grid; // of a fixed-step method
    gest_effort effort;

    double *vectors;
    double *matrix;
    size_t *pivots;
    gest_interval *ranges;   // of every state over the last step
    gest_site_id *equations; // the one in force for each state, when they were last listed

    // The last step as polynomials in its fraction: term j of state i is dense[j * capacity + i].
    double *dense;
    int degree;
    bool dense_is_ready;

    bool heeds_drift; // see defect.h
    struct gest_defect *defect;

    gest_jacobian *jacobian;
    double box_reach;   // in steps; see box.h
    gest_probes probes; // of the rates
    struct gest_scales *scales;
    struct gest_regrowth *regrowth;
    struct gest_packing *packing;
    struct gest_supervisor *supervisor;
    struct gest_bdf *bdf;
};

// For a solver that is all zeros. These functions fail through the context.
void gest_solver_create(gest_solver *solver, gest_context *context, const gest_problem *problem, void *user);
// Frees what a method's library holds. All else is in the context's memory.
void gest_solver_release(gest_solver *solver);
// Forgets all earlier work, and stands disturbed at the start of the context's span.
void gest_solver_reset(gest_solver *solver);

// Puts other routines for the same states and methods in the place of the problem's.
void gest_solver_pose(gest_solver *solver, const gest_problem *problem);

GEST_INLINE bool gest_is_stiff(const gest_solver *solver) {
    return solver->stepper == &solver->problem->stiff;
}

// Says that the last step no longer shows how the solution goes on.
GEST_INLINE void gest_solver_disturb(gest_solver *solver) {
    solver->is_disturbed = true;
}

// Keeps the steps from here on within this length, and within the problem's own limit.
GEST_INLINE void gest_solver_limit_steps(gest_solver *solver, double longest) {
    const double stated = solver->problem->longest_step;
    solver->longest = stated > 0 ? gest_lesser(stated, longest) : longest;
}

// Says that other equations may be in force. Returns whether the next restart must choose other states to
// integrate.
bool gest_solver_switch_equations(gest_solver *solver);

void gest_solver_restart(gest_solver *solver, double time, const double *state);

// Lets time pass without steps, where nothing changes between events.
GEST_INLINE void gest_solver_idle(gest_solver *solver, double time) {
    solver->start = time;
    solver->is_disturbed = false;
}

// Takes steps, at least one, until past `pause` and never past `limit`. Stops early after a step that the
// problem's bounds do not clear, and returns whether it did.
bool gest_solver_step(gest_solver *solver, double limit, double pause);

// Examines a last step that was taken elsewhere, as it would one of its own. Returns false if it takes it
// back.
bool gest_solver_adopt_step(gest_solver *solver);

// Takes the last step back, for one of this length. Nothing may have been read from beyond its start.
void gest_solver_revoke(gest_solver *solver, double length);

// Evaluates the derivative at the solver's own states, packed or not.
void gest_solver_evaluate(gest_solver *solver, double time, const double *state, double *rate);

// The rest are in dense.c, and concern the last step. Its polynomials are worked out when they are first
// read.

// Writes the states that are being integrated to their places in `state`.
void gest_interpolate(gest_solver *solver, double time, double *state);
// Whether the problem's bounds clear the step.
bool gest_screen_dense(gest_solver *solver);
// Whether all its bends are gentle.
bool gest_screen_bends(gest_solver *solver);
// Whether a state is being integrated. Only such a state has a series, or noise from the step.
bool gest_is_integrated(const gest_solver *solver, size_t state);
// The doubt is added to its noise.
gest_series gest_dense_series(gest_solver *solver, size_t state, gest_window window, double doubt);
// The error that a state may have in it; 0 if none has been read since the last restart.
double gest_dense_allowance(const gest_solver *solver, size_t state);
// The absolute tolerance of a state that is hardly larger throughout the step; 0 for any other.
double gest_sunk_size(const gest_solver *solver, size_t state);
// How far rounding, of the time too, may have moved a state.
double gest_dense_noise(const gest_solver *solver, size_t state, double time);
// Whether a state that has this value at this time has changed its sign in the step, but only by that much.
bool gest_has_just_passed_zero(const gest_solver *solver, size_t state, double time, double value);

#endif
