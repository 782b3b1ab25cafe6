#include "ode/regrowth.h"

#include "ode/blame.h"
#include "ode/growth.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/reliance.h"
#include "ode/scales.h"

#include <string.h>

// A growth of a thousandfold is worth following.
static const double telling_exponent = 7;
// The tests cost little if each comes this much later than the last, or after ever more restarts.
static const double test_spacing = 1.25;
enum { TESTS_FOR_A_RESTART = 4 };
// Even a state that matters is let go here, which leaves room for its tolerance. One that has underflowed is
// taken to be this large.
static const double least_remnant = 1e-270;

// The vectors of the scales' scratch.
enum { RATES, SIZES, POINT };

void gest_regrowth_create(gest_solver *solver) {
    const size_t size = solver->problem->size;
    struct gest_regrowth *regrowth = gest_allocate(solver->context, 1, sizeof *regrowth);
    solver->regrowth = regrowth;
    regrowth->remnants = gest_allocate(solver->context, size, sizeof *regrowth->remnants);
    regrowth->levels = gest_allocate(solver->context, size, sizeof *regrowth->levels);
    regrowth->is_followed = gest_allocate(solver->context, size, sizeof *regrowth->is_followed);
    regrowth->is_fed = gest_allocate(solver->context, size, sizeof *regrowth->is_fed);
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

static bool is_lost_at(const gest_solver *solver, size_t position) {
    return gest_is_lost(solver, gest_state_at(solver, position));
}

static double size_at(const gest_solver *solver, size_t position) {
    return fabs(gest_vector_of(solver, GEST_END_STATE)[position]);
}

static double time_lost(const gest_solver *solver) {
    return solver->end - solver->regrowth->lost_since;
}

// Notes the lost states that would have a rate without any of them, with the others nudged. So an error
// signal, which is small because the others cancel, counts as fed. The vector POINT holds the others.
static void note_feeds(gest_solver *solver, double time) {
    const double nudge = 1e-6;
    double *point = gest_scratch_of(solver, POINT);
    double *feeds = gest_scratch_of(solver, RATES);
    for (size_t i = 0; i < solver->size; i++) {
        const double shift = nudge * gest_irregular(i) * solver->scales->peaks[gest_state_at(solver, i)];
        point[i] = is_lost_at(solver, i) ? gest_all_but_zero(point[i]) : point[i] + shift;
    }
    gest_solver_evaluate(solver, time, point, feeds);
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        solver->regrowth->is_fed[state] |=
            is_lost_at(solver, i) && !(fabs(feeds[i]) * time_lost(solver) <= solver->regrowth->levels[state]);
    }
}

static void note_feeds_at(gest_solver *solver, double time, const double *values) {
    memcpy(gest_scratch_of(solver, POINT), values, solver->size * sizeof *values);
    note_feeds(solver, time);
}

// These two go by the remnants.
static bool has_emerged(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    return solver->regrowth->remnants[state] > solver->regrowth->levels[state];
}

