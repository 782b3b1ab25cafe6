// Least squares by MINPACK's Levenberg-Marquardt method, which knows no bounds. It therefore works on
// angles, whose sines are the parameters' places between their bounds, as MINUIT does.
#include "experiment/probe.h"

#include "stats/covariance.h"

#include <cminpack.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

// MINPACK's reasons for stopping.
enum { EVALUATE_RESIDUALS = 1, EVALUATE_JACOBIAN = 2, OUT_OF_EVALUATIONS = 5 };

// Stands for each residual of a run that fails, so that the method steps back.
static const double hopeless = 1e100;

// An angle that stands for exactly this value: where the search starts, or the bound that it has come to.
typedef struct {
    double angle;
    double value;
    bool is_held;
} anchor;

typedef struct {
    gest_worker *worker;
    const gest_unknown *unknowns;
    size_t count;
    size_t residual_count; // one for each observation, and no fewer than the unknowns
    size_t points;         // that really count
    gest_setting *settings;
    anchor *anchors;
    double *angles;
    double *residuals;
    double *one_run;
    double *other_side;
    double *jacobian;
    double *scratch;
    int *pivots;
} fitter;

static double value_of(const fitter *self, size_t index) {
    return self->settings[index].value.real;
}

static void set_angles(fitter *self, const double *angles) {
    for (size_t index = 0; index < self->count; index++) {
        const gest_unknown *unknown = &self->unknowns[index];
        const double share = sin(angles[index]) * sin(angles[index]);
        const anchor *exact = &self->anchors[index];
        const double value =
            gest_lesser(unknown->low + (unknown->high - unknown->low) * share, unknown->high);
        self->settings[index] = gest_knob_setting(
            &unknown->knob, exact->is_held || angles[index] == exact->angle ? exact->value : value);
    }
}

// The mean over the replications. A run that ends early is held at its last values.
static bool find_residuals(fitter *self, double *residuals) {
    gest_worker *worker = self->worker;
    const gest_session *session = worker->session;
    memset(residuals, 0, self->residual_count * sizeof *residuals);
    for (uint64_t replication = 0; replication < session->replications; replication++) {
        memset(self->one_run, 0, self->residual_count * sizeof *residuals);
        if (!gest_probe(worker, replication, self->settings, self->count) ||
            !gest_score_until(&worker->scorer, worker->run, worker->run->span.end)) {
            return false;
        }
        for (size_t index = 0; index < self->residual_count; index++) {
            residuals[index] += self->one_run[index] / (double)session->replications;
        }
    }
    return true;
}

// By the parameter itself, with central differences that keep within the bounds.
static bool find_column(fitter *self, size_t index, double *column) {
    const gest_unknown *unknown = &self->unknowns[index];
    const double value = value_of(self, index);
    const double scale = gest_larger(fabs(value), 1e-4 * gest_lesser(unknown->high - unknown->low, 1));
    const double step = (self->worker->session->model->stream_place_count > 0 ? 2e-2 : 1e-4) * scale;
    const double places[2] = {gest_larger(value - step, unknown->low),
                              gest_lesser(value + step, unknown->high)};
    self->settings[index].value.real = places[0];
    bool is_found = find_residuals(self, self->other_side);
    self->settings[index].value.real = places[1];
    is_found = is_found && find_residuals(self, column);
    self->settings[index].value.real = value;
    for (size_t row = 0; row < self->residual_count; row++) {
        column[row] = (column[row] - self->other_side[row]) / (places[1] - places[0]);
    }
    return is_found;
}

static int evaluate(void *context, int rows, GEST_UNUSED int columns, const double *angles, double *residuals,
                    double *jacobian, int stride, int request) {
    fitter *self = context;
    set_angles(self, angles);
    if (request == EVALUATE_RESIDUALS && !find_residuals(self, residuals)) {
        for (int row = 0; row < rows; row++) {
            residuals[row] = hopeless;
        }
    }
    for (size_t index = 0; request == EVALUATE_JACOBIAN && index < self->count; index++) {
        double *column = jacobian + index * (size_t)stride;
        if (self->anchors[index].is_held) {
            memset(column, 0, (size_t)rows * sizeof *column);
        } else if (!find_column(self, index, column)) {
            return -1;
        }
        for (int row = 0; row < rows; row++) {
            column[row] *= (self->unknowns[index].high - self->unknowns[index].low) * sin(2 * angles[index]);
        }
    }
    return self->worker->session->flags->stop ? -1 : 0;
}

