// The stepping loop that every one-step method shares. Generated code instantiates it with constant
// arguments, so the C compiler sees the method, the equations and their number together.
#ifndef GEST_ODE_DRIVE_H
#define GEST_ODE_DRIVE_H

#include "gest/internal/hybrid/run.h"

typedef struct {
    size_t capacity;
    bool packs;
    gest_derivative *derivative;
    gest_bounds *bounds; // NULL without guards
} gest_equations;

typedef struct {
    // Fills the end state and end rate from the start state and the first stage; returns the error.
    double (*attempt)(gest_run *run, const gest_equations *equations, double time, double step);
    // How far a state's dense output can stray from the chord of the step.
    double (*deviation)(const double *vectors, size_t capacity, size_t state, double step);
    // The step is scaled by last_error^memory / error^gain (Gustafsson, 1991). A fixed step has no gain.
    double gain;
    double memory;
} gest_scheme;

// Up to this size the bounds of the states stay in registers, and unused ones are never computed.
enum { GEST_SMALL_SYSTEM = 16 };

void gest_packed_derivative(gest_run *run, double time, const double *state, double *rate);
// Tests the guards against `ranges`, which holds the solver's own states.
bool gest_screen_ranges(gest_run *run);

GEST_INLINE size_t gest_size(const gest_run *run, const gest_equations *equations) {
    return equations->packs ? run->solver.size : equations->capacity;
}

GEST_INLINE double gest_multiply_add(double a, double b, double c) {
#ifdef FP_FAST_FMA
    return fma(a, b, c);
#else
    return a * b + c;
#endif
}

// The sum of weights[j] * stage j for one state. `stages` points at that state in the first stage.
GEST_INLINE double gest_weigh(const double *weights, int count, const double *stages, size_t capacity) {
    double sum = weights[0] * stages[0];
    for (int stage = 1; stage < count; stage++) {
        sum = gest_multiply_add(weights[stage], stages[(size_t)stage * capacity], sum);
    }
    return sum;
}

// target = start state + step * weighted stages
GEST_INLINE void gest_combine(gest_run *run, const gest_equations *equations, gest_vector target, double step,
                              const double *weights, int count) {
    const size_t capacity = equations->capacity;
    double *vectors = run->solver.vectors;
    for (size_t i = 0; i < gest_size(run, equations); i++) {
        const double *stages = &vectors[GEST_STAGES * capacity + i];
        const double start = vectors[GEST_START_STATE * capacity + i];
        // A small system waits for each stage in turn, so the newest enters by the very last operation.
        const double older =
            count > 1 ? gest_multiply_add(step, gest_weigh(weights, count - 1, stages, capacity), start)
                      : start;
        vectors[target * capacity + i] =
            gest_multiply_add(step * weights[count - 1], stages[(size_t)(count - 1) * capacity], older);
    }
}

GEST_INLINE void gest_evaluate(gest_run *run, const gest_equations *equations, double time, size_t from,
                               size_t to) {
    double *vectors = run->solver.vectors;
    equations->derivative(run, time, &vectors[from * equations->capacity],
                          &vectors[to * equations->capacity]);
}

// One stage of an explicit Runge-Kutta method.
GEST_INLINE void gest_stage(gest_run *run, const gest_equations *equations, double time, double step,
                            const double *weights, int stage) {
    gest_combine(run, equations, GEST_POINT, step, weights, stage);
    gest_evaluate(run, equations, time, GEST_POINT, GEST_STAGES + (size_t)stage);
}

// Hermite's cubic through a step's ends is the chord plus s(1 - s)(bends[0] + s bends[1]).
GEST_INLINE void gest_hermite_bends(const double *vectors, size_t capacity, size_t state, double step,
                                    double bends[2]) {
    const double change =
        vectors[GEST_END_STATE * capacity + state] - vectors[GEST_START_STATE * capacity + state];
    bends[0] = step * vectors[GEST_STAGES * capacity + state] - change;
    bends[1] = change - step * vectors[GEST_END_RATE * capacity + state] - bends[0];
}

// The error that one state may have in this step.
GEST_INLINE double gest_allowance(const gest_run *run, size_t capacity, size_t state) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    const double *vectors = run->solver.vectors;
    const double size = gest_greater(fabs(vectors[GEST_START_STATE * capacity + state]),
                                     fabs(vectors[GEST_END_STATE * capacity + state]));
    return gest_multiply_add(dynamics->relative_tolerance, size, dynamics->absolute_tolerance);
}

// The largest entry of the error vector, or NaN if anything at the step's end is not finite. The largest
// and not the mean: no state's error hides among many quiet ones.
GEST_INLINE double gest_error_norm(const gest_run *run, const gest_equations *equations) {
    const size_t capacity = equations->capacity;
    const double *vectors = run->solver.vectors;
    double largest = 0;
    double poison = 0;
    for (size_t i = 0; i < gest_size(run, equations); i++) {
        const double error = fabs(vectors[GEST_ERROR * capacity + i]);
        largest = gest_greater(largest, error);
        poison +=
            0 * (error + vectors[GEST_END_STATE * capacity + i] + vectors[GEST_END_RATE * capacity + i]);
    }
    return GEST_UNLIKELY(poison != 0) ? NAN : largest;
}

// A double's bits are nearly its logarithm. That is close enough to choose a step, and far quicker than pow.
typedef union {
    double real;
    int64_t bits;
} gest_double_bits;

// The exponent's bias of 1023, less the shift that balances the error over a binade.
#define GEST_ROUGH_BIAS 1022.957

