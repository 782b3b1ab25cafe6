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
    double *base;
    double *sides[2];
    double *derivatives; // a knob after another
    double *values;      // of the knobs
} differencer;

// The mean of each measure over the replications; NaN for one that has no value.
static bool measure(differencer *self, const gest_setting *setting, double *means) {
    const gest_session *session = self->worker->session;
    for (size_t index = 0; index < self->width; index++) {
        means[index] = 0;
    }
    for (uint64_t replication = 0; replication < session->replications; replication++) {
        if (!gest_probe(self->worker, replication, setting, setting != NULL) ||
            !gest_run_read(self->worker->run, &session->model->measures, self->cells)) {
            return false;
        }
        for (size_t index = 0; index < self->width; index++) {
            const bool is_number =
                self->cells[index].kind == GEST_CELL_REAL || self->cells[index].kind == GEST_CELL_INTEGER;
            means[index] +=
                is_number ? gest_cell_number(&self->cells[index]) / (double)session->replications : NAN;
        }
    }
    return true;
}

// At the edge of what the model allows, the side that works is used alone.
static bool differentiate(differencer *self, size_t number) {
    const gest_model *model = self->worker->session->model;
    const gest_knob *knob = &model->study.sensitivities[number];
    if (!gest_read_knob(self->worker, knob, &self->values[number])) {
        return false;
    }
    const double value = self->values[number];
    const double step =
        (model->stream_place_count > 0 ? random_step : smooth_step) * (value != 0 ? fabs(value) : 1);
    double places[2] = {value - step, value + step};
    const double *sides[2] = {self->sides[0], self->sides[1]};
    for (size_t side = 0; side < 2; side++) {
        const gest_setting setting = gest_knob_setting(knob, places[side]);
        if (!measure(self, &setting, self->sides[side])) {
            places[side] = value;
            sides[side] = self->base;
        }
    }
    for (size_t index = 0; index < self->width; index++) {
        self->derivatives[number * self->width + index] =
            (sides[1][index] - sides[0][index]) / (places[1] - places[0]);
    }
    return (places[0] != places[1] && !self->worker->session->flags->stop) ||
           gest_report_probe(self->worker, "for a sensitivity");
}

static gest_cell real_or_empty(double value) {
    return (gest_cell){.kind = isfinite(value) ? GEST_CELL_REAL : GEST_CELL_EMPTY, .real = value};
}

static void give_rows(const differencer *self) {
    const gest_session *session = self->worker->session;
    const gest_study *study = &session->model->study;
    for (size_t index = 0; index < self->width; index++) {
        for (size_t number = 0; number < study->sensitivity_count; number++) {
            const double derivative = self->derivatives[number * self->width + index];
            const gest_cell row[] = {
                {.kind = GEST_CELL_NAME,
                 .name = session->results->outlets[GEST_MEASURES].names[session->key_count + index]},
                {.kind = GEST_CELL_NAME, .name = study->sensitivities[number].name},
                real_or_empty(derivative),
                real_or_empty(derivative * self->values[number] / self->base[index]),
            };
            gest_deliver_row(session->results, GEST_SENSITIVITY, row);
        }
    }
}

static bool differentiate_all(differencer *self) {
    if (!measure(self, NULL, self->base)) {
        return gest_report_probe(self->worker, "for the sensitivities");
    }
    for (size_t number = 0; number < self->worker->session->model->study.sensitivity_count; number++) {
        if (!differentiate(self, number)) {
            return false;
        }
    }
    give_rows(self);
    return true;
}

bool gest_find_sensitivities(gest_session *session) {
    const size_t width = gest_readout_width(&session->model->measures);
    const size_t count = session->model->study.sensitivity_count;
    double *numbers = calloc((3 + count) * width + count, sizeof *numbers);
    differencer self = {
        .worker = gest_worker_create(session), .width = width, .cells = calloc(width, sizeof(gest_cell))};
    bool is_found = numbers != NULL && self.worker != NULL && self.cells != NULL;
    if (is_found) {
        self.base = numbers;
        self.sides[0] = numbers + width;
        self.sides[1] = numbers + 2 * width;
        self.derivatives = numbers + 3 * width;
        self.values = self.derivatives + count * width;
        is_found = differentiate_all(&self);
    } else {
        gest_complain(session->options->program, "out of memory");
    }
    gest_worker_destroy(self.worker);
    free(self.cells);
    free(numbers);
    return is_found;
}