__attribute__((format(printf, 4, 5))) static void say(const fitter *self, gest_record_kind kind, size_t index,
                                                      const char *format, ...) {
    char message[GEST_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    gest_buffer text = {0};
    gest_add_place(self->worker->session, &text, self->unknowns[index].knob.site,
                   kind == GEST_RECORD_FAILURE ? "error" : "warning");
    gest_buffer_print(&text, "%s\n", message);
    gest_deliver_text(self->worker->session->results, kind, gest_buffer_text(&text));
    gest_buffer_free(&text);
}

static void complain_of_too_few(const fitter *self) {
    const gest_worker *worker = self->worker;
    size_t outside = 0;
    for (size_t index = 0; index < worker->session->model->compared.column_count; index++) {
        outside += worker->session->observations[index].count - worker->scorer.scores[index].points;
    }
    gest_buffer reason = {0};
    if (outside > 0) {
        gest_buffer_print(&reason, "; %zu more lie%s outside it\n  help: ", outside, outside == 1 ? "s" : "");
        gest_buffer_print(
            &reason,
            worker->run->span.end == worker->run->span.start
                ? "without a 'run' line that covers them, the model is evaluated only at time %.10g"
                : "the run goes from %.10g to %.10g",
            worker->run->span.start, worker->run->span.end);
    }
    say(self, GEST_RECORD_FAILURE, 0, "%zu observation%s within the run cannot determine %zu unknown%s%s",
        self->points, self->points == 1 ? "" : "s", self->count, self->count == 1 ? "" : "s",
        gest_buffer_text(&reason));
    gest_buffer_free(&reason);
}

// On a bound the angle has no effect, so the search starts a little inside.
static double within_bounds(double share) {
    const double inset = 1e-3;
    if (share <= 0) {
        return inset;
    }
    return share >= 1 ? 1 - inset : share;
}

static bool start(fitter *self) {
    const gest_model *model = self->worker->session->model;
    for (size_t index = 0; index < self->count; index++) {
        const gest_unknown *unknown = &self->unknowns[index];
        double value = 0;
        if (!gest_read_knob(self->worker, 0, &unknown->knob, &value)) {
            return false;
        }
        const double share = (value - unknown->low) / (unknown->high - unknown->low);
        self->angles[index] = asin(sqrt(within_bounds(share)));
        self->anchors[index] =
            (anchor){.angle = share > 0 && share < 1 ? self->angles[index] : NAN, .value = value};
    }
    set_angles(self, self->angles);
    if (!find_residuals(self, self->residuals)) {
        return gest_report_probe(self->worker, "at the values that the fit starts from");
    }
    for (size_t index = 0; index < model->compared.column_count; index++) {
        self->points += model->compared.columns[index].kind != GEST_CELL_NAME
                            ? self->worker->scorer.scores[index].points
                            : 0;
    }
    if (self->points < self->count) {
        complain_of_too_few(self);
    }
    return self->points >= self->count;
}

static int minimise(fitter *self) {
    enum { MOST_STEPS_EACH = 200, SCALES_ITSELF = 1 };
    const double tolerance = 1e-12;
    const double first_step_factor = 1;
    const int rows = (int)self->residual_count;
    const int columns = (int)self->count;
    double *scratch = self->scratch;
    int evaluations = 0;
    int jacobians = 0;
    return lmder(evaluate, self, rows, columns, self->angles, self->residuals, self->jacobian, rows,
                 tolerance, tolerance, 0, MOST_STEPS_EACH * (columns + 1), scratch, SCALES_ITSELF,
                 first_step_factor, 0, &evaluations, &jacobians, self->pivots, scratch + self->count,
                 scratch + 2 * self->count, scratch + 3 * self->count, scratch + 4 * self->count,
                 scratch + 5 * self->count);
}

// The bound that an unknown has all but reached, or NaN.
static double bound_reached(const fitter *self, size_t index) {
    const gest_unknown *unknown = &self->unknowns[index];
    const double value = value_of(self, index);
    const double margin = 1e-6 * gest_lesser(unknown->high - unknown->low, gest_larger(fabs(value), 1e-3));
    if (value - unknown->low < margin) {
        return unknown->low;
    }
    return unknown->high - value < margin ? unknown->high : NAN;
}

// The search only creeps up to a bound, and the other unknowns creep with it. So an unknown that fits as
// well on the bound is held there. Returns whether any was.
static bool hold_on_bounds(fitter *self) {
    const int rows = (int)self->residual_count;
    const double worst_norm = enorm(rows, self->residuals) * (1 + 1e-9);
    bool is_any_held = false;
    for (size_t index = 0; index < self->count; index++) {
        set_angles(self, self->angles);
        const double bound = bound_reached(self, index);
        if (isnan(bound) || self->anchors[index].is_held) {
            continue;
        }
        self->settings[index].value.real = bound;
        if (find_residuals(self, self->other_side) && enorm(rows, self->other_side) <= worst_norm) {
            self->anchors[index] = (anchor){.value = bound, .is_held = true};
            is_any_held = true;
        }
    }
    return is_any_held;
}

static void give_estimate(const fitter *self, size_t index, double variance, bool has_converged) {
    const gest_unknown *unknown = &self->unknowns[index];
    const double value = value_of(self, index);
    const bool is_on_bound = !isnan(bound_reached(self, index));
    if (is_on_bound) {
        say(self, GEST_RECORD_WARNING, index,
            "'%s' ends on a bound, at %.6g; the best value may lie beyond it", unknown->knob.name, value);
    } else if (isinf(variance)) {
        say(self, GEST_RECORD_WARNING, index,
            "the data cannot determine '%s': it has no effect on them, or they cannot tell it apart from the "
            "others",
            unknown->knob.name);
    } else if (has_converged && variance > value * value && value != 0) {
        say(self, GEST_RECORD_WARNING, index,
            "the data say little about '%s': its standard error is larger than it is", unknown->knob.name);
    }
    const gest_cell row[] = {
        {.kind = GEST_CELL_NAME, .name = unknown->knob.name},
        {.kind = GEST_CELL_REAL, .real = value},
        {.kind = isfinite(variance) && has_converged && !is_on_bound ? GEST_CELL_REAL : GEST_CELL_EMPTY,
         .real = sqrt(variance)},
    };
    gest_deliver_row(self->worker->session->results, GEST_FIT, row);
}

static bool give_estimates(fitter *self, bool has_converged) {
    double *variances = self->scratch;
    set_angles(self, self->angles);
    for (size_t index = 0; index < self->count; index++) {
        if (!find_column(self, index, self->jacobian + index * self->residual_count)) {
            return gest_report_probe(self->worker, "near the fitted values");
        }
    }
    if (!gest_unit_variances(self->jacobian, self->residual_count, self->count, variances)) {
        return gest_complain(self->worker->session->options->program, "out of memory");
    }
    const double norm = enorm((int)self->residual_count, self->residuals);
    const double residual_variance =
        self->points > self->count ? norm * norm / (double)(self->points - self->count) : NAN;
    bool is_kept = true;
    for (size_t index = 0; index < self->count; index++) {
        give_estimate(self, index, isinf(variances[index]) ? INFINITY : variances[index] * residual_variance,
                      has_converged);
        is_kept &= gest_add_setting(self->worker->session, self->settings[index]);
    }
    return is_kept;
}

static bool fit(fitter *self) {
    self->worker->scorer.residuals = self->one_run;
    if (!start(self)) {
        return false;
    }
    int outcome = minimise(self);
    while (outcome > 0 && hold_on_bounds(self)) {
        outcome = minimise(self);
    }
    if (outcome <= 0) {
        return gest_report_probe(self->worker, "that the fit tried; narrow its bounds");
    }
    if (outcome == OUT_OF_EVALUATIONS) {
        say(self, GEST_RECORD_FAILURE, 0,
            "the fit did not converge; these are only the best values so far. Try other starting values, or "
            "fewer unknowns");
    }
    return give_estimates(self, outcome != OUT_OF_EVALUATIONS);
}

bool gest_fit(gest_session *session) {
    const gest_study *study = &session->model->study;
    fitter self = {
        .unknowns = study->unknowns, .count = study->unknown_count, .residual_count = study->unknown_count};
    for (size_t index = 0; index < session->model->compared.column_count; index++) {
        self.residual_count += session->observations[index].count;
    }
    const size_t rows = self.residual_count;
    double *numbers = rows * self.count < INT_MAX
                          ? calloc((4 + self.count) * rows + 6 * self.count, sizeof *numbers)
                          : NULL;
    self.worker = gest_worker_create(session);
    self.settings = calloc(self.count, sizeof *self.settings);
    self.anchors = calloc(self.count, sizeof *self.anchors);
    self.pivots = calloc(self.count, sizeof *self.pivots);
    bool is_fitted = numbers != NULL && self.worker != NULL && self.settings != NULL &&
                     self.anchors != NULL && self.pivots != NULL;
    if (is_fitted) {
        self.angles = numbers;
        self.residuals = self.angles + self.count;
        self.one_run = self.residuals + rows;
        self.other_side = self.one_run + rows;
        self.jacobian = self.other_side + rows;
        self.scratch = self.jacobian + self.count * rows;
        is_fitted = fit(&self);
    } else {
        gest_complain(session->options->program, "out of memory");
    }
    gest_worker_destroy(self.worker);
    free(self.settings);
    free(self.anchors);
    free(self.pivots);
    free(numbers);
    return is_fitted;
}
