#include "ode/scales.h"

#include "ode/method.h"
#include "ode/packing.h"
#include "ode/regrowth.h"

#include <string.h>

// A state keeps its relative accuracy down to this share of its peak. That is deeper than populations sink
// and come back, or than anyone reads a decay; and each decade costs every decay to nothing some ten steps.
static const double controlled_depth = 1e-30;
// One that rounding has reached does so down to here.
static const double shallow_depth = 1e-9;
// With an absolute tolerance that was given, it has lost that accuracy this near to it.
static const double lost_tolerances = 100;
// A state that rises from 0 as a high power of time looks the same at any step, so it needs some scale to
// start from. This share of the others' lies below any quantity that they could be modelled together with.
static const double seed_share = 1e-40;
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
}

void gest_scales_reset(gest_solver *solver) {
    memset(solver->scales->peaks, 0, solver->problem->size * sizeof(double));
    solver->scales->has_seeds = false;
    solver->scales->is_drowned = false;
    solver->scales->is_plain = false;
    solver->scales->next_survey = 0;
    solver->scales->edge_events = 0;
}

// A seed has served once its state has outgrown it.
static inline void note_peak(struct gest_scales *scales, size_t state, double size) {
    if (size > scales->peaks[state]) {
        const bool outgrows = scales->peaks[state] <= scales->seeds[state] && size > scales->seeds[state];
        scales->seeds[state] = outgrows ? least_scale : scales->seeds[state];
        scales->peaks[state] = size;
    }
}

static void note_peaks(gest_solver *solver, const double *values) {
    for (size_t i = 0; i < solver->size; i++) {
        note_peak(solver->scales, gest_state_at(solver, i), fabs(values[i]));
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

double gest_sinking_size(const gest_solver *solver, size_t state) {
    const struct gest_scales *scales = solver->scales;
    if (solver->problem->absolute_tolerance > 0) {
        return lost_tolerances * solver->problem->absolute_tolerance;
    }
    const double depth = scales->noises[state] > 0 ? shallow_depth : controlled_depth;
    return gest_larger(depth * scales->peaks[state], scales->seeds[state]);
}

// A state is let go only once it is noted as lost, so none can sink and grow back unseen. One that is exactly
// 0 has no size of its own to go by.
static double floor_of(const gest_solver *solver, size_t state, double value) {
    const gest_problem *problem = solver->problem;
    const bool is_lost = gest_is_lost(solver, state);
    if (problem->absolute_tolerance > 0) {
        return is_lost ? solver->regrowth->cutoffs[state] / lost_tolerances : problem->absolute_tolerance;
    }
    const double scale = is_lost      ? solver->regrowth->cutoffs[state]
                         : value == 0 ? gest_sinking_size(solver, state)
                                      : solver->scales->seeds[state];
    return problem->relative_tolerance * scale;
}

void gest_set_floors(gest_solver *solver) {
    struct gest_scales *scales = solver->scales;
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    scales->is_plain = !solver->problem->packs;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        gest_vector_of(solver, GEST_FLOOR)[i] = floor_of(solver, state, values[i]) + scales->noises[state];
        scales->is_plain &= !gest_is_lost(solver, state) && values[i] != 0 && scales->noises[state] == 0;
    }
}

static void update_scales(gest_solver *solver, const double *values) {
    note_peaks(solver, values);
    if (!solver->scales->has_seeds) {
        sow_seeds(solver);
    }
    gest_set_floors(solver);
}

bool gest_follow_scales(gest_solver *solver, gest_vector vector) {
    const double *peaks = solver->scales->peaks;
    const double *values = gest_vector_of(solver, vector);
    const double lost_size = lost_tolerances * solver->problem->absolute_tolerance;
    bool is_plain = solver->scales->is_plain;
    for (size_t i = 0; is_plain && i < solver->size; i++) {
        note_peak(solver->scales, i, fabs(values[i]));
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

// A trickle into an empty tank, as in h' = time^2 - sqrt(h), is infinitely stiff at first. Without a stiff
// method, and so without the chord of guards/edges.h, the level flickers at the root's edge. Each rise of the
// tolerance lets time pass faster. The rises are so rare that the true level overtakes it while it is still
// negligible.
void gest_note_edge_event(gest_solver *solver) {
    enum { EVENTS_FOR_A_RISE = 512, RISE = 16, FLICKER = 64 };
    struct gest_scales *scales = solver->scales;
    const double tolerance = solver->problem->relative_tolerance;
    if (solver->problem->stiff.method != NULL || ++scales->edge_events % EVENTS_FOR_A_RISE != 0) {
        return;
    }
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        const double floor = gest_vector_of(solver, GEST_FLOOR)[i];
        const double start = gest_vector_of(solver, GEST_START_STATE)[i];
        const bool flickers =
            fabs(start) <= FLICKER * floor && start != gest_vector_of(solver, GEST_END_STATE)[i];
        const double seed = RISE * floor / tolerance;
        const double peak = scales->peaks[state];
        if (flickers && (peak <= seed || seed <= shallow_depth * peak)) {
            scales->seeds[state] = gest_larger(scales->seeds[state], seed);
            scales->is_plain = false;
        }
    }
}
