// Derivatives of the measures by central differences. All runs share their random numbers, and the
// compiler has tightened the tolerance, so a small step is not drowned in noise.
#include "experiment/probe.h"

#include <stdlib.h>

// Relative steps. The measures of a random model move in jumps, which only a wide step averages out.
static const double smooth_step = 1e-4;
static const double random_step = 2e-2;

typedef struct {
    gest_worker *worker;
    size_t width;
    gest_cell *cells;
    double *base; // the mean over the replications, as are the last two
    double *sides[2];
    double *wide_sides[2];
    double *derivatives; // a knob after another
    double *responses;   // each derivative times its knob's value, which a replication may have drawn
} differencer;

// NaN stands for a measure that has no value.
static bool measure(differencer *self, uint64_t replication, const gest_setting *setting, double *values) {
    if (!gest_probe(self->worker, replication, setting, setting != NULL) ||
        !gest_run_read(self->worker->run, &self->worker->session->model->measures, self->cells)) {
        return false;
    }
    for (size_t index = 0; index < self->width; index++) {
        const gest_cell *cell = &self->cells[index];
        values[index] =
            cell->kind == GEST_CELL_REAL || cell->kind == GEST_CELL_INTEGER ? gest_cell_number(cell) : NAN;
    }
    return true;
}

static bool measure_at(differencer *self, uint64_t replication, const gest_knob *knob, double value,
                       double *values) {
    const gest_setting setting = gest_knob_setting(knob, value);
    return measure(self, replication, &setting, values);
}

static const char *measure_name(const gest_session *session, size_t index) {
    return session->results->outlets[GEST_MEASURES].names[session->key_count + index];
}

static double bend_of(const differencer *self, double *const sides[2], size_t index) {
    return fabs(sides[0][index] + sides[1][index] - 2 * self->base[index]);
}

// Whether the two one-sided differences disagree, and by more than the solver's error could explain.
static bool is_lopsided(const differencer *self, size_t index) {
    const gest_problem *dynamics = &self->worker->session->model->dynamics;
    const double least_noise =
        dynamics->absolute_tolerance > 0 ? 1e3 * dynamics->absolute_tolerance : dynamics->relative_tolerance;
    const double noise = 1e-7 * fabs(self->base[index]) + least_noise;
    return bend_of(self, self->sides, index) >
           noise + 0.1 * fabs(self->sides[1][index] - self->sides[0][index]);
}

static void warn_of_corner(const differencer *self, const gest_knob *knob, size_t index, double value,
                           double step) {
    const gest_session *session = self->worker->session;
    gest_buffer text = {0};
    gest_add_place(session, &text, knob->site, "warning");
    gest_buffer_print(&text,
                      "'%s' jumps or has a corner at %s = %.10g, so it has no derivative there: its slope is "
                      "%.4g from below and %.4g from above\n",
                      measure_name(session, index), knob->name, value,
                      (self->base[index] - self->sides[0][index]) / step,
                      (self->sides[1][index] - self->base[index]) / step);
    gest_deliver_text(session->results, GEST_RECORD_WARNING, gest_buffer_text(&text));
    gest_buffer_free(&text);
}

// The two sides disagree at a smooth peak too. But there a step four times as wide bends sixteen times as
// much, where a corner gives four and a jump one.
static void rule_out_corners(differencer *self, size_t number, double value, double step) {
    const gest_knob *knob = &self->worker->session->model->study.sensitivities[number];
    bool is_any_lopsided = false;
    for (size_t index = 0; index < self->width; index++) {
        is_any_lopsided |= is_lopsided(self, index);
    }
    const bool has_wide_sides = is_any_lopsided &&
                                measure_at(self, 0, knob, value - 4 * step, self->wide_sides[0]) &&
                                measure_at(self, 0, knob, value + 4 * step, self->wide_sides[1]);
    for (size_t index = 0; index < self->width; index++) {
        if (is_lopsided(self, index) && !(has_wide_sides && bend_of(self, self->wide_sides, index) >
                                                                8 * bend_of(self, self->sides, index))) {
            warn_of_corner(self, knob, index, value, step);
            self->derivatives[number * self->width + index] = NAN;
            self->responses[number * self->width + index] = NAN;
        }
    }
}

