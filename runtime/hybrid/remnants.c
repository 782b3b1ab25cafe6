#include "hybrid/remnants.h"

#include "ode/method.h"
#include "ode/regrowth.h"
#include "ode/scales.h"

#include <string.h>

// A change matters if it would show in a plot, unless the result has sunk along with the states.
static const double least_visible_share = 1e-3;
static const double least_change = 1e-30;

// Who gives an absolute tolerance has said what is negligible.
static bool is_check_due(const gest_run *run) {
    const gest_problem *dynamics = &run->model->dynamics;
    return dynamics->has_magnifier && dynamics->absolute_tolerance == 0 && run->solver.size > 0 &&
           !isnan(run->solver.regrowth->lost_since) && !run->course.has_warned_of_remnant;
}

// Moves each lost state by about its tolerance, and returns the states as they were.
static double *shake(gest_run *run) {
    const gest_problem *dynamics = &run->model->dynamics;
    double *saved = memcpy(run->solver.regrowth->unshaken, run->state, dynamics->size * sizeof *saved);
    for (size_t state = 0; state < dynamics->size; state++) {
        if (gest_is_lost(&run->solver, state)) {
            const double error = dynamics->relative_tolerance * run->solver.regrowth->cutoffs[state];
            run->state[state] += copysign(error * (2 + gest_irregular(state)), run->state[state]);
        }
    }
    return saved;
}

static void restore(gest_run *run, const double *saved) {
    memcpy(run->state, saved, run->model->dynamics.size * sizeof *saved);
}

static void compare(gest_run *run, gest_site_id site, double value, double shaken) {
    const double change = fabs(shaken - value);
    const bool holds =
        shaken == value || (isfinite(change) && change <= least_visible_share * fabs(value) + least_change);
    if (!holds && !isnan(value) && !run->course.has_warned_of_remnant) {
        run->course.has_warned_of_remnant = true;
        gest_warn(
            &run->context, site,
            "'%s' may be wrong from time %.6g on: it magnifies a state that has sunk too far to be followed\n"
            "  help: model the logarithm of that state",
            gest_subject(&run->context, site), run->time);
    }
}

static gest_cell *room_for_cells(gest_run *run) {
    if (run->observer.trial_cells == NULL) {
        const size_t width = run->observer.row_width + gest_readout_width(&run->model->measures);
        run->observer.trial_cells = gest_allocate(&run->context, 2 * width, sizeof(gest_cell));
    }
    return run->observer.trial_cells;
}

void gest_check_readout(gest_run *run, const gest_readout *readout) {
    if (!is_check_due(run) || readout->read == NULL) {
        return;
    }
    const size_t width = gest_readout_width(readout);
    gest_cell *cells = room_for_cells(run);
    for (size_t index = 0; index < width; index++) {
        cells[index].kind = GEST_CELL_EMPTY;
    }
    readout->read(run, cells);
    const double *saved = shake(run);
    readout->read(run, cells + width);
    restore(run, saved);
    const gest_cell *cell = cells;
    for (const gest_quantity *column = readout->columns; column < readout->columns + readout->column_count;
         column++) {
        for (const gest_cell *end = cell + column->count; cell < end; cell++) {
            if (cell->kind == GEST_CELL_REAL) {
                compare(run, column->site, cell->real, cell[width].real);
            }
        }
    }
}

void gest_check_statistics(gest_run *run) {
    gest_signals *signals = &run->signals;
    if (!is_check_due(run)) {
        return;
    }
    const double *saved = shake(run);
    gest_sample_signals(signals);
    restore(run, saved);
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        signal->uncorrected = signal->value;
    }
    gest_sample_signals(signals);
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (signal->is_present && signal->history == NULL) {
            compare(run, signal->family->site, signal->value, signal->uncorrected);
        }
    }
}
