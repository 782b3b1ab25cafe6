#include "ode/noise.h"

#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/recovery.h"
#include "ode/scales.h"

#include <string.h>

// Series cost as much as ten steps, so they are asked late, and ever less often while they find nothing.
enum { LEAST_ATTEMPTS = 500, LONGEST_WAIT = 1000 };
enum { NOISY_WAIT = 16, FAIR_SHARE = 16, MOST_PASSES = 16 };

// How far the rates at the point, and at this time, are from those in the vector GEST_SCRATCH_RATES.
static void compare_rates(gest_solver *solver, double time) {
    double *noises = gest_scratch_of(solver, GEST_SCRATCH_NOISES);
    gest_solver_evaluate(solver, time, gest_scratch_of(solver, GEST_SCRATCH_POINT), noises);
    for (size_t i = 0; i < solver->size; i++) {
        noises[i] = fabs(noises[i] - gest_scratch_of(solver, GEST_SCRATCH_RATES)[i]);
    }
}

// The rates are evaluated again a few roundings away.
static void measure_by_nudging(gest_solver *solver, double time, const double *values) {
    for (size_t i = 0; i < solver->size; i++) {
        const double roundings = 4 * gest_irregular(i + solver->effort.rejections * solver->size);
        gest_scratch_of(solver, GEST_SCRATCH_POINT)[i] = values[i] + roundings * DBL_EPSILON * values[i];
    }
    gest_solver_evaluate(solver, time, values, gest_scratch_of(solver, GEST_SCRATCH_RATES));
    compare_rates(solver, time + DBL_EPSILON * fabs(time));
}

// Series also know the rounding within an expression. The tail of 1 + tanh(u) is a staircase, on which a
// nudge finds nothing.
static void measure_by_series(gest_solver *solver, double time, const double *values) {
    double *noises = gest_scratch_of(solver, GEST_SCRATCH_NOISES);
    gest_probes *probes = &solver->probes;
    for (size_t i = 0; i < solver->size; i++) {
        probes->list[i] = gest_state_at(solver, i);
    }
    probes->point = gest_unpacked(solver, values);
    gest_expand_listed(probes, solver->size, (gest_window){time, nextafter(time, INFINITY)},
                       GEST_DOUBT_NOTHING);
    probes->point = NULL;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        noises[i] = probes->wanted[state] ? noises[i] : gest_larger(noises[i], probes->series[state].noise);
        probes->wanted[state] = false;
    }
}

// Leaves the rates in the vector GEST_SCRATCH_RATES, and their noises in GEST_SCRATCH_NOISES.
static void measure_at(gest_solver *solver, double time, const double *values, bool surveys) {
    measure_by_nudging(solver, time, values);
    if (surveys && solver->problem->bends != NULL) {
        measure_by_series(solver, time, values);
    }
}

static double next_step(const gest_solver *solver) {
    return gest_lesser(solver->step, gest_lesser(solver->longest, solver->limit - solver->end));
}

// A rate that sets out from a singularity, as 1/sqrt(time - 2) does, is all noise there and has none a little
// later. Only what lasts counts.
static void measure_lasting(gest_solver *solver, bool surveys) {
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    const double lead = next_step(solver) / 4;
    double *ahead = gest_scratch_of(solver, GEST_SCRATCH_OTHER_POINT);
    double *noises = gest_scratch_of(solver, GEST_SCRATCH_NOISES);
    double *noises_ahead = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
    for (size_t i = 0; i < solver->size; i++) {
        ahead[i] = values[i] + lead * gest_vector_of(solver, GEST_END_RATE)[i];
    }
    measure_at(solver, solver->end + lead, ahead, surveys);
    memcpy(noises_ahead, noises, solver->size * sizeof *noises);
    measure_at(solver, solver->end, values, surveys);
    for (size_t i = 0; i < solver->size; i++) {
        noises[i] = FAIR_SHARE * noises_ahead[i] < noises[i] ? FAIR_SHARE * noises_ahead[i] : noises[i];
    }
}

// The large weights of Rodas5P's estimate magnify what damping has left.
static double memory_in_step(const gest_solver *solver, size_t position) {
    const double magnification = 32;
    return magnification * gest_memory_of(solver, position, next_step(solver) / magnification);
}

// Only to states that have none yet, so that noise cannot feed on itself. Returns whether one of them is so
// small that the noise is a fair share of it.
static bool add_noises(gest_solver *solver) {
    const double least_share = solver->problem->relative_tolerance / 1024;
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    bool is_any_swamped = false;
    for (size_t i = 0; i < solver->size; i++) {
        double *kept = &solver->scales->noises[gest_state_at(solver, i)];
        const double noise = memory_in_step(solver, i) * gest_scratch_of(solver, GEST_SCRATCH_NOISES)[i];
        if (*kept == 0 && isfinite(noise) && noise > least_share * fabs(values[i])) {
            *kept = noise;
            is_any_swamped |= FAIR_SHARE * noise > solver->problem->relative_tolerance * fabs(values[i]);
        }
    }
    return is_any_swamped;
}

// As a spike does on its way up.
static bool passes_through_zero(gest_solver *solver, size_t position, double rate) {
    double *point = gest_scratch_of(solver, GEST_SCRATCH_OTHER_POINT);
    double *rates = gest_scratch_of(solver, GEST_SCRATCH_OTHER_RATES);
    memcpy(point, gest_vector_of(solver, GEST_END_STATE), solver->size * sizeof *point);
    point[position] *= -gest_negligible;
    gest_solver_evaluate(solver, solver->end, point, rates);
    return rates[position] / rate >= 1;
}

