// The making, starting and reading of a run.
#include "gest/internal/hybrid/run.h"

#include "gest/internal/hybrid/generated.h"
#include "hybrid/flow.h"
#include "hybrid/instant.h"
#include "hybrid/observe.h"
#include "hybrid/rules.h"
#include "hybrid/variables.h"
#include "ode/scales.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    gest_run *run;
    void (*action)(gest_run *run, void *argument);
    void *argument;
} attempt;

static void make_attempt(void *argument) {
    const attempt *self = argument;
    self->action(self->run, self->argument);
}

bool gest_run_attempt(gest_run *run, void (*action)(gest_run *run, void *argument), void *argument) {
    if (gest_has_failed(run)) {
        return false;
    }
    const bool is_done = gest_protect(&run->context, make_attempt, &(attempt){run, action, argument});
    if (!is_done && run->model->implicit.hooks != NULL) {
        run->model->implicit.hooks->explain_failure(run);
    }
    return is_done;
}

static size_t clock_count(const gest_model *model) {
    return model->clock_count + model->observation_clock_count;
}

static void create_parts(gest_run *run, GEST_UNUSED void *nothing) {
    const gest_model *model = run->model;
    gest_context *context = &run->context;
    gest_variables_create(run);
    gest_solver_create(&run->solver, context, &model->dynamics, run);
    run->solver.thawed_derivative = model->dynamics.bounds != NULL ? gest_thawed_derivative : NULL;
    gest_signals_create(&run->signals, &model->signals, &run->solver);
    gest_guards_create(&run->guards, &model->guards, &run->signals);
    gest_kernel_create(&run->kernel, context, &model->discrete, &run->guards);
    gest_random_create(&run->random, context, model->stream_places, model->stream_place_count);
    gest_tallies_create(&run->tallies, context, &model->tallies);
    run->timetable.clocks = gest_allocate(context, clock_count(model), sizeof *run->timetable.clocks);
    gest_rule_book_create(&run->rules, context, model);
    gest_observer_create(&run->observer, context, &model->observed);
}

gest_run *gest_run_create(const gest_model *model) {
    static const int never = 0;
    gest_run *run = calloc(1, sizeof *run);
    if (run == NULL) {
        return NULL;
    }
    run->model = model;
    run->setup = (gest_setup){
        .end_override = NAN,
        .tables = model->tables,
        .seed = model->study.seed,
        .replication = 1,
        .memory_limit = GEST_DEFAULT_MEMORY_LIMIT,
        .interrupt = &never,
    };
    run->span.can_stop = model->can_stop;
    run->context = (gest_context){.run = run, .time = &run->time, .span = &run->span, .sites = model->sites};
    if (!gest_run_attempt(run, create_parts, NULL)) {
        gest_run_destroy(run);
        return NULL;
    }
    return run;
}

void gest_run_destroy(gest_run *run) {
    if (run == NULL) {
        return;
    }
    gest_solver_release(&run->solver);
    if (run->model->implicit.hooks != NULL) {
        run->model->implicit.hooks->release(run);
    }
    gest_free_all(&run->context);
    free(run);
}

void gest_set_start(gest_run *run, double start, gest_site_id site) {
    if (!isfinite(start)) {
        gest_fail(&run->context, site, "a run must start at a finite time, but '%s' is %g",
                  gest_subject(&run->context, site), start);
    }
    run->span.start = start;
    run->time = start;
}

void gest_set_end(gest_run *run, double end, gest_site_id site) {
    run->span.end = isnan(run->setup.end_override) ? end : run->setup.end_override;
    if (run->setup.end_override == -INFINITY) {
        run->span.end = run->span.start;
    }
    if (!(run->span.end >= run->span.start)) {
        gest_fail(&run->context, site, "the run would end at %.10g, which is not after its start at %.10g",
                  run->span.end, run->span.start);
    }
}

void gest_set_warmup(gest_run *run, double time, gest_site_id site) {
    // A run that is cut short may be resumed.
    if (!(time <= run->span.end) && (isnan(time) || isnan(run->setup.end_override))) {
        gest_fail(&run->context, site, "the warm-up would last until %.10g, but the run ends at %.10g", time,
                  run->span.end);
    }
    run->course.warmup = time > run->span.start ? time : INFINITY;
}

// A little memory is kept from run to run, so that short runs allocate nothing. More would count against the
// limit of a run that has no use for it, and which run that is depends on the number of threads.
static void give_back_memory(gest_run *run) {
    enum { KEPT_SHARE = 1024 };
    if (run->context.memory_used > run->setup.memory_limit / KEPT_SHARE) {
        gest_kernel_shrink(&run->kernel);
        gest_signals_shrink(&run->signals);
        run->context.memory_used = 0;
    }
}

static void clear(gest_run *run) {
    const gest_model *model = run->model;
    run->time = 0;
    run->span.start = 0;
    run->context.memory_limit = run->setup.memory_limit;
    run->context.warning[0] = '\0';
    give_back_memory(run);
    gest_signals_reset(&run->signals);
    gest_guards_reset(&run->guards, run->setup.tables);
    if (model->sliding.reset != NULL) {
        model->sliding.reset(run);
    }
    if (model->implicit.hooks != NULL) {
        model->implicit.hooks->reset(run);
    }
    gest_kernel_reset(&run->kernel);
    gest_random_seed(&run->random, run->setup.seed, run->setup.replication);
    gest_tallies_reset(&run->tallies);
    memset(run->timetable.clocks, 0, clock_count(model) * sizeof *run->timetable.clocks);
    gest_rule_book_reset(&run->rules, model);
    run->course = (gest_course){.warmup = INFINITY};
    run->headway = (gest_headway){.reviewed_time = -INFINITY};
    run->handover.is_offered = false;
    run->instant.flows_on = false;
}

static void prepare(gest_run *run, GEST_UNUSED void *nothing) {
    clear(run);
    gest_initialise_variables(run);
    run->model->plan(run);
    run->headway.turns_counted_from = run->span.start;
    run->course.last_event = run->span.start;
    gest_solver_reset(&run->solver);
}

static void prepare_and_open(gest_run *run) {
    prepare(run, NULL);
    if (run->model->open != NULL) {
        run->model->open(run);
    }
}

// Nothing is kept of settling but the states with their scales, and the branches that the unknowns have come
// to.
static void settle(gest_run *run) {
    const size_t size = run->model->dynamics.size * sizeof *run->state;
    run->model->settle(run);
    unsigned char *kept = gest_allocate(&run->context, 2, size);
    memcpy(kept, run->state, size);
    memcpy(kept + size, run->solver.scales->peaks, size);
    prepare_and_open(run);
    memcpy(run->state, kept, size);
    memcpy(run->solver.scales->peaks, kept + size, size);
    gest_free(kept);
    for (size_t group = 0; group < run->model->implicit.group_count; group++) {
        run->model->implicit.hooks->reuse_anchor(run, group);
    }
}

static void start(gest_run *run, GEST_UNUSED void *nothing) {
    const gest_model *model = run->model;
    prepare_and_open(run);
    if (model->settle != NULL && model->dynamics.size > 0) {
        settle(run);
    }
    if (model->set_clocks != NULL) {
        model->set_clocks(run);
    }
    gest_observe_start(run, -DBL_MAX);
    gest_open_instant(run, GEST_AT_START);
    gest_work_through_instant(run);
}

static bool begin_with(gest_run *run, void (*action)(gest_run *run, void *argument)) {
    gest_clear_failure(&run->context);
    return gest_run_attempt(run, action, NULL);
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
    return gest_run_attempt(run, read_cells, &(reading){readout, cells});
}
