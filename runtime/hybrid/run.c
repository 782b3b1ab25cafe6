// The making, starting and reading of a run.
#include "gest/internal/hybrid/run.h"

#include "discrete/kernel.h"
#include "gest/internal/hybrid/generated.h"
#include "hybrid/advance.h"
#include "hybrid/failure.h"
#include "hybrid/firing.h"
#include "hybrid/guards.h"
#include "hybrid/instant.h"
#include "hybrid/observe.h"
#include "ode/solver.h"
#include "random/streams.h"
#include "stats/signals.h"
#include "stats/tally.h"

#include <stdlib.h>
#include <string.h>

static void allocate_parts(gest_run *run, GEST_UNUSED void *nothing) {
    const gest_model *model = run->model;
    run->guard_count = gest_guards_in(model->guards, model->guard_family_count);
    run->guard_capacity = run->guard_count;
    for (size_t family = 0; family < model->guard_family_count; family++) {
        run->has_marks |= model->guards[family].is_mark;
        run->has_equalities |= model->guards[family].kind == GEST_GUARD_SIGN && !model->guards[family].steers;
    }
    for (size_t family = 0; family < model->signal_family_count; family++) {
        run->signal_count += model->signals[family].count;
        run->has_varying_lags |= model->signals[family].lag_varies;
    }
    const size_t probe_count = run->guard_count + run->signal_count;
    run->row_width = 1 + gest_readout_width(&model->observed);
    run->state = gest_allocate(run, model->dynamics.size, sizeof *run->state);
    run->equations = gest_allocate(run, model->dynamics.size, sizeof *run->equations);
    run->data = gest_allocate(run, 1, model->data_size);
    run->work = gest_allocate(run, 1, model->work_size);
    run->guards = gest_allocate(run, run->guard_count, sizeof *run->guards);
    run->signals = gest_allocate(run, run->signal_count, sizeof *run->signals);
    run->wanted = gest_allocate(run, probe_count, sizeof *run->wanted);
    run->series = gest_allocate(run, probe_count, sizeof *run->series);
    run->probe_list = gest_allocate(run, probe_count, sizeof *run->probe_list);
    run->clocks =
        gest_allocate(run, model->clock_count + model->observation_clock_count, sizeof *run->clocks);
    run->conditions = gest_allocate(run, model->condition_count, sizeof *run->conditions);
    run->row = gest_allocate(run, run->row_width, sizeof *run->row);
    run->row_before = gest_allocate(run, run->row_width, sizeof *run->row_before);
    gest_solver_create(run);
    gest_signals_create(run);
    gest_rule_book_create(run);
    gest_kernel_create(run);
    gest_tallies_create(run);
    gest_streams_create(run);
}

gest_run *gest_run_create(const gest_model *model) {
    static const int never = 0;
    gest_run *run = calloc(1, sizeof *run);
    if (run == NULL) {
        return NULL;
    }
    run->model = model;
    run->end_override = NAN;
    run->tables = model->tables;
    run->seed = model->study.seed;
    run->replication = 1;
    run->memory_limit = GEST_DEFAULT_MEMORY_LIMIT;
    run->interrupt = &never;
    if (!gest_protect(run, allocate_parts, NULL)) {
        gest_run_destroy(run);
        return NULL;
    }
    return run;
}

void gest_run_destroy(gest_run *run) {
    if (run == NULL) {
        return;
    }
    gest_tallies_destroy(run);
    gest_kernel_destroy(run);
    gest_rule_book_destroy(run);
    gest_signals_destroy(run);
    gest_solver_destroy(run);
    void *parts[] = {
        run->state,      run->equations, run->data,       run->work,       run->guards,
        run->signals,    run->wanted,    run->series,     run->probe_list, run->clocks,
        run->conditions, run->row,       run->row_before, run->streams,    run->carried_settings};
    for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
        free(parts[part]);
    }
    free(run);
}

void gest_set_start(gest_run *run, double start, gest_site_id site) {
    if (!isfinite(start)) {
        gest_fail(run, site, "a run must start at a finite time, but '%s' is %g", gest_subject(run, site),
                  start);
    }
    run->start = start;
    run->time = start;
}

