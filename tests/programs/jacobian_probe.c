// Takes the place of the runtime's `main` in a compiled model. At several times in a run it prints each
// entry of the Jacobian beside a central difference of the derivative. The last column is the time's.
#include "gest/internal/hybrid/generated.h"

#include <stdio.h>
#include <string.h>

enum { MOST_STATES = 64, PROBES = 12 };

static void rates_nearby(gest_run *run, size_t column, double shift, double *rates) {
    const gest_problem *dynamics = &run->model->dynamics;
    double point[MOST_STATES + 1];
    memcpy(point, run->state, dynamics->size * sizeof *point);
    point[dynamics->size] = run->time;
    point[column] += shift;
    dynamics->derivative(run, point[dynamics->size], point, rates);
}

static void print_entries(gest_run *run) {
    const double step = 1e-6;
    const size_t size = run->model->dynamics.size;
    double matrix[MOST_STATES * MOST_STATES];
    double by_time[MOST_STATES];
    gest_dense_jacobian(&run->solver, run->time, run->state, matrix, by_time);
    for (size_t column = 0; column <= size; column++) {
        double above[MOST_STATES];
        double below[MOST_STATES];
        rates_nearby(run, column, step, above);
        rates_nearby(run, column, -step, below);
        for (size_t row = 0; row < size; row++) {
            printf("%g,%zu,%zu,%.17g,%.17g\n", run->time, row, column,
                   column < size ? matrix[row * size + column] : by_time[row],
                   (above[row] - below[row]) / (2 * step));
        }
    }
}

int gest_main(GEST_UNUSED int argument_count, GEST_UNUSED char **arguments, const gest_model *const *models,
              GEST_UNUSED size_t model_count) {
    gest_run *run = gest_run_create(models[0]);
    bool is_sound = models[0]->dynamics.size <= MOST_STATES && gest_run_start(run);
    puts("time,row,column,symbolic,difference");
    for (int probe = 0; is_sound && probe < PROBES; probe++) {
        is_sound = gest_run_advance(run, run->span.end * (probe + 0.37) / PROBES);
        print_entries(run);
    }
    fputs(run->context.failure.message, stderr);
    gest_run_destroy(run);
    return is_sound ? 0 : 1;
}
