// The solution inside the last step.
#include "enclosure/polynomial.h"
#include "ode/defect.h"
#include "ode/method.h"
#include "ode/packing.h"

// A state that starts from rest must not set out the wrong way by an error in its first terms, or it would
// cross the level that it starts on. Such an error moves to the next term.
static void start_from_rest(gest_solver *solver, size_t position) {
    const size_t capacity = solver->problem->size;
    double *term = &solver->dense[capacity + position];
    double negligible = gest_allowance_of(solver, position);
    for (int j = 1; j < solver->degree && fabs(*term) <= negligible; j++, term += capacity) {
        term[capacity] += *term;
        *term = 0;
        negligible = gest_negligible *
                     fabs(gest_vector_of(solver, GEST_END_STATE)[position] - solver->dense[position]);
    }
}

// Nor must one that starts all but from rest set out against its rate.
static void start_with_rate(gest_solver *solver, size_t position) {
    const size_t capacity = solver->problem->size;
    double *term = &solver->dense[capacity + position];
    const double slope = (solver->end - solver->start) * gest_vector_of(solver, GEST_STAGES)[position];
    if (slope == 0) {
        start_from_rest(solver, position);
    } else if ((slope < 0) != (*term < 0) && solver->degree > 1 &&
               fabs(*term - slope) <= gest_allowance_of(solver, position)) {
        term[capacity] += *term - slope;
        *term = slope;
    }
}

void gest_dense_join_ends(gest_solver *solver) {
    const size_t capacity = solver->problem->size;
    const double *first = gest_vector_of(solver, GEST_START_STATE);
    const double *last = gest_vector_of(solver, GEST_END_STATE);
    for (size_t i = 0; i < solver->size; i++) {
        double slope = last[i] - first[i];
        for (int j = solver->degree; j >= 2; j--) {
            slope -= solver->dense[(size_t)j * capacity + i];
        }
        solver->dense[i] = first[i];
        solver->dense[capacity + i] = slope;
        if (!gest_method_of(solver)->is_multistep) {
            start_with_rate(solver, i);
        }
    }
    if (solver->heeds_drift) {
        gest_measure_drift(solver);
    }
    solver->dense_is_ready = true;
}

void gest_prepare_dense(gest_solver *solver) {
    if (solver->dense_is_ready || solver->size == 0) {
        return;
    }
    const gest_method *method = gest_method_of(solver);
    solver->degree = method->degree;
    if (method->write_dense != NULL) {
        method->write_dense(solver);
    }
    gest_dense_join_ends(solver);
}

static double fraction_at(const gest_solver *solver, double time) {
    return (time - solver->start) / (solver->end - solver->start);
}

static void copy_terms(const gest_solver *solver, size_t position, double *terms) {
    for (int j = 0; j <= solver->degree; j++) {
        terms[j] = solver->dense[(size_t)j * solver->problem->size + position];
    }
}

void gest_interpolate(gest_solver *solver, double time, double *state) {
    const size_t capacity = solver->problem->size;
    if (time == solver->end) {
        for (size_t i = 0; i < solver->size; i++) {
            state[gest_state_at(solver, i)] = gest_vector_of(solver, GEST_END_STATE)[i];
        }
        return;
    }
    gest_prepare_dense(solver);
    const double fraction = fraction_at(solver, time);
    for (size_t i = 0; i < solver->size; i++) {
        double value = solver->dense[(size_t)solver->degree * capacity + i];
        for (int j = solver->degree - 1; j >= 0; j--) {
            value = value * fraction + solver->dense[(size_t)j * capacity + i];
        }
        state[gest_state_at(solver, i)] = value;
    }
}

static gest_interval range_of_state(const gest_solver *solver, size_t position) {
    const int degree = solver->degree;
    double terms[GEST_SERIES_DEGREE + 1];
    copy_terms(solver, position, terms);
    const double rounding = gest_worst_rounding * gest_polynomial_norm(terms, degree, 1);
    if (gest_polynomial_least_slope(terms, degree) > rounding) {
        const double last = gest_vector_of(solver, GEST_END_STATE)[position];
        return gest_interval_between(terms[0], last + copysign(rounding, terms[1]));
    }
    gest_polynomial_move(terms, degree, 0.5, 0.5);
    return gest_interval_widen(gest_polynomial_range(terms, degree), rounding);
}