// A state that runs dry looks the same however near it comes to 0. What is left of it once that is a matter
// of a few instants is less than the clock can tell.
static void add_last_drops(gest_solver *solver) {
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    const double *rates = gest_scratch_of(solver, GEST_SCRATCH_RATES);
    for (size_t i = 0; i < solver->size; i++) {
        if (gest_runs_dry(values[i], rates[i], gest_other_scale * gest_slack(solver->end)) &&
            !passes_through_zero(solver, i, rates[i])) {
            double *noise = &solver->scales->noises[gest_state_at(solver, i)];
            *noise = gest_larger(*noise, fabs(values[i]));
        }
    }
}

// What such a state feeds can be no more accurate than it is.
static void pass_noises_on(gest_solver *solver) {
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    for (size_t i = 0; i < solver->size; i++) {
        gest_scratch_of(solver, GEST_SCRATCH_POINT)[i] =
            values[i] + solver->scales->noises[gest_state_at(solver, i)];
    }
    compare_rates(solver, solver->end);
}

static bool is_any_drowned(const gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    const struct gest_scales *scales = solver->scales;
    for (size_t state = 0; state < problem->size; state++) {
        if (scales->noises[state] >
            problem->relative_tolerance * scales->peaks[state] + problem->absolute_tolerance) {
            return true;
        }
    }
    return false;
}

static uint64_t attempts_of(const gest_solver *solver) {
    return solver->effort.steps + solver->effort.rejections;
}

static bool is_survey_due(const gest_solver *solver) {
    const uint64_t next = solver->scales->next_survey;
    return attempts_of(solver) >= (next > 0 ? next : LEAST_ATTEMPTS);
}

static void measure(gest_solver *solver, bool surveys) {
    struct gest_scales *scales = solver->scales;
    if (gest_method_of(solver)->has_fixed_step) {
        return;
    }
    measure_lasting(solver, surveys);
    memset(scales->noises, 0, solver->problem->size * sizeof *scales->noises);
    bool is_any_swamped = add_noises(solver);
    add_last_drops(solver);
    for (int pass = 0; is_any_swamped && pass < MOST_PASSES; pass++) {
        pass_noises_on(solver);
        is_any_swamped = add_noises(solver);
    }
    gest_set_floors(solver);
    scales->is_drowned = is_any_drowned(solver);
    if (surveys) {
        const uint64_t attempts = attempts_of(solver);
        const uint64_t wait = attempts < LONGEST_WAIT ? attempts : LONGEST_WAIT;
        scales->next_survey = attempts + (gest_is_noisy(solver) ? NOISY_WAIT : wait);
    }
}

void gest_measure_noise(gest_solver *solver) {
    measure(solver, gest_may_vanish(solver) || is_survey_due(solver) || gest_is_noisy(solver));
}

void gest_review_noise(gest_solver *solver) {
    if (is_survey_due(solver) || solver->scales->is_drowned) {
        measure(solver, true);
    }
}

// Leaves the noise of each rate that tells and hardly changes in the vector GEST_SCRATCH_SIZES, and 0 for the
// others. Returns whether there is any.
static bool keep_telling_noises(gest_solver *solver) {
    const double step = solver->end - solver->start;
    double *kept = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
    gest_solver_evaluate(solver, solver->end, gest_vector_of(solver, GEST_END_STATE), kept);
    measure_at(solver, solver->start, gest_vector_of(solver, GEST_START_STATE), true);
    bool has_any = false;
    for (size_t i = 0; i < solver->size; i++) {
        const double noise = gest_scratch_of(solver, GEST_SCRATCH_NOISES)[i];
        const double change = fabs(kept[i] - gest_scratch_of(solver, GEST_SCRATCH_RATES)[i]);
        const double allowance = gest_allowance_of(solver, i);
        kept[i] = gest_other_scale * noise * step > allowance && change * step <= allowance ? noise : 0;
        has_any |= kept[i] != 0;
    }
    return has_any;
}

static bool has_any_noise(const gest_solver *solver) {
    for (size_t state = 0; state < solver->problem->size; state++) {
        if (solver->scales->noises[state] > 0) {
            return true;
        }
    }
    return false;
}

const double *gest_mark_cancellations(gest_solver *solver) {
    if (!has_any_noise(solver) || !keep_telling_noises(solver)) {
        return NULL;
    }
    const double lag = FAIR_SHARE * (solver->end - solver->start);
    double *kept = gest_scratch_of(solver, GEST_SCRATCH_SIZES);
    double *earlier = gest_scratch_of(solver, GEST_SCRATCH_OTHER_POINT);
    for (size_t i = 0; i < solver->size; i++) {
        earlier[i] = gest_vector_of(solver, GEST_START_STATE)[i] -
                     lag * gest_scratch_of(solver, GEST_SCRATCH_RATES)[i];
    }
    measure_at(solver, solver->start - lag, earlier, true);
    for (size_t i = 0; i < solver->size; i++) {
        kept[i] = FAIR_SHARE * gest_scratch_of(solver, GEST_SCRATCH_NOISES)[i] < kept[i];
    }
    return kept;
}

bool gest_is_noisy(const gest_solver *solver) {
    for (size_t i = 0; i < solver->size; i++) {
        if (FAIR_SHARE * solver->scales->noises[gest_state_at(solver, i)] > gest_allowance_of(solver, i)) {
            return true;
        }
    }
    return false;
}
