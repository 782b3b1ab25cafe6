#include "ode/dense.h"

#include "enclosure/polynomial.h"
#include "ode/method.h"
#include "ode/packing.h"

// A state that starts from rest must not set out the wrong way by an error in its first terms, or it would
// cross the level that it starts on. Such an error moves to the next term.
static void start_from_rest(gest_run *run, size_t position) {
    const size_t capacity = run->model->dynamics.size;
    double *term = &run->solver.dense[capacity + position];
    double negligible = gest_allowance(run, capacity, position);
    for (int j = 1; j < run->solver.degree && fabs(*term) <= negligible; j++, term += capacity) {
        term[capacity] += *term;
        *term = 0;
        negligible = 1e-9 * fabs(gest_vector_of(run, GEST_END_STATE)[position] - run->solver.dense[position]);
    }
}

void gest_dense_join_ends(gest_run *run) {
    gest_solver *solver = &run->solver;
    const size_t capacity = run->model->dynamics.size;
    const double *first = gest_vector_of(run, GEST_START_STATE);
    const double *last = gest_vector_of(run, GEST_END_STATE);
    for (size_t i = 0; i < solver->size; i++) {
        double slope = last[i] - first[i];
        for (int j = solver->degree; j >= 2; j--) {
            slope -= solver->dense[(size_t)j * capacity + i];
        }
        solver->dense[i] = first[i];
        solver->dense[capacity + i] = slope;
        if (gest_method_of(run)->forget == NULL && gest_vector_of(run, GEST_STAGES)[i] == 0) {
            start_from_rest(run, i);
        }
    }
    solver->dense_is_ready = true;
}

static void prepare(gest_run *run) {
    if (run->solver.dense_is_ready || run->solver.size == 0) {
        return;
    }
    const gest_method *method = gest_method_of(run);
    run->solver.degree = method->degree;
    if (method->bend != NULL) {
        method->bend(run);
    }
    gest_dense_join_ends(run);
}

static double fraction_at(const gest_solver *solver, double time) {
    return (time - solver->start) / (solver->end - solver->start);
}

static void copy_terms(const gest_run *run, size_t position, double *terms) {
    for (int j = 0; j <= run->solver.degree; j++) {
        terms[j] = run->solver.dense[(size_t)j * run->model->dynamics.size + position];
    }
}

void gest_interpolate(gest_run *run, double time) {
    const gest_solver *solver = &run->solver;
    const size_t capacity = run->model->dynamics.size;
    if (time == solver->end) {
        for (size_t i = 0; i < solver->size; i++) {
            run->state[gest_state_at(run, i)] = gest_vector_of(run, GEST_END_STATE)[i];
        }
        return;
    }
    prepare(run);
    const double fraction = fraction_at(solver, time);
    for (size_t i = 0; i < solver->size; i++) {
        double value = solver->dense[(size_t)solver->degree * capacity + i];
        for (int j = solver->degree - 1; j >= 0; j--) {
            value = value * fraction + solver->dense[(size_t)j * capacity + i];
        }
        run->state[gest_state_at(run, i)] = value;
    }
}

static gest_interval range_of_state(const gest_run *run, size_t position) {
    const int degree = run->solver.degree;
    double terms[GEST_SERIES_DEGREE + 1];
    copy_terms(run, position, terms);
    const double rounding = 8 * DBL_EPSILON * gest_polynomial_norm(terms, degree, 1);
    if (gest_polynomial_least_slope(terms, degree) > rounding) {
        const double last = gest_vector_of(run, GEST_END_STATE)[position];
        return gest_interval_between(terms[0], last + copysign(rounding, terms[1]));
    }
    gest_polynomial_move(terms, degree, 0.5, 0.5);
    return gest_interval_widen(gest_polynomial_range(terms, degree), rounding);
}

bool gest_screen_dense(gest_run *run) {
    const gest_solver *solver = &run->solver;
    if (run->model->guard_bounds == NULL) {
        return true;
    }
    prepare(run);
    for (size_t i = 0; i < solver->size; i++) {
        solver->ranges[i] = range_of_state(run, i);
    }
    return gest_screen_ranges(run);
}

// At an instant a state is as uncertain as the instant's time makes it.
static double noise_from_step(const gest_run *run, size_t position) {
    const gest_solver *solver = &run->solver;
    if (run->instant.crosser != NULL) {
        return gest_vector_of(run, GEST_ERROR)[position]; // as the lane has worked it out
    }
    if (!solver->dense_is_ready) {
        return 0;
    }
    double terms[GEST_SERIES_DEGREE + 1] = {0};
    copy_terms(run, position, terms);
    const double fraction = fraction_at(solver, run->time);
    const double slope =
        gest_polynomial_slope(terms, solver->degree, fraction) / (solver->end - solver->start);
    return fabs(slope) * gest_slack(run->time) +
           2 * DBL_EPSILON * gest_polynomial_norm(terms, solver->degree, fraction);
}

static gest_series state_at_instant(gest_run *run, size_t index, size_t position) {
    const double value = run->state[index];
    const double noise = position != GEST_NOT_PACKED ? noise_from_step(run, position) : 0;
    return (gest_series){
        .terms = {value}, .noise = 4 * DBL_EPSILON * fabs(value) + noise, .range = {value, value}};
}

gest_series gest_series_state(gest_run *run, size_t index) {
    const gest_solver *solver = &run->solver;
    const gest_window window = run->window;
    const size_t position = gest_position_of(run, index);
    if (window.start == window.end || position == GEST_NOT_PACKED) {
        return state_at_instant(run, index, position);
    }
    prepare(run);
    const double first = fraction_at(solver, window.start);
    const double last = fraction_at(solver, window.end);
    gest_series series = {.degree = solver->degree};
    copy_terms(run, position, series.terms);
    series.noise = 2 * DBL_EPSILON * gest_polynomial_norm(series.terms, series.degree, last);
    gest_polynomial_move(series.terms, series.degree, (first + last) / 2,
                         (window.end - window.start) / (solver->end - solver->start) / 2);
    series.range = gest_polynomial_range(series.terms, series.degree);
    // Time, too, comes in doubles.
    const double size_of_time = gest_greater(fabs(window.start), fabs(window.end));
    series.noise += DBL_EPSILON * size_of_time * fabs(series.terms[1]) / ((window.end - window.start) / 2);
    return series;
}
