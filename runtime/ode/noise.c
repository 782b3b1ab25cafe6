#include "ode/noise.h"

#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/scales.h"

// Series cost as much as ten steps, so they are asked late, and ever less often while they find nothing.
enum { LEAST_ATTEMPTS = 200, LONGEST_WAIT = 1000 };
enum { FAIR_SHARE = 16 };

// The rates are evaluated again a few roundings away, and without the states that are nothing but noise.
static void measure_by_nudging(gest_solver *solver, double *noises) {
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    double *point = noises + solver->size;
    double *rates = point + solver->size;
    for (size_t i = 0; i < solver->size; i++) {
        const double roundings = 8 * gest_irregular(i + solver->effort.rejections * solver->size);
        const bool is_noise =
            fabs(values[i]) <= FAIR_SHARE * solver->scales->noises[gest_state_at(solver, i)];
        point[i] = is_noise ? 0 : values[i] + roundings * DBL_EPSILON * values[i];
    }
    gest_solver_evaluate(solver, solver->end, values, rates);
    gest_solver_evaluate(solver, solver->end + DBL_EPSILON * fabs(solver->end), point, noises);
    for (size_t i = 0; i < solver->size; i++) {
        noises[i] = fabs(noises[i] - rates[i]) / 2;
    }
}

// Series also know the rounding within an expression. The tail of 1 + tanh(u) is a staircase, on which a
// nudge finds nothing.
static void measure_by_series(gest_solver *solver, double *noises) {
    gest_probes *probes = &solver->probes;
    for (size_t i = 0; i < solver->size; i++) {
        probes->list[i] = gest_state_at(solver, i);
    }
    probes->point = gest_unpacked(solver, gest_vector_of(solver, GEST_END_STATE));
    gest_expand_listed(probes, solver->size, (gest_window){solver->end, nextafter(solver->end, INFINITY)});
    probes->point = NULL;
    for (size_t i = 0; i < solver->size; i++) {
        const size_t state = gest_state_at(solver, i);
        noises[i] =
            probes->wanted[state] ? noises[i] : gest_larger(noises[i], probes->series[state].noise / 2);
        probes->wanted[state] = false;
    }
}

// The time for which an error in a state's rate adds up: the step, unless a stiff method finds it damped
// sooner.
static double memory_of(const gest_solver *solver, size_t position) {
    const double step = gest_lesser(solver->step, gest_lesser(solver->longest, solver->limit - solver->end));
    const bool is_stiff = solver->stepper == &solver->problem->stiff;
    return is_stiff ? step / (1 + step * gest_damping_of(solver, position)) : step;
}

static void keep_noises(gest_solver *solver, const double *of_rates) {
    const double least_share = solver->problem->relative_tolerance / 1024;
    const double *values = gest_vector_of(solver, GEST_END_STATE);
    for (size_t i = 0; i < solver->size; i++) {
        const double noise = memory_of(solver, i) * of_rates[i];
        const bool matters = isfinite(noise) && noise > least_share * fabs(values[i]);
        solver->scales->noises[gest_state_at(solver, i)] = matters ? noise : 0;
    }
    gest_set_floors(solver);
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
    measure_by_nudging(solver, scales->scratch);
    if (surveys && solver->problem->bends != NULL) {
        measure_by_series(solver, scales->scratch);
    }
    keep_noises(solver, scales->scratch);
    if (surveys) {
        const uint64_t attempts = attempts_of(solver);
        const uint64_t wait = attempts < LONGEST_WAIT ? attempts : LONGEST_WAIT;
        scales->next_survey = attempts + (gest_is_noisy(solver) ? 1 : wait);
    }
}

void gest_measure_noise(gest_solver *solver) {
    const bool may_vanish = solver->step <= gest_other_scale * gest_slack(solver->end);
    measure(solver, may_vanish || is_survey_due(solver));
}

void gest_review_noise(gest_solver *solver) {
    if (is_survey_due(solver)) {
        measure(solver, true);
    }
}

bool gest_is_noisy(const gest_solver *solver) {
    for (size_t i = 0; i < solver->size; i++) {
        if (FAIR_SHARE * solver->scales->noises[gest_state_at(solver, i)] > gest_allowance_of(solver, i)) {
            return true;
        }
    }
    return false;
}
