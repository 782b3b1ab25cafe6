#include "ode/regrowth.h"

#include "ode/blame.h"
#include "ode/method.h"
#include "ode/reliance.h"
#include "ode/revival.h"
#include "ode/scales.h"

#include <string.h>

// Tests for growth cost little if they come after ever more restarts.
enum { TESTS_FOR_A_RESTART = 4 };

void gest_regrowth_create(gest_solver *solver) {
    const size_t size = solver->problem->size;
    struct gest_regrowth *regrowth = gest_allocate(solver->context, 1, sizeof *regrowth);
    solver->regrowth = regrowth;
    regrowth->remnants = gest_allocate(solver->context, size, sizeof *regrowth->remnants);
    regrowth->cutoffs = gest_allocate(solver->context, size, sizeof *regrowth->cutoffs);
    regrowth->is_followed = gest_allocate(solver->context, size, sizeof *regrowth->is_followed);
    regrowth->is_fed = gest_allocate(solver->context, size, sizeof *regrowth->is_fed);
    regrowth->unshaken = gest_allocate(solver->context, size, sizeof *regrowth->unshaken);
    regrowth->is_sunk = gest_allocate(solver->context, size, sizeof *regrowth->is_sunk);
}

void gest_regrowth_reset(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    regrowth->lost_since = NAN;
    regrowth->next_test = INFINITY;
    regrowth->tests = 0;
    regrowth->restarts = 0;
    regrowth->has_warned = false;
    for (size_t state = 0; state < solver->problem->size; state++) {
        regrowth->remnants[state] = NAN;
        regrowth->is_followed[state] = false;
        regrowth->is_fed[state] = false;
    }
}

static double size_at(const gest_solver *solver, size_t position) {
    return fabs(gest_vector_of(solver, GEST_END_STATE)[position]);
}

// Notes the lost states that would have a rate without any of them. The vector GEST_SCRATCH_POINT holds the
// others.
static void note_feeds_with(gest_solver *solver, double time, double nudge) {
    double *point = gest_scratch_of(solver, GEST_SCRATCH_POINT);
    double *feeds = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    for (size_t i = 0; i < solver->size; i++) {
        const double shift = nudge * gest_irregular(i) * solver->scales->peaks[gest_state_at(solver, i)];
        point[i] = gest_is_lost_at(solver, i) ? gest_all_but_zero(point[i]) : point[i] + shift;
    }
    gest_solver_evaluate(solver, time, point, feeds);
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        solver->regrowth->is_fed[state] |=
            gest_is_lost_at(solver, i) &&
            !(fabs(feeds[i]) * gest_time_lost(solver) <= solver->regrowth->cutoffs[state]);
    }
}

// An error signal is small because the others cancel, and its feed shows only when they are nudged.
static void note_feeds(gest_solver *solver, double time) {
    note_feeds_with(solver, time, 0);
    note_feeds_with(solver, time, 1e-6);
}

void gest_note_feeds(gest_solver *solver, double time, const double *values) {
    memcpy(gest_scratch_of(solver, GEST_SCRATCH_POINT), values, solver->size * sizeof *values);
    note_feeds(solver, time);
}

// These two go by the remnants.
static bool has_emerged(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    return solver->regrowth->remnants[state] > solver->regrowth->cutoffs[state];
}

// To a billion times its cutoff, or halfway to its peak.
static bool has_grown_back(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double cutoff = solver->regrowth->cutoffs[state];
    return solver->regrowth->remnants[state] >
           gest_lesser(cutoff / gest_negligible, sqrt(cutoff) * sqrt(solver->scales->peaks[state]));
}

static bool is_any(const gest_solver *solver, bool (*holds)(const gest_solver *solver, size_t position)) {
    for (size_t i = 0; i < solver->size; i++) {
        if (holds(solver, i)) {
            return true;
        }
    }
    return false;
}

// Returns whether any has been fed out of its loss. That may feed others in turn.
static bool release_fed(gest_solver *solver) {
    bool has_released = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        if (solver->regrowth->is_fed[state] && has_emerged(solver, i)) {
            solver->regrowth->remnants[state] = NAN;
            has_released = true;
        }
        solver->regrowth->is_fed[state] = false;
    }
    return has_released;
}

// One may also be fed by a lost state that is still below its own, higher cutoff. It is then as lost as that.
// Returns whether any is.
static bool raise_cutoffs(gest_solver *solver, double time, const double *values) {
    double *point = gest_scratch_of(solver, GEST_SCRATCH_POINT);
    double *feeds = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    for (size_t i = 0; i < solver->size; i++) {
        point[i] = has_emerged(solver, i) ? gest_all_but_zero(values[i]) : values[i];
    }
    gest_solver_evaluate(solver, time, point, feeds);
    bool has_raised = false;
    for (size_t i = 0; i < solver->size; i++) {
        if (has_emerged(solver, i) && fabs(feeds[i]) * gest_time_lost(solver) >= fabs(values[i])) {
            solver->regrowth->cutoffs[gest_state_at(solver, i)] = fabs(values[i]);
            has_raised = true;
        }
    }
    return has_raised;
}