void gest_set_end(gest_run *run, double end, gest_site_id site) {
    run->end = isnan(run->end_override) ? end : run->end_override;
    if (run->end_override == -INFINITY) {
        run->end = run->start;
    }
    if (!(run->end >= run->start)) {
        gest_fail(run, site, "the run would end at %.10g, which is not after its start at %.10g", run->end,
                  run->start);
    }
}

void gest_set_warmup(gest_run *run, double time, gest_site_id site) {
    // A run that is cut short may be resumed.
    if (!(time <= run->end) && (isnan(time) || isnan(run->end_override))) {
        gest_fail(run, site, "the warm-up would last until %.10g, but the run ends at %.10g", time, run->end);
    }
    run->warmup = time > run->start ? time : INFINITY;
}

// A little memory is kept from run to run, so that short runs allocate nothing. More would count against the
// limit of a run that has no use for it, and which run that is depends on the number of threads.
static void give_back_memory(gest_run *run) {
    enum { KEPT_SHARE = 1024 };
    if (run->memory_used > run->memory_limit / KEPT_SHARE) {
        gest_kernel_shrink(run);
        gest_signals_shrink(run);
        run->memory_used = 0;
    }
}

static void clear(gest_run *run) {
    const gest_model *model = run->model;
    give_back_memory(run);
    memset(run->data, 0, model->data_size);
    memset(run->wanted, 0, (run->guard_count + run->signal_count) * sizeof *run->wanted);
    memset(run->clocks, 0, (model->clock_count + model->observation_clock_count) * sizeof *run->clocks);
    memset(run->conditions, 0, model->condition_count * sizeof *run->conditions);
    run->start = 0;
    run->time = 0;
    run->is_stopping = false;
    run->is_finished = false;
    run->has_yielded = false;
    run->is_disturbed = true;
    run->has_switched = true;
    run->event_count = 0;
    run->next_return = INFINITY;
    run->next_mark = INFINITY;
    run->warmup = INFINITY;
    run->turns = 0;
    run->warning[0] = '\0';
    gest_guards_reset(run);
    gest_signals_reset(run);
    gest_rule_book_reset(run);
    gest_kernel_reset(run);
    gest_tallies_reset(run);
    gest_streams_seed(run);
}

// A library gives one setting for each element of an array.
static bool has_many_sorted_settings(const gest_run *run) {
    enum { FEW = 8 };
    bool are_sorted = run->setting_count > FEW;
    for (size_t index = 1; are_sorted && index < run->setting_count; index++) {
        const gest_setting *before = &run->settings[index - 1];
        const gest_setting *after = &run->settings[index];
        are_sorted = before->variable < after->variable ||
                     (before->variable == after->variable && before->first + before->count <= after->first);
    }
    return are_sorted;
}

static void prepare(gest_run *run, GEST_UNUSED void *nothing) {
    const gest_model *model = run->model;
    clear(run);
    run->has_sorted_settings = has_many_sorted_settings(run);
    model->initialise(run);
    model->plan(run);
    run->turns_counted_from = run->start;
    run->last_event = run->start;
    gest_solver_reset(run);
}

static void start(gest_run *run, void *nothing) {
    const gest_model *model = run->model;
    prepare(run, nothing);
    if (model->open != NULL) {
        model->open(run);
    }
    if (model->set_clocks != NULL) {
        model->set_clocks(run);
    }
    gest_observe_start(run, -DBL_MAX);
    gest_open_instant(run);
    run->instant.is_first = true;
    gest_arrive(run);
    gest_react(run);
    gest_finish_if_over(run);
}

static bool begin_with(gest_run *run, void (*action)(gest_run *run, void *argument)) {
    run->failure.has_failed = false;
    run->failure.help[0] = '\0';
    return gest_protect(run, action, NULL);
}

bool gest_run_prepare(gest_run *run) {
    return begin_with(run, prepare);
}

bool gest_run_start(gest_run *run) {
    return begin_with(run, start);
}

typedef struct {
    const gest_readout *readout;
    gest_cell *cells;
} reading;

static void read_cells(gest_run *run, void *argument) {
    const reading *request = argument;
    gest_fill_cells(run, request->readout, request->cells);
}

bool gest_run_read(gest_run *run, const gest_readout *readout, gest_cell *cells) {
    return !run->failure.has_failed && gest_protect(run, read_cells, &(reading){readout, cells});
}