static gest_progress screen(gest_solver *solver, const gest_equations *equations) {
    if (equations->bounds == NULL && equations->bends == NULL) {
        return GEST_STEPPED;
    }
    gest_prepare_dense(solver);
    for (size_t i = 0; i < solver->size; i++) {
        solver->ranges[i] = range_of_state(solver, i);
    }
    return gest_screen_ranges(solver, equations, gest_unpacked_ranges(solver), false);
}

gest_progress gest_screen_step(gest_solver *solver) {
    const gest_equations equations = gest_equations_of(solver);
    return screen(solver, &equations);
}

bool gest_screen_dense(gest_solver *solver) {
    return screen(solver, &(gest_equations){.bounds = solver->problem->bounds}) == GEST_STEPPED;
}

bool gest_screen_bends(gest_solver *solver) {
    return screen(solver, &(gest_equations){.bends = solver->problem->bends}) == GEST_STEPPED;
}

double gest_dense_allowance(const gest_solver *solver, size_t state) {
    return solver->dense_is_ready ? gest_allowance_of(solver, gest_position_of(solver, state)) : 0;
}

double gest_sunk_size(const gest_solver *solver, size_t state) {
    const size_t position = gest_position_of(solver, state);
    const double floor = gest_vector_of(solver, GEST_FLOOR)[position];
    const double size = gest_larger(fabs(gest_vector_of(solver, GEST_START_STATE)[position]),
                                    fabs(gest_vector_of(solver, GEST_END_STATE)[position]));
    return size <= gest_beyond_noise * floor ? floor : 0;
}

double gest_dense_slope(const gest_solver *solver, size_t position, double time) {
    double terms[GEST_SERIES_DEGREE + 1] = {0};
    copy_terms(solver, position, terms);
    return gest_polynomial_slope(terms, solver->degree, fraction_at(solver, time)) /
           (solver->end - solver->start);
}

double gest_dense_noise(const gest_solver *solver, size_t state, double time) {
    if (!solver->dense_is_ready) {
        return 0;
    }
    double terms[GEST_SERIES_DEGREE + 1] = {0};
    copy_terms(solver, gest_position_of(solver, state), terms);
    const double fraction = fraction_at(solver, time);
    const double slope =
        gest_polynomial_slope(terms, solver->degree, fraction) / (solver->end - solver->start);
    return fabs(slope) * gest_slack(time) +
           gest_usual_rounding * gest_polynomial_norm(terms, solver->degree, fraction);
}

bool gest_has_just_passed_zero(const gest_solver *solver, size_t state, double time, double value) {
    if (!gest_is_integrated(solver, state)) {
        return false;
    }
    const double first = gest_vector_of(solver, GEST_START_STATE)[gest_position_of(solver, state)];
    return (first > 0 ? value < 0 : first < 0 && value > 0) &&
           fabs(value) <= gest_dense_noise(solver, state, time);
}

gest_series gest_dense_series(gest_solver *solver, size_t state, gest_window window, double doubt) {
    gest_prepare_dense(solver);
    const double first = fraction_at(solver, window.start);
    const double last = fraction_at(solver, window.end);
    gest_series series = {.degree = solver->degree};
    copy_terms(solver, gest_position_of(solver, state), series.terms);
    series.noise = doubt + gest_usual_rounding * gest_polynomial_norm(series.terms, series.degree, last);
    gest_polynomial_move(series.terms, series.degree, (first + last) / 2,
                         (window.end - window.start) / (solver->end - solver->start) / 2);
    series.range = gest_polynomial_range(series.terms, series.degree);
    // Time, too, comes in doubles.
    const double size_of_time = gest_larger(fabs(window.start), fabs(window.end));
    series.noise += DBL_EPSILON * size_of_time * fabs(series.terms[1]) / ((window.end - window.start) / 2);
    if (solver->heeds_drift) {
        series.noise += gest_drift_until(solver, gest_position_of(solver, state), window.end);
    }
    return series;
}
