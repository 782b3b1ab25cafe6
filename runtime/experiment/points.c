// Runs are numbered through the sweep, the last name varying fastest, and then through the replications.
#include "experiment/session.h"

#include "io/csv.h"

#include <stdlib.h>

static const gest_cell *find_pin(const gest_session *session, const gest_knob *knob) {
    const gest_cell *pin = NULL;
    for (size_t index = 0; index < session->setting_count; index++) {
        const gest_setting *setting = &session->settings[index];
        if (setting->variable == knob->variable && setting->first <= knob->first &&
            setting->first + setting->count >= knob->first + knob->count) {
            pin = &setting->value;
        }
    }
    return pin;
}

bool gest_plan_points(gest_session *session) {
    const gest_study *study = &session->model->study;
    const gest_options *options = session->options;
    const uint64_t asked = options->replications > 0 ? options->replications : study->replications;
    session->replicates = asked > 0;
    session->replications = session->replicates ? asked : 1;
    session->key_count = study->sweep_count + session->replicates;
    session->seed = options->has_seed ? options->seed : study->seed;
    session->point_count = 1;
    session->axes = calloc(study->sweep_count + 1, sizeof *session->axes);
    if (session->axes == NULL) {
        return gest_complain(options->program, "out of memory");
    }
    for (size_t index = 0; index < study->sweep_count; index++) {
        const gest_sweep *sweep = &study->sweeps[index];
        gest_axis *axis = &session->axes[index];
        axis->pinned = find_pin(session, &sweep->knob);
        axis->count = axis->pinned != NULL ? 1 : sweep->count;
        if (sweep->kind == GEST_SWEEP_RANGE) {
            axis->steps = gest_clock_periodic(fabs(sweep->values[1]),
                                              copysign(1, sweep->values[1]) * sweep->values[0], 0);
        }
        session->point_count *= axis->count;
    }
    return (double)session->point_count * (double)session->replications <= 1e12 ||
           gest_complain(options->program, "that would make more than 1e12 runs");
}

// The number that a person would write, if rounding is all that separates it from this one.
static double tidy(double value) {
    const double scale = pow(10, 9 - floor(log10(fabs(value))));
    const double tidied =
        scale >= 1 ? round(value * scale) / scale : round(value / round(1 / scale)) * round(1 / scale);
    return fabs(tidied - value) <= 1e-14 * fabs(value) ? tidied : value;
}

static double value_at(const gest_sweep *sweep, const gest_axis *axis, uint64_t place) {
    enum { LONGEST_TIDIED = 10000 };
    const double before = (double)place;
    const double after = (double)(sweep->count - 1 - place);
    if (sweep->kind == GEST_SWEEP_LIST) {
        return sweep->values[place];
    }
    if (sweep->kind == GEST_SWEEP_RANGE) {
        return copysign(1, sweep->values[1]) * gest_clock_time(&axis->steps, before);
    }
    if (before == 0 || after == 0) {
        return sweep->values[before > 0];
    }
    const double value =
        sweep->kind == GEST_SWEEP_LINEAR
            ? (sweep->values[0] * after + sweep->values[1] * before) / (before + after)
            : sweep->values[0] * pow(sweep->values[1] / sweep->values[0], before / (before + after));
    return sweep->count <= LONGEST_TIDIED ? tidy(value) : value;
}

static gest_cell cell_of(const gest_quantity *quantity, double value) {
    gest_cell cell = {.kind = quantity->kind, .real = value};
    if (cell.kind != GEST_CELL_REAL) {
        cell.integer = (int64_t)value;
        cell.name = cell.kind == GEST_CELL_NAME ? quantity->values[cell.integer] : NULL;
    }
    return cell;
}

void gest_describe_run(const gest_session *session, uint64_t number, gest_setting *settings,
                       gest_cell *keys) {
    const gest_study *study = &session->model->study;
    if (session->replicates) {
        keys[study->sweep_count] =
            (gest_cell){.kind = GEST_CELL_INTEGER, .integer = (int64_t)(number % session->replications) + 1};
        number /= session->replications;
    }
    for (size_t index = study->sweep_count; index-- > 0;) {
        const gest_sweep *sweep = &study->sweeps[index];
        const gest_axis *axis = &session->axes[index];
        const gest_quantity *quantity = &session->model->variables[sweep->knob.variable].quantity;
        keys[index] = axis->pinned != NULL ? *axis->pinned
                                           : cell_of(quantity, value_at(sweep, axis, number % axis->count));
        settings[index] =
            (gest_setting){sweep->knob.variable, sweep->knob.first, sweep->knob.count, keys[index]};
        number /= axis->count;
    }
}

void gest_add_keys_text(const gest_session *session, gest_buffer *text, const gest_cell *keys) {
    const gest_study *study = &session->model->study;
    for (size_t index = 0; index < session->key_count; index++) {
        gest_buffer_print(text, "%s", index > 0 ? ", " : "");
        if (index < study->sweep_count) {
            gest_buffer_print(text, "%s = ", study->sweeps[index].knob.name);
        } else {
            gest_buffer_print(text, "replication ");
        }
        gest_add_cell_text(text, &keys[index]);
    }
}
