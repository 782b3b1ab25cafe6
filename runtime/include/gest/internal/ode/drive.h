// The stepping loop that every one-step method shares. Generated code instantiates it with constant
// arguments, so the C compiler sees the method, the equations and their number together.
#ifndef GEST_ODE_DRIVE_H
#define GEST_ODE_DRIVE_H

#include "gest/internal/ode/box.h"

typedef struct {
    // Fills the end state and end rate from the start state and the first stage; returns the error.
    double (*attempt)(gest_solver *solver, const gest_equations *equations, double time, double step);
    // How far a state's dense output can stray from the secant of the step.
    double (*deviation)(const gest_solver *solver, const gest_equations *equations, size_t state,
                        double step);
    const gest_controller *controller; // NULL for a fixed step
} gest_scheme;

// The ranges of all the problem's states, from `solver->ranges`, which holds the solver's own.
const gest_interval *gest_unpacked_ranges(gest_solver *solver);

// Mostly the proposal of the step before will do. The processor then starts on the next step at once, and
// does not wait for this one's error; the fence keeps the C compiler from merging the two paths.
GEST_INLINE void gest_plan_next_step(gest_solver *solver, const gest_scheme *scheme, double step,
                                     double error) {
    const gest_step_choice choice = gest_choose_step(*scheme->controller, step, solver->step, error,
                                                     solver->last_error_log, solver->was_rejected);
    const double earlier = solver->proposal;
    if (GEST_UNLIKELY(choice.was_cut ||
                      !(choice.proposal > 0.96 * earlier && choice.proposal < 1.15 * earlier))) {
        __asm__ volatile("");
        solver->step = choice.step;
    } else {
        solver->step = earlier;
    }
    solver->proposal = choice.proposal;
    solver->last_error_log = choice.error_log;
    solver->was_rejected = false;
}

GEST_INLINE double gest_step_end(gest_solver *solver, const gest_scheme *scheme) {
    double limit = solver->limit;
    if (scheme->controller == NULL) {
        if (solver->grid.next <= solver->end + gest_slack(solver->end)) {
            gest_clock_pass(&solver->grid, solver->end);
        }
        limit = solver->grid.next + gest_slack(limit) < limit ? solver->grid.next : limit;
    }
    const double end = solver->end + gest_lesser(solver->step, solver->longest);
    return GEST_UNLIKELY(end + gest_slack(end) >= limit) ? limit : end;
}

GEST_INLINE gest_progress gest_screen_ranges(const gest_solver *solver, const gest_equations *equations,
                                             const gest_interval *ranges, bool is_gentle) {
    const gest_interval time = {solver->start, solver->end};
    if (equations->bends != NULL && !is_gentle && !equations->bends(solver->user, time, ranges)) {
        return GEST_SHARP;
    }
    return equations->bounds == NULL || equations->bounds(solver->user, time, ranges) ? GEST_STEPPED
                                                                                      : GEST_SUSPECT;
}

GEST_INLINE gest_progress gest_screen(gest_solver *solver, const gest_equations *equations,
                                      const gest_scheme *scheme, gest_box *box) {
    const bool is_small = equations->size <= GEST_SMALL_SYSTEM && !equations->packs;
    gest_interval small_ranges[GEST_SMALL_SYSTEM];
    gest_interval *ranges = is_small ? small_ranges : solver->ranges;
    for (size_t i = 0; i < gest_size(solver, equations); i++) {
        const double deviation = scheme->deviation(solver, equations, i, solver->end - solver->start);
        ranges[i] = gest_range_of_step(solver, equations, i, deviation);
    }
    const bool is_gentle =
        is_small && box != NULL &&
        (gest_is_in_box(solver, equations, ranges, box) || gest_find_box(solver, equations, ranges, box));
    return gest_screen_ranges(solver, equations, is_small ? ranges : gest_unpacked_ranges(solver), is_gentle);
}

GEST_INLINE void gest_begin_step(gest_solver *solver, const gest_equations *equations) {
    const size_t capacity = equations->size;
    double *vectors = solver->vectors;
    for (size_t i = 0; i < gest_size(solver, equations); i++) {
        vectors[GEST_START_STATE * capacity + i] = vectors[GEST_END_STATE * capacity + i];
        vectors[GEST_STAGES * capacity + i] = vectors[GEST_END_RATE * capacity + i];
    }
}

// Steps until one needs the caller: it failed, the bounds do not clear it, or it reached a pause.
GEST_INLINE gest_progress gest_drive(gest_solver *solver, const gest_equations *equations,
                                     const gest_scheme *scheme) {
    gest_box empty_box = {.time.high = -INFINITY};
    gest_box *box = equations->has_costly_bends ? &empty_box : NULL;
    do {
        const double time = solver->end;
        const double end = gest_step_end(solver, scheme);
        gest_begin_step(solver, equations);
        const double error = scheme->attempt(solver, equations, time, end - time);
        solver->start = time;
        solver->end = end;
        if (GEST_UNLIKELY(!(error <= 1) || end == time)) {
            solver->error = error;
            return GEST_REJECTED;
        }
        solver->effort.steps++;
        if (scheme->controller != NULL) {
            gest_plan_next_step(solver, scheme, end - time, error);
        } else {
            solver->step *= 2; // it is finite only after a NaN cut it short
        }
        const bool is_screened = equations->bounds != NULL || equations->bends != NULL;
        const gest_progress progress =
            is_screened ? gest_screen(solver, equations, scheme, box) : GEST_STEPPED;
        if (progress != GEST_STEPPED) {
            return progress;
        }
    } while (solver->end < solver->pause && --solver->budget > 0);
    return GEST_STEPPED;
}

#endif
