#include "hybrid/observe.h"

#include "hybrid/remnants.h"
#include "io/names.h"

size_t gest_readout_width(const gest_readout *readout) {
    size_t width = 0;
    for (size_t column = 0; column < readout->column_count; column++) {
        width += readout->columns[column].count;
    }
    return width;
}

void gest_observer_create(gest_observer *observer, gest_context *context, const gest_readout *observed) {
    observer->row_width = 1 + gest_readout_width(observed);
    observer->row = gest_allocate(context, observer->row_width, sizeof *observer->row);
    observer->row_before = gest_allocate(context, observer->row_width, sizeof *observer->row_before);
}

static void finish_cell(gest_run *run, const gest_quantity *column, size_t element, gest_cell *cell) {
    if (cell->kind == GEST_CELL_REAL && isnan(cell->real)) {
        char name[GEST_NAME_SIZE];
        gest_element_name(name, column->name, element);
        gest_fail(&run->context, column->site, "'%s' is not a number at time " GEST_TIME_FORMAT, name,
                  run->time);
    }
    if (cell->kind != GEST_CELL_EMPTY && column->kind == GEST_CELL_NAME) {
        cell->kind = GEST_CELL_NAME;
        cell->name = column->values[cell->integer];
    }
}

static void read_cells(gest_run *run, const gest_readout *readout, gest_cell *cells) {
    const size_t width = gest_readout_width(readout);
    for (size_t index = 0; index < width; index++) {
        cells[index].kind = GEST_CELL_EMPTY;
    }
    if (readout->read != NULL) {
        readout->read(run, cells);
    }
}

static void finish_cells(gest_run *run, const gest_readout *readout, gest_cell *cells) {
    for (size_t column = 0; column < readout->column_count; column++) {
        for (size_t element = 0; element < readout->columns[column].count; element++) {
            finish_cell(run, &readout->columns[column], element, cells++);
        }
    }
}

void gest_fill_cells(gest_run *run, const gest_readout *readout, gest_cell *cells) {
    read_cells(run, readout, cells);
    finish_cells(run, readout, cells);
}

static void fill_row(gest_run *run, gest_cell *row) {
    row[0] = (gest_cell){.kind = GEST_CELL_REAL, .real = run->time};
    gest_fill_cells(run, &run->model->observed, row + 1);
}

static void add_row(gest_run *run) {
    gest_check_readout(run, &run->model->observed);
    fill_row(run, run->observer.row);
    run->setup.recorder.add_row(run->setup.recorder.context, run->observer.row);
    run->observer.last = run->time;
}

static void plan_next(gest_run *run, double passed) {
    gest_clock *clocks = &run->timetable.clocks[run->model->clock_count];
    run->observer.next = INFINITY;
    for (size_t index = 0; index < run->model->observation_clock_count; index++) {
        gest_clock_pass(&clocks[index], passed);
        run->observer.next = gest_lesser(run->observer.next, clocks[index].next);
    }
}

void gest_observe_start(gest_run *run, double time) {
    run->observer.next = INFINITY;
    run->observer.last = time;
    if (run->setup.recorder.add_row != NULL) {
        plan_next(run, time);
    }
}

// A ball's whole flight fits in one step, so rows at the steps alone would show it lying on the floor.
static double next_filling_row(const gest_run *run) {
    enum { PARTS_OF_A_RUN = 200 };
    const gest_model *model = run->model;
    const double span = run->span.end - run->span.start;
    if (!model->observes_steps || run->setup.recorder.add_row == NULL || !model->flows ||
        model->dynamics.fixed_step > 0 || !isfinite(span)) {
        return INFINITY;
    }
    const double last = gest_larger(run->observer.last, run->time);
    const double part = ceil((last - run->span.start) / span * PARTS_OF_A_RUN + 0.5);
    const double time = run->span.start + span * part / PARTS_OF_A_RUN;
    return time > last ? time : INFINITY;
}

void gest_observe_until(gest_run *run, double time) {
    for (;;) {
        const double next = gest_lesser(run->observer.next, next_filling_row(run));
        if (!(next < time - gest_slack(time))) {
            return;
        }
        run->time = next;
        if (run->model->flows) {
            gest_interpolate(&run->solver, run->time, run->state);
        }
        add_row(run);
        plan_next(run, run->time);
    }
}

void gest_observe_step(gest_run *run) {
    if (run->model->observes_steps && run->setup.recorder.add_row != NULL && run->time > run->observer.last) {
        add_row(run);
    }
}

void gest_observe_before_instant(gest_run *run) {
    if (!run->model->observes_events || run->setup.recorder.add_row == NULL) {
        return;
    }
    const gest_readout *observed = &run->model->observed;
    gest_cell *cells = run->observer.row_before + 1;
    run->observer.row_before[0] = (gest_cell){.kind = GEST_CELL_REAL, .real = run->time};
    read_cells(run, observed, cells);
    // A located instant lies a rounding error past its threshold, where the old equations may have no value.
    for (size_t index = 0; run->instant.cause == GEST_LOCATED && index < gest_readout_width(observed);
         index++) {
        if (cells[index].kind == GEST_CELL_REAL && isnan(cells[index].real)) {
            cells[index].kind = GEST_CELL_EMPTY;
        }
    }
    finish_cells(run, observed, cells);
}

void gest_observe_after_instant(gest_run *run, bool is_notable) {
    const double now = run->time;
    const bool is_on_grid = run->observer.next <= now + gest_slack(now);
    const bool shows_event = run->model->observes_events && run->instant.has_fired;
    if (run->setup.recorder.add_row == NULL) {
        return;
    }
    // The row bears the time that the modeller wrote, which may be a rounding error from the instant's.
    run->time = is_on_grid ? run->observer.next : now;
    if (shows_event) {
        run->observer.row_before[0].real = run->time;
        run->setup.recorder.add_row(run->setup.recorder.context, run->observer.row_before);
    }
    if (is_on_grid || shows_event) {
        add_row(run);
    } else if (is_notable) {
        gest_observe_step(run);
    }
    if (is_on_grid) {
        plan_next(run, run->time);
    }
    run->time = now;
}