// One that is still negligible and falls has had a feed that was no more than rounding, which comes and goes.
static void warn_of_grown(gest_solver *solver, double time, const double *values) {
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    gest_solver_evaluate(solver, time, values, rates);
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const bool falls = (values[i] > 0) != (rates[i] > 0);
        if (!has_grown_back(solver, i) ||
            (falls && fabs(values[i]) <= gest_negligible * solver->scales->peaks[state])) {
            continue;
        }
        if (!solver->regrowth->has_warned) {
            gest_warn_of_regrowth(solver, i, gest_sinking_size(solver, state), time);
        }
        solver->regrowth->has_warned = true;
        solver->regrowth->remnants[state] = NAN;
    }
}

// A lost state that has risen without being fed has done so from what was left of it.
static void review_remnants(gest_solver *solver, double time, const double *values) {
    struct gest_regrowth *regrowth = solver->regrowth;
    for (size_t i = 0; i < solver->size; i++) {
        regrowth->remnants[gest_state_at(solver, i)] = gest_is_lost_at(solver, i) ? fabs(values[i]) : NAN;
    }
    release_fed(solver);
    for (bool may_feed = true; may_feed && is_any(solver, has_emerged); may_feed = release_fed(solver)) {
        gest_note_feeds(solver, time, values);
    }
    while (is_any(solver, has_grown_back) && raise_cutoffs(solver, time, values)) {
    }
    if (is_any(solver, has_grown_back)) {
        warn_of_grown(solver, time, values);
    }
}

void gest_regrowth_enter_instant(gest_solver *solver, double time, const double *state) {
    if (!isnan(solver->regrowth->lost_since) && solver->end > solver->start) {
        double *values = gest_vector_of(solver, GEST_SPARE);
        for (size_t i = 0; i < solver->size; i++) {
            values[i] = state[gest_state_at(solver, i)];
        }
        review_remnants(solver, time, values);
    }
}

static bool was_given_value(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double size = size_at(solver, position);
    return size != solver->regrowth->remnants[state] &&
           (size == 0 || size > solver->regrowth->cutoffs[state]);
}

// A feed may be only setting in, so it is looked for a little ahead.
void gest_regrowth_restart(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (isnan(regrowth->lost_since)) {
        return;
    }
    const double lead = gest_lesser(solver->step, gest_time_lost(solver)) / gest_other_scale;
    for (size_t i = 0; i < solver->size; i++) {
        if (gest_is_lost_at(solver, i) && was_given_value(solver, i)) {
            regrowth->remnants[gest_state_at(solver, i)] = NAN;
        }
        gest_scratch_of(solver, GEST_SCRATCH_POINT)[i] =
            gest_vector_of(solver, GEST_END_STATE)[i] + lead * gest_vector_of(solver, GEST_END_RATE)[i];
    }
    note_feeds(solver, solver->end + lead);
    if (++regrowth->restarts > regrowth->tests / TESTS_FOR_A_RESTART) {
        regrowth->next_test = solver->end;
    }
}

static bool is_newly_sunk(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double size =
        gest_larger(fabs(gest_vector_of(solver, GEST_START_STATE)[position]), size_at(solver, position));
    const double sinking_size = gest_sinking_size(solver, state);
    return !gest_is_lost(solver, state) && size > 0 && size <= sinking_size &&
           solver->scales->peaks[state] > sinking_size;
}

static void let_go(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    for (size_t i = 0; i < solver->size; i++) {
        regrowth->is_sunk[i] = is_newly_sunk(solver, i) || gest_is_lost_at(solver, i);
    }
    const double needed = solver->problem->absolute_tolerance == 0
                              ? gest_cutoff_of_reliance(solver, regrowth->is_sunk)
                              : INFINITY;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double cutoff = gest_lesser(needed, gest_sinking_size(solver, state));
        if (regrowth->is_sunk[i] && !gest_is_lost(solver, state) && size_at(solver, i) <= cutoff) {
            regrowth->cutoffs[state] = cutoff;
            regrowth->remnants[state] = size_at(solver, i);
            regrowth->is_followed[state] = false;
            regrowth->is_fed[state] = false;
        }
    }
}

// Those of a submodel that is not active count too, since a rule may give them a value meanwhile.
static bool is_any_lost(const gest_solver *solver) {
    for (size_t state = 0; state < solver->problem->size; state++) {
        if (gest_is_lost(solver, state)) {
            return true;
        }
    }
    return false;
}

bool gest_watch_regrowth(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (gest_method_of(solver)->has_fixed_step) {
        return true;
    }
    const bool was_any_lost = !isnan(regrowth->lost_since);
    if (was_any_lost) {
        review_remnants(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    }
    const bool stands = !was_any_lost || !gest_is_growth_test_due(solver) || gest_test_growth(solver);
    gest_lower_cutoffs(solver);
    if (stands && is_any(solver, is_newly_sunk)) {
        let_go(solver);
    }
    if (!is_any_lost(solver)) {
        regrowth->lost_since = NAN;
        regrowth->next_test = INFINITY;
    } else if (!was_any_lost) {
        // It took some dozens of steps to sink, and would take as many to rise.
        regrowth->lost_since = solver->start;
        regrowth->next_test = solver->end + 16 * (solver->end - solver->start);
    }
    gest_set_floors(solver);
    return stands;
}
