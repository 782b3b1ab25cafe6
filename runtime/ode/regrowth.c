#include "ode/regrowth.h"

#include "ode/blame.h"
#include "ode/growth.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/reliance.h"
#include "ode/scales.h"

// A growth of a thousandfold brings an error back into sight.
static const double telling_exponent = 7;
// The tests cost little if each comes this much later than the last, or after ever more restarts.
static const double test_spacing = 1.25;
enum { TESTS_FOR_A_RESTART = 4 };

void gest_regrowth_create(gest_solver *solver) {
    solver->regrowth = gest_allocate(solver->context, 1, sizeof *solver->regrowth);
    solver->regrowth->remnants = gest_allocate(solver->context, solver->problem->size, sizeof(double));
    solver->regrowth->levels = gest_allocate(solver->context, solver->problem->size, sizeof(double));
    solver->regrowth->is_sunk = gest_allocate(solver->context, solver->problem->size, sizeof(bool));
}

void gest_regrowth_reset(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    *regrowth = (struct gest_regrowth){
        regrowth->remnants,   regrowth->levels, regrowth->is_sunk, regrowth->memory, NAN,
        .next_test = INFINITY};
    for (size_t state = 0; state < solver->problem->size; state++) {
        regrowth->remnants[state] = NAN;
    }
}

// The solver's error takes a state to 0 only by way of underflow.
void gest_regrowth_restart(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (isnan(regrowth->lost_since)) {
        return;
    }
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double size = fabs(gest_vector_of(solver, GEST_END_STATE)[i]);
        if (size > gest_lost_size(solver, state) ||
            (size == 0 && regrowth->remnants[state] > sqrt(DBL_MIN))) {
            regrowth->remnants[state] = NAN;
        }
    }
    if (!regrowth->has_warned && ++regrowth->restarts > regrowth->tests / TESTS_FOR_A_RESTART) {
        regrowth->next_test = solver->end;
    }
}

// A state whose rate answers to the others, as an error signal's does, is small because they cancel. It does
// not live on what is left of it. Returns whether any remains.
static bool choose_self_reliant(gest_solver *solver, const double *rates, double *sizes, double duration) {
    const double nudge = 1e-6;
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    double *point = gest_scratch_of(solver, 2);
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double share = gest_is_lost(solver, state) ? 0 : nudge * gest_irregular(i);
        point[i] = values[i] + share * solver->scales->peaks[state];
    }
    gest_solver_evaluate(solver, solver->end, point, sizes);
    bool has_any = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double size = gest_lost_size(solver, state);
        const bool is_driven = fabs(sizes[i] - rates[i]) * duration > size;
        sizes[i] = gest_is_lost(solver, state) && !is_driven ? size : 0;
        has_any |= sizes[i] != 0;
    }
    return has_any;
}

// The estimate means nothing at the zero of a root, or where it is the rounding of far larger terms. It is
// then quite another for smaller disturbances, with other digits.
static bool is_borne_out(gest_solver *solver, const double *rates, double *sizes, double duration,
                         gest_growth growth) {
    enum { REPEATS = 2, SHRINKAGE = 64 };
    for (size_t repeat = 0; repeat < REPEATS; repeat++) {
        for (size_t i = 0; i < solver->size; i++) {
            sizes[i] /= SHRINKAGE + gest_irregular(REPEATS * i + repeat);
        }
        const gest_growth again =
            gest_estimate_growth(solver, &solver->regrowth->memory, rates, sizes, duration);
        if (!(fabs(again.exponent - growth.exponent) < growth.exponent / 32)) {
            return false;
        }
    }
    return true;
}

static void test(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    const double duration = solver->end - regrowth->lost_since;
    double *rates = gest_scratch_of(solver, 0);
    double *sizes = gest_scratch_of(solver, 1);
    regrowth->tests++;
    regrowth->restarts = 0;
    regrowth->next_test = regrowth->lost_since + test_spacing * duration;
    gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE), rates);
    if (!choose_self_reliant(solver, rates, sizes, duration)) {
        return;
    }
    const gest_growth growth = gest_estimate_growth(solver, &regrowth->memory, rates, sizes, duration);
    if (growth.exponent > telling_exponent && is_borne_out(solver, rates, sizes, duration, growth)) {
        gest_warn_of_regrowth(solver, growth.position,
                              gest_lost_size(solver, gest_state_at(solver, growth.position)));
        regrowth->has_warned = true;
        regrowth->next_test = INFINITY;
    }
}

typedef struct {
    bool has_sunk;    // some state that is not yet lost
    bool has_emerged; // some state that was
} findings;

static bool is_sunk(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double size = gest_larger(fabs(gest_vector_of(solver, GEST_START_STATE)[position]),
                                    fabs(gest_vector_of(solver, GEST_END_STATE)[position]));
    const double lost_size = gest_lost_size(solver, state);
    return size <= lost_size && solver->scales->peaks[state] > lost_size &&
           (size > 0 || gest_is_lost(solver, state));
}

static findings mark_sunk(gest_solver *solver) {
    findings found = {0};
    for (size_t i = 0; i < solver->size; i++) {
        const bool was_lost = gest_is_lost(solver, gest_state_at(solver, i));
        solver->regrowth->is_sunk[i] = is_sunk(solver, i);
        found.has_sunk |= solver->regrowth->is_sunk[i] && !was_lost;
        found.has_emerged |= !solver->regrowth->is_sunk[i] && was_lost;
    }
    return found;
}

// Returns whether any state is lost.
static bool note_remnants(gest_solver *solver, bool lets_more_go) {
    bool is_any_lost = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const bool is_lost = solver->regrowth->is_sunk[i] && (lets_more_go || gest_is_lost(solver, state));
        solver->regrowth->levels[state] = is_lost ? gest_lost_size(solver, state) : 0;
        solver->regrowth->remnants[state] = is_lost ? fabs(gest_vector_of(solver, GEST_END_STATE)[i]) : NAN;
        is_any_lost |= is_lost;
    }
    return is_any_lost;
}

void gest_watch_regrowth(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (gest_method_of(solver)->has_fixed_step) {
        return;
    }
    const bool was_any_lost = !isnan(regrowth->lost_since);
    const findings found = mark_sunk(solver);
    if (was_any_lost && !regrowth->has_warned && (solver->end >= regrowth->next_test || found.has_emerged)) {
        test(solver);
    }
    const bool lets_more_go = found.has_sunk && (solver->problem->absolute_tolerance > 0 ||
                                                 !gest_is_any_relied_on(solver, regrowth->is_sunk));
    if (!note_remnants(solver, lets_more_go)) {
        regrowth->lost_since = NAN;
        regrowth->next_test = INFINITY;
    } else if (!was_any_lost) {
        // It took some dozens of steps to sink, and would take as many to rise.
        regrowth->lost_since = solver->start;
        regrowth->next_test =
            regrowth->has_warned ? INFINITY : solver->end + 16 * (solver->end - solver->start);
    }
    if (lets_more_go || found.has_emerged) {
        gest_set_floors(solver);
    }
}