// Adds one replication's share. At the edge of what the model allows, the side that works is used alone.
static bool differentiate(differencer *self, size_t number, uint64_t replication) {
    const gest_session *session = self->worker->session;
    const gest_knob *knob = &session->model->study.sensitivities[number];
    const bool is_random = session->model->stream_place_count > 0;
    double value = 0;
    if (!gest_read_knob(self->worker, replication, knob, &value)) {
        return false;
    }
    const double step = (is_random ? random_step : smooth_step) * (value != 0 ? fabs(value) : 1);
    double places[2] = {value - step, value + step};
    for (size_t side = 0; side < 2; side++) {
        if (!measure_at(self, replication, knob, places[side], self->sides[side])) {
            const bool is_other_lost = side == 1 && places[0] == value;
            places[side] = value;
            if (is_other_lost || !measure(self, replication, NULL, self->sides[side])) {
                return gest_report_probe(self->worker, "for a sensitivity");
            }
        }
    }
    for (size_t index = 0; index < self->width; index++) {
        const double share = (self->sides[1][index] - self->sides[0][index]) / (places[1] - places[0]) /
                             (double)session->replications;
        self->derivatives[number * self->width + index] += share;
        self->responses[number * self->width + index] += share * value;
    }
    if (!is_random && replication == 0 && places[0] != value && places[1] != value) {
        rule_out_corners(self, number, value, step);
    }
    return !session->flags->stop;
}

static gest_cell real_or_empty(double value) {
    return (gest_cell){.kind = isfinite(value) ? GEST_CELL_REAL : GEST_CELL_EMPTY, .real = value};
}

static void give_rows(const differencer *self) {
    const gest_session *session = self->worker->session;
    const gest_study *study = &session->model->study;
    for (size_t index = 0; index < self->width; index++) {
        for (size_t number = 0; number < study->sensitivity_count; number++) {
            const size_t place = number * self->width + index;
            const gest_cell row[] = {
                {.kind = GEST_CELL_NAME, .name = measure_name(session, index)},
                {.kind = GEST_CELL_NAME, .name = study->sensitivities[number].name},
                real_or_empty(self->derivatives[place]),
                real_or_empty(self->responses[place] / self->base[index]),
            };
            gest_deliver_row(session->results, GEST_SENSITIVITY, row);
        }
    }
}

static bool find_base(differencer *self) {
    const uint64_t replications = self->worker->session->replications;
    bool has_warned = false;
    for (uint64_t replication = 0; replication < replications; replication++) {
        if (!measure(self, replication, NULL, self->sides[0])) {
            return gest_report_probe(self->worker, "for the sensitivities");
        }
        has_warned = has_warned || gest_warn_of_short_probe(self->worker);
        for (size_t index = 0; index < self->width; index++) {
            self->base[index] += self->sides[0][index] / (double)replications;
        }
    }
    return true;
}

static bool differentiate_all(differencer *self) {
    const gest_session *session = self->worker->session;
    if (!find_base(self)) {
        return false;
    }
    for (size_t number = 0; number < session->model->study.sensitivity_count; number++) {
        for (uint64_t replication = 0; replication < session->replications; replication++) {
            if (!differentiate(self, number, replication)) {
                return false;
            }
        }
    }
    give_rows(self);
    return true;
}

bool gest_find_sensitivities(gest_session *session) {
    const size_t width = gest_readout_width(&session->model->measures);
    const size_t count = session->model->study.sensitivity_count;
    double *numbers = calloc((5 + 2 * count) * width, sizeof *numbers);
    differencer self = {
        .worker = gest_worker_create(session), .width = width, .cells = calloc(width, sizeof(gest_cell))};
    bool is_found = numbers != NULL && self.worker != NULL && self.cells != NULL;
    if (is_found) {
        self.base = numbers;
        self.sides[0] = numbers + width;
        self.sides[1] = numbers + 2 * width;
        self.wide_sides[0] = numbers + 3 * width;
        self.wide_sides[1] = numbers + 4 * width;
        self.derivatives = numbers + 5 * width;
        self.responses = self.derivatives + count * width;
        is_found = differentiate_all(&self);
    } else {
        gest_complain(session->options->program, "out of memory");
    }
    gest_worker_destroy(self.worker);
    free(self.cells);
    free(numbers);
    return is_found;
}