GEST_INLINE double gest_rough_log2(double x) {
    return (double)(gest_double_bits){.real = x}.bits * 0x1p-52 - GEST_ROUGH_BIAS;
}

GEST_INLINE double gest_rough_exp2(double x) {
    return (gest_double_bits){.bits = (int64_t)((x + GEST_ROUGH_BIAS) * 0x1p52)}.real;
}

// Binary logarithms: of the safety factor 0.9, of the most that a step may grow, and of the least error that
// is remembered.
#define GEST_SAFETY_LOG (-0.152)
#define GEST_GROWTH_LOG 3.32
#define GEST_LEAST_ERROR_LOG (-13)

GEST_INLINE void gest_choose_step(gest_solver *solver, const gest_scheme *scheme, double step, double error) {
    const double growth_log = solver->was_rejected ? 0 : GEST_GROWTH_LOG;
    const double error_log = gest_rough_log2(error);
    const double factor_log =
        GEST_SAFETY_LOG + scheme->memory * solver->last_error_log - scheme->gain * error_log;
    const double proposal = step * gest_rough_exp2(gest_lesser(factor_log, growth_log));
    // A step that was cut short says nothing against the longer one that was planned.
    const bool was_cut = step < 0.5 * solver->step && factor_log > 0;
    // Mostly the proposal of the step before will do. The processor then starts on the next step at once,
    // and does not wait for this one's error; the fence keeps the C compiler from merging the two paths.
    const double earlier = solver->proposal;
    solver->proposal = proposal;
    if (GEST_UNLIKELY(was_cut || !(proposal > 0.96 * earlier && proposal < 1.15 * earlier))) {
        __asm__ volatile("");
        solver->step = was_cut ? gest_greater(proposal, solver->step) : proposal;
    } else {
        solver->step = earlier;
    }
    solver->last_error_log = gest_greater(error_log, GEST_LEAST_ERROR_LOG);
    solver->was_rejected = false;
}

GEST_INLINE double gest_step_end(gest_solver *solver, const gest_scheme *scheme) {
    double limit = solver->limit;
    if (scheme->gain == 0) {
        if (solver->grid.next <= solver->end + gest_slack(solver->end)) {
            gest_clock_pass(&solver->grid, solver->end);
        }
        limit = solver->grid.next + gest_slack(limit) < limit ? solver->grid.next : limit;
    }
    const double end = solver->end + gest_lesser(solver->step, solver->longest);
    return GEST_UNLIKELY(end + gest_slack(end) >= limit) ? limit : end;
}

// The dense output is the chord plus s(1 - s) times at most four deviations, so a chord that is steep enough
// keeps it between its ends. The start is exact, which spares a search for a guard that has just switched.
GEST_INLINE gest_interval gest_range_of_step(double first, double last, double deviation) {
    const double rounding = 8 * DBL_EPSILON * (fabs(first) + fabs(last) + deviation);
    const double change = last - first;
    const double margin = deviation + rounding;
    if (fabs(change) > 5 * margin) {
        return gest_interval_between(first, last + copysign(rounding, change));
    }
    return gest_interval_widen(gest_interval_between(first, last), margin);
}

// Whether every guard is sure to keep within its band throughout the step.
GEST_INLINE bool gest_screen(gest_run *run, const gest_equations *equations, const gest_scheme *scheme) {
    const gest_solver *solver = &run->solver;
    const size_t capacity = equations->capacity;
    const bool is_small = capacity <= GEST_SMALL_SYSTEM && !equations->packs;
    gest_interval small_ranges[GEST_SMALL_SYSTEM];
    gest_interval *ranges = is_small ? small_ranges : solver->ranges;
    for (size_t i = 0; i < gest_size(run, equations); i++) {
        const double first = solver->vectors[GEST_START_STATE * capacity + i];
        const double last = solver->vectors[GEST_END_STATE * capacity + i];
        const double deviation = scheme->deviation(solver->vectors, capacity, i, solver->end - solver->start);
        ranges[i] = gest_range_of_step(first, last, deviation);
    }
    if (is_small) {
        return equations->bounds(run, (gest_interval){solver->start, solver->end}, ranges);
    }
    return gest_screen_ranges(run);
}

// Steps until one needs the caller: it failed, a guard may have fired in it, or it reached a pause.
GEST_INLINE gest_progress gest_drive(gest_run *run, const gest_equations *equations,
                                     const gest_scheme *scheme) {
    gest_solver *solver = &run->solver;
    const size_t capacity = equations->capacity;
    double *vectors = solver->vectors;
    do {
        const double time = solver->end;
        const double end = gest_step_end(solver, scheme);
        for (size_t i = 0; i < gest_size(run, equations); i++) {
            vectors[GEST_START_STATE * capacity + i] = vectors[GEST_END_STATE * capacity + i];
            vectors[GEST_STAGES * capacity + i] = vectors[GEST_END_RATE * capacity + i];
        }
        const double error = scheme->attempt(run, equations, time, end - time);
        solver->start = time;
        solver->end = end;
        if (GEST_UNLIKELY(!(error <= 1) || end == time)) {
            solver->error = error;
            return GEST_REJECTED;
        }
        solver->effort.steps++;
        if (scheme->gain != 0) {
            gest_choose_step(solver, scheme, end - time, error);
        } else {
            solver->step *= 2; // it is finite only after a NaN cut it short
        }
        if (equations->bounds != NULL && !gest_screen(run, equations, scheme)) {
            return GEST_SUSPECT;
        }
    } while (solver->end < solver->pause && --solver->budget > 0);
    return GEST_STEPPED;
}

#endif
