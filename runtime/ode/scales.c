#include "ode/scales.h"

#include "ode/method.h"
#include "ode/packing.h"
#include "ode/regrowth.h"

#include <string.h>

// A state keeps its relative accuracy down to this share of its peak. That is deeper than populations sink
// and come back, or than anyone reads a decay; and each decade costs every decay to nothing some ten steps.
static const double controlled_depth = 1e-30;
// One that rounding has reached, or that is part of a field, does so down to here.
static const double shallow_depth = 1e-9;
// With an absolute tolerance that was given, it has lost that accuracy this near to it.
static const double lost_tolerances = 100;
// A state that rises from 0 as a high power of time looks the same at any step, so it needs some scale to
// start from. This share of the others' lies below any quantity that they could be modelled together with.
static const double seed_share = 1e-40;
// Counts of molecules in a field are still told from 0.
static const double highest_field_level = 1e-3;
// Underflow begins not far below.
static const double least_scale = 1e-280;

void gest_scales_create(gest_solver *solver) {
    const size_t size = solver->problem->size;
    struct gest_scales *scales = gest_allocate(solver->context, 1, sizeof *scales);
    solver->scales = scales;
    scales->peaks = gest_allocate(solver->context, size, sizeof *scales->peaks);
    scales->seeds = gest_allocate(solver->context, size, sizeof *scales->seeds);
    scales->noises = gest_allocate(solver->context, size, sizeof *scales->noises);
    scales->scratch = gest_allocate(solver->context, GEST_SCRATCH_VECTORS * size, sizeof *scales->scratch);
    for (size_t array = 0; array < solver->problem->state_count; array++) {
        scales->has_fields |= solver->problem->states[array].is_field;
    }
}

void gest_scales_reset(gest_solver *solver) {
    memset(solver->scales->peaks, 0, solver->problem->size * sizeof(double));
    solver->scales->has_seeds = false;
    solver->scales->is_plain = false;
    solver->scales->next_survey = 0;
}

static void note_peaks(gest_solver *solver, const double *values) {
    for (size_t i = 0; i < solver->size; i++) {
        double *peak = &solver->scales->peaks[gest_state_at(solver, i)];
        *peak = gest_larger(fabs(values[i]), *peak);
    }
}

static void sow_seeds(gest_solver *solver) {
    struct gest_scales *scales = solver->scales;
    double least_peak = 1;
    for (size_t state = 0; state < solver->problem->size; state++) {
        least_peak = scales->peaks[state] > 0 ? gest_lesser(least_peak, scales->peaks[state]) : least_peak;
    }
    for (size_t state = 0; state < solver->problem->size; state++) {
        scales->seeds[state] = least_scale + (scales->peaks[state] == 0 ? seed_share * least_peak : 0);
        scales->noises[state] = 0;
    }
    scales->has_seeds = true;
}

// The elements of a field are one quantity, and a front that spreads through them has tails of every size.
static void share_among_fields(gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    struct gest_scales *scales = solver->scales;
    size_t first = 0;
    for (const gest_state *array = problem->states; array < problem->states + problem->state_count; array++) {
        const size_t end = first + array->count;
        double peak = 0;
        for (size_t state = first; array->is_field && state < end; state++) {
            peak = gest_larger(peak, scales->peaks[state]);
        }
        for (size_t state = first; array->is_field && state < end; state++) {
            scales->seeds[state] =
                gest_larger(scales->seeds[state], gest_lesser(shallow_depth * peak, highest_field_level));
        }
        first = end;
    }
}

double gest_lost_size(const gest_solver *solver, size_t state) {
    const struct gest_scales *scales = solver->scales;
    if (solver->problem->absolute_tolerance > 0) {
        return lost_tolerances * solver->problem->absolute_tolerance;
    }
    if (gest_is_lost(solver, state)) {
        return solver->regrowth->levels[state];
    }
    const double depth = scales->noises[state] > 0 ? shallow_depth : controlled_depth;
    return gest_larger(depth * scales->peaks[state], scales->seeds[state]);
}

// A state is let go only once it is noted as lost, so none can sink and grow back unseen. One that is exactly
// 0 has no size of its own to go by.
void gest_set_floors(gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    struct gest_scales *scales = solver->scales;
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    scales->is_plain = !scales->has_fields && !problem->packs;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const bool has_sunk = gest_is_lost(solver, state) || values[i] == 0;
        const double own = problem->relative_tolerance *
                           gest_larger(has_sunk ? gest_lost_size(solver, state) : 0, scales->seeds[state]);
        gest_vector_of(solver, GEST_FLOOR)[i] =
            (problem->absolute_tolerance > 0 ? problem->absolute_tolerance : own) + scales->noises[state];
        scales->is_plain &= !has_sunk && scales->noises[state] == 0;
    }
}

static void update_scales(gest_solver *solver, const double *values) {
    note_peaks(solver, values);
    if (!solver->scales->has_seeds) {
        sow_seeds(solver);
    }
    if (solver->scales->has_fields) {
        share_among_fields(solver);
    }
    gest_set_floors(solver);
}

bool gest_follow_scales(gest_solver *solver, gest_vector vector) {
    double *peaks = solver->scales->peaks;
    const double *values = gest_vector_of(solver, vector);
    const double lost_size = lost_tolerances * solver->problem->absolute_tolerance;
    bool is_plain = solver->scales->is_plain;
    for (size_t i = 0; is_plain && i < solver->size; i++) {
        peaks[i] = gest_larger(fabs(values[i]), peaks[i]);
        is_plain = fabs(values[i]) > shallow_depth * peaks[i] + lost_size;
    }
    if (!is_plain) {
        update_scales(solver, values);
    }
    return is_plain;
}

// The step's end may lie beyond an event, and be far larger than the state ever is.
bool gest_review_scales(gest_solver *solver) {
    for (size_t i = 0; !solver->scales->is_plain && i < solver->size; i++) {
        double *noise = &solver->scales->noises[gest_state_at(solver, i)];
        *noise = *noise > least_scale + DBL_EPSILON * gest_allowance_of(solver, i) ? *noise / 4 : 0;
    }
    return gest_follow_scales(solver, GEST_START_STATE);
}
