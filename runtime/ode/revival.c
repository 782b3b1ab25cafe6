#include "ode/revival.h"

#include "ode/growth.h"
#include "ode/method.h"
#include "ode/regrowth.h"
#include "ode/scales.h"

// A growth of a thousandfold is worth following.
static const double telling_exponent = 7;
// The tests cost little if each comes this much later than the last.
static const double test_spacing = 1.25;

// Chooses the lost states that live on what is left of them. Returns whether there are any.
static bool choose_self_reliant(gest_solver *solver, double *sizes) {
    gest_note_feeds(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    bool has_any = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        sizes[i] = gest_is_lost_at(solver, i) && !solver->regrowth->is_fed[state]
                       ? solver->regrowth->cutoffs[state]
                       : 0;
        has_any |= sizes[i] != 0;
    }
    return has_any;
}

static void follow_again(gest_solver *solver, const double *sizes, size_t fastest) {
    double *values = gest_vector_of(solver, GEST_END_STATE);
    if (fabs(values[fastest]) < gest_least_remnant) {
        values[fastest] = copysign(gest_least_remnant, values[fastest]);
        gest_forget_past(solver);
        gest_evaluate_at_end(solver);
    }
    for (size_t i = 0; i < solver->size; i++) {
        solver->regrowth->is_followed[gest_state_at(solver, i)] |= sizes[i] != 0;
    }
}

static bool is_followed_at(const gest_solver *solver, size_t position) {
    return gest_is_lost_at(solver, position) &&
           solver->regrowth->is_followed[gest_state_at(solver, position)];
}

// All keep their proportions, since one may be passing through 0.
void gest_lower_cutoffs(gest_solver *solver) {
    double *cutoffs = solver->regrowth->cutoffs;
    double share = 0;
    for (size_t i = 0; i < solver->size; i++) {
        if (is_followed_at(solver, i)) {
            const double size =
                gest_larger(fabs(gest_vector_of(solver, GEST_END_STATE)[i]), gest_least_remnant);
            share = gest_larger(share, size / cutoffs[gest_state_at(solver, i)]);
        }
    }
    for (size_t i = 0; share < 1 && i < solver->size; i++) {
        cutoffs[gest_state_at(solver, i)] *= is_followed_at(solver, i) ? share : 1;
    }
}

bool gest_test_growth(gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    const double duration = gest_time_lost(solver);
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    double *sizes = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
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

static bool is_below_seed(const gest_solver *solver, size_t position, double size) {
    const size_t state = gest_state_at(solver, position);
    return gest_larger(size, solver->scales->peaks[state]) < solver->scales->seeds[state];
}

void gest_test_seeds(gest_solver *solver) {
    const double *rates = gest_vector_of(solver, GEST_END_RATE);
    bool is_any_fed_faintly = false;
    for (size_t i = 0; i < solver->size; i++) {
        is_any_fed_faintly |= rates[i] != 0 && is_below_seed(solver, i, fabs(rates[i]) * solver->step);
    }
    if (!is_any_fed_faintly || solver->problem->absolute_tolerance > 0) {
        return;
    }
    double *sizes = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
    for (size_t i = 0; i < solver->size; i++) {
        sizes[i] = is_below_seed(solver, i, 0) ? solver->scales->seeds[gest_state_at(solver, i)] : 0;
    }
    const double duration =
        gest_lesser(solver->context->span->end - solver->end, solver->step / gest_negligible);
    if (gest_estimate_growth(solver, &solver->regrowth->memory, rates, sizes, duration).exponent >
        telling_exponent) {
        for (size_t i = 0; i < solver->size; i++) {
            double *seed = &solver->scales->seeds[gest_state_at(solver, i)];
            *seed = sizes[i] != 0 ? gest_least_remnant : *seed;
        }
        gest_set_floors(solver);
    }
}