// To a billion times its level, or halfway to its peak.
static bool has_grown_back(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double level = solver->regrowth->levels[state];
    return solver->regrowth->remnants[state] >
           gest_lesser(level / gest_negligible, sqrt(level) * sqrt(solver->scales->peaks[state]));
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

// A lost state that has risen without being fed has done so from what was left of it.
static void review_remnants(gest_solver *solver, double time, const double *values) {
    struct gest_regrowth *regrowth = solver->regrowth;
    for (size_t i = 0; i < solver->size; i++) {
        regrowth->remnants[gest_state_at(solver, i)] = is_lost_at(solver, i) ? fabs(values[i]) : NAN;
    }
    release_fed(solver);
    for (bool may_feed = true; may_feed && is_any(solver, has_emerged); may_feed = release_fed(solver)) {
        note_feeds_at(solver, time, values);
    }
    for (size_t i = 0; i < solver->size; i++) {
        if (has_grown_back(solver, i)) {
            if (!regrowth->has_warned) {
                gest_warn_of_regrowth(solver, i, gest_sinking_size(solver, gest_state_at(solver, i)), time);
            }
            regrowth->has_warned = true;
            regrowth->remnants[gest_state_at(solver, i)] = NAN;
        }
    }
}

void gest_regrowth_enter_instant(gest_solver *solver, double time, const double *state) {
    if (!isnan(solver->regrowth->lost_since)) {
        double *values = gest_vector_of(solver, GEST_SPARE);
        for (size_t i = 0; i < solver->size; i++) {
            values[i] = state[gest_state_at(solver, i)];
        }
        review_remnants(solver, time, values);
    }
}

// A jump by a modest factor that leaves a state negligible is no dose, but growth, as by a yearly brood.
static bool was_given_value(const gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    const double size = size_at(solver, position);
    const double remnant = solver->regrowth->remnants[state];
    const double level = solver->regrowth->levels[state];
    const double most_grown = gest_lesser(gest_other_scale * gest_larger(remnant, level),
                                          gest_negligible * solver->scales->peaks[state]);
    return size != remnant && (size == 0 || size > gest_larger(level, most_grown));
}

// A feed may be only setting in, so it is looked for a little ahead.
void gest_regrowth_restart(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (isnan(regrowth->lost_since)) {
        return;
    }
    const double lead = gest_lesser(solver->step, time_lost(solver)) / gest_other_scale;
    for (size_t i = 0; i < solver->size; i++) {
        if (is_lost_at(solver, i) && was_given_value(solver, i)) {
            regrowth->remnants[gest_state_at(solver, i)] = NAN;
        }
        gest_scratch_of(solver, POINT)[i] =
            gest_vector_of(solver, GEST_END_STATE)[i] + lead * gest_vector_of(solver, GEST_END_RATE)[i];
    }
    note_feeds(solver, solver->end + lead);
    if (++regrowth->restarts > regrowth->tests / TESTS_FOR_A_RESTART) {
        regrowth->next_test = solver->end;
    }
}

// Chooses the lost states that live on what is left of them. Returns whether there are any.
static bool choose_self_reliant(gest_solver *solver, double *sizes) {
    note_feeds_at(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    bool has_any = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        sizes[i] =
            is_lost_at(solver, i) && !solver->regrowth->is_fed[state] ? solver->regrowth->levels[state] : 0;
        has_any |= sizes[i] != 0;
    }
    return has_any;
}

static void follow_again(gest_solver *solver, const double *sizes, size_t fastest) {
    double *values = gest_vector_of(solver, GEST_END_STATE);
    if (fabs(values[fastest]) < least_remnant) {
        values[fastest] = copysign(least_remnant, values[fastest]);
        gest_forget_past(solver);
        gest_solver_evaluate(solver, solver->end, values, gest_vector_of(solver, GEST_END_RATE));
    }
    for (size_t i = 0; i < solver->size; i++) {
        solver->regrowth->is_followed[gest_state_at(solver, i)] |= sizes[i] != 0;
    }
}

static bool is_followed_at(const gest_solver *solver, size_t position) {
    return is_lost_at(solver, position) && solver->regrowth->is_followed[gest_state_at(solver, position)];
}

// All keep their proportions, since one may be passing through 0.
static void lower_levels(gest_solver *solver) {
    double *levels = solver->regrowth->levels;
    double share = 0;
    for (size_t i = 0; i < solver->size; i++) {
        if (is_followed_at(solver, i)) {
            const double size = gest_larger(size_at(solver, i), least_remnant);
            share = gest_larger(share, size / levels[gest_state_at(solver, i)]);
        }
    }
    for (size_t i = 0; share < 1 && i < solver->size; i++) {
        levels[gest_state_at(solver, i)] *= is_followed_at(solver, i) ? share : 1;
    }
}

// Returns false if it takes the step back.
static bool test_growth(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    const double duration = time_lost(solver);
    double *rates = gest_scratch_of(solver, RATES);
    double *sizes = gest_scratch_of(solver, SIZES);
    gest_growth growth = {0};
    if (choose_self_reliant(solver, sizes)) {
        gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE), rates);
        growth = gest_estimate_growth(solver, &regrowth->memory, rates, sizes, duration);
    }
    const bool may_grow = growth.exponent > telling_exponent;
    const double growth_time = duration / growth.exponent;
    const bool has_damped = may_grow && gest_is_stiff(solver) &&
                            solver->end - solver->start > telling_exponent * growth_time &&
                            growth_time > gest_other_scale * gest_slack(solver->end);
    if (has_damped) {
        gest_solver_revoke(solver, growth_time);
    } else {
        regrowth->tests++;
        regrowth->restarts = 0;
        regrowth->next_test = regrowth->lost_since + test_spacing * duration;
    }
    if (may_grow) {
        follow_again(solver, sizes, growth.position);
    }
    return !has_damped;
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
        regrowth->is_sunk[i] = is_newly_sunk(solver, i) || is_lost_at(solver, i);
    }
    const bool matters = solver->problem->absolute_tolerance == 0 &&
                         (solver->problem->has_magnifier || gest_is_any_relied_on(solver, regrowth->is_sunk));
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double level = matters ? least_remnant : gest_sinking_size(solver, state);
        if (regrowth->is_sunk[i] && !gest_is_lost(solver, state) && size_at(solver, i) <= level) {
            regrowth->levels[state] = level;
            regrowth->remnants[state] = size_at(solver, i);
            regrowth->is_followed[state] = false;
            regrowth->is_fed[state] = false;
        }
    }
}

bool gest_watch_regrowth(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    if (gest_method_of(solver)->has_fixed_step) {
        return true;
    }
    const bool was_any_lost = !isnan(regrowth->lost_since);
    const bool is_test_due = solver->end >= gest_lesser(regrowth->next_test, solver->context->span->end);
    if (was_any_lost) {
        review_remnants(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    }
    const bool stands = !was_any_lost || !is_test_due || test_growth(solver);
    lower_levels(solver);
    if (stands && is_any(solver, is_newly_sunk)) {
        let_go(solver);
    }
    if (!is_any(solver, is_lost_at)) {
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
