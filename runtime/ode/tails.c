#include "ode/tails.h"

#include "ode/blame.h"
#include "ode/growth.h"
#include "ode/method.h"
#include "ode/regrowth.h"
#include "ode/scales.h"

#include <string.h>

// Counts of molecules in a field are still told from 0.
static const double highest_share = 1e-3;
// A gain that has risen by less than this share says nothing new.
static const double least_rise = 0.1;

// When the whole field sinks, it is followed as any state is.
static void share_in_field(gest_solver *solver, const double *values, size_t first, size_t end) {
    double largest = 0;
    for (size_t state = first; state < end; state++) {
        if (gest_is_integrated(solver, state)) {
            largest = gest_larger(largest, fabs(values[gest_position_of(solver, state)]));
        }
    }
    const double share = gest_lesser(gest_shallow_depth * largest, highest_share);
    for (size_t state = first; state < end; state++) {
        double *cutoff = &solver->regrowth->cutoffs[state];
        solver->scales->shares[state] = share;
        if (gest_is_lost(solver, state)) {
            const double least = gest_larger(solver->regrowth->remnants[state],
                                             gest_controlled_depth * solver->scales->peaks[state]);
            *cutoff = gest_lesser(*cutoff, gest_larger(share, least));
        }
    }
}

void gest_share_among_fields(gest_solver *solver, const double *values) {
    const gest_problem *problem = solver->problem;
    size_t first = 0;
    for (const gest_state *array = problem->states; array < problem->states + problem->state_count; array++) {
        if (array->is_field) {
            share_in_field(solver, values, first, first + array->count);
        }
        first += array->count;
    }
}

// Gives each element of a tail its share as its size, and all else 0. One that has never been anything but 0
// has lost nothing, and counts only on request. Returns whether there is any.
static bool choose_tails(const gest_solver *solver, double *sizes, bool takes_untouched) {
    const struct gest_scales *scales = solver->scales;
    bool has_any = false;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const bool is_in_tail = fabs(gest_vector_of(solver, GEST_END_STATE)[i]) < scales->shares[state];
        sizes[i] = is_in_tail && (takes_untouched || scales->peaks[state] > 0) ? scales->shares[state] : 0;
        has_any |= sizes[i] != 0;
    }
    return has_any;
}

// An element's gain is its rate of growth when the whole tail is raised. That takes one evaluation, where an
// estimate of growth takes dozens. Returns whether any has risen since the last estimate.
static bool has_gain_risen(gest_solver *solver, const double *rates, const double *sizes, double duration) {
    double *point = gest_scratch_of(solver, GEST_SCRATCH_POINT);
    double *raised_rates = gest_scratch_of(solver, GEST_SCRATCH_OTHER_RATES);
    for (size_t i = 0; i < solver->size; i++) {
        point[i] = gest_vector_of(solver, GEST_END_STATE)[i] + sizes[i];
    }
    gest_solver_evaluate(solver, solver->end, point, raised_rates);
    bool has_risen = false;
    for (size_t i = 0; i < solver->size; i++) {
        double *known = &solver->scales->tails.gains[gest_state_at(solver, i)];
        const double gain = sizes[i] != 0 ? (raised_rates[i] - rates[i]) / sizes[i] : 0;
        if ((gain - (1 + least_rise) * *known) * duration > gest_telling_exponent) {
            *known = gain;
            has_risen = true;
        }
    }
    return has_risen;
}

static void stop_sharing(gest_solver *solver) {
    solver->scales->has_fields = false;
    memset(solver->scales->shares, 0, solver->problem->size * sizeof *solver->scales->shares);
    gest_set_floors(solver);
}

static void add_up_growth(gest_solver *solver, gest_growth growth, double duration) {
    gest_tails *tails = &solver->scales->tails;
    const double rate = growth.exponent > gest_telling_exponent ? growth.exponent / duration : 0;
    if (tails->rate > 0) {
        tails->exponent += (tails->rate + rate) / 2 * (solver->end - tails->tested_at);
    }
    tails->rate = rate;
    tails->tested_at = solver->end;
    tails->position = rate > 0 ? growth.position : tails->position;
    if (tails->exponent > gest_telling_exponent) {
        const size_t position = tails->position < solver->size ? tails->position : 0;
        gest_warn_of_regrowth(solver, position, solver->scales->shares[gest_state_at(solver, position)],
                              solver->end);
        solver->regrowth->has_warned = true;
        stop_sharing(solver);
    }
}

// How much a disturbance of the tails would grow, if that is worth asking.
static gest_growth growth_of_tails(gest_solver *solver, const double *sizes, double duration) {
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE), rates);
    if (!has_gain_risen(solver, rates, sizes, duration) && solver->scales->tails.rate == 0) {
        return (gest_growth){0};
    }
    return gest_estimate_growth(solver, &solver->regrowth->memory, rates, sizes, duration);
}

void gest_test_tails(gest_solver *solver) {
    if (!solver->scales->has_fields || solver->problem->absolute_tolerance > 0 ||
        gest_method_of(solver)->has_fixed_step) {
        return;
    }
    const gest_span *span = solver->context->span;
    const double duration = gest_lesser(span->end - span->start, solver->step / gest_negligible);
    double *sizes = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
    const bool has_lost_any = solver->effort.steps > 0 && choose_tails(solver, sizes, false);
    const bool has_tails = has_lost_any || choose_tails(solver, sizes, true);
    const gest_growth growth = has_tails ? growth_of_tails(solver, sizes, duration) : (gest_growth){0};
    if (!has_lost_any && growth.exponent > gest_telling_exponent) {
        stop_sharing(solver);
    } else {
        add_up_growth(solver, growth, duration);
    }
}
