#include "experiment/worker.h"

#include "checkpoint/checkpoint.h"
#include "experiment/progress.h"
#include "ode/supervisor.h"

#include <stdlib.h>
#include <string.h>

enum { LARGE_PARCEL = 1 << 18, WIDEST_FIXED_ROW = 5 };

gest_worker *gest_worker_create(gest_session *session) {
    const gest_model *model = session->model;
    gest_worker *worker = calloc(1, sizeof *worker);
    if (worker == NULL) {
        return NULL;
    }
    const size_t setting_count =
        session->setting_count + model->study.sweep_count + model->study.unknown_count + 1;
    const size_t width = session->key_count + WIDEST_FIXED_ROW + gest_readout_width(&model->observed) +
                         gest_readout_width(&model->measures);
    worker->session = session;
    worker->run = gest_run_create(model);
    worker->settings = calloc(setting_count, sizeof *worker->settings);
    worker->row = calloc(width, sizeof *worker->row);
    worker->expected = calloc(model->expected.column_count + 1, sizeof *worker->expected);
    worker->scorer.session = session;
    worker->scorer.scores = calloc(model->compared.column_count + 1, sizeof *worker->scorer.scores);
    worker->scorer.cells = calloc(model->compared.column_count + 1, sizeof *worker->scorer.cells);
    if (worker->run == NULL || worker->settings == NULL || worker->row == NULL || worker->expected == NULL ||
        worker->scorer.scores == NULL || worker->scorer.cells == NULL) {
        gest_worker_destroy(worker);
        return NULL;
    }
    for (size_t index = 0; index < session->setting_count; index++) {
        worker->settings[index] = session->settings[index];
    }
    return worker;
}

static void add_effort(gest_effort *total, gest_effort more) {
    total->steps += more.steps;
    total->rejections += more.rejections;
}

void gest_add_work(gest_work *total, const gest_work *more) {
    add_effort(&total->nonstiff, more->nonstiff);
    add_effort(&total->stiff, more->stiff);
    total->method_switches += more->method_switches;
    total->events += more->events;
    total->runs += more->runs;
    total->slides.unlisted_spells += more->slides.unlisted_spells;
    for (size_t index = 0; index < more->slides.count; index++) {
        gest_add_slide(&total->slides, more->slides.items[index]);
    }
}

void gest_worker_destroy(gest_worker *worker) {
    if (worker == NULL) {
        return;
    }
    gest_add_work(&worker->session->work, &worker->work);
    gest_run_destroy(worker->run);
    gest_buffer_free(&worker->parcel.bytes);
    free(worker->settings);
    free(worker->row);
    free(worker->expected);
    free(worker->scorer.scores);
    free(worker->scorer.cells);
    free(worker);
}

void gest_configure(gest_worker *worker, uint64_t number, const gest_setting *more, size_t more_count) {
    const gest_session *session = worker->session;
    gest_run *run = worker->run;
    worker->number = number;
    gest_describe_run(session, number, worker->settings + session->setting_count, worker->row);
    run->setup.settings = worker->settings;
    run->setup.setting_count = session->setting_count + session->model->study.sweep_count;
    for (size_t index = 0; index < more_count; index++) {
        worker->settings[run->setup.setting_count++] = more[index];
    }
    run->setup.recorder = (gest_recorder){.context = worker};
    run->setup.end_override = session->options->end;
    run->setup.tables = session->tables;
    run->setup.seed = session->seed;
    run->setup.replication = session->replicates ? (uint64_t)worker->row[session->key_count - 1].integer : 1;
    run->setup.memory_limit =
        session->options->memory > 0 ? (size_t)session->options->memory << 20 : GEST_DEFAULT_MEMORY_LIMIT;
    run->setup.interrupt = &session->flags->interrupt;
}

static void pack_timed_row(gest_worker *worker, gest_table_kind table) {
    const bool is_paced = worker->session->options->pace > 0;
    if (is_paced) {
        gest_keep_pace(worker, worker->row[worker->session->key_count].real);
    }
    if (is_paced && worker->session->flags->stop && worker->session->options->save == NULL) {
        return; // its time has not come
    }
    gest_pack_row(worker->session->results, &worker->parcel, table, worker->row);
    if (is_paced || worker->parcel.bytes.length > LARGE_PARCEL) {
        worker->flush(worker);
    }
}

static void add_row(void *context, const gest_cell *time_and_values) {
    gest_worker *worker = context;
    memcpy(worker->row + worker->session->key_count, time_and_values,
           worker->run->observer.row_width * sizeof *time_and_values);
    pack_timed_row(worker, GEST_TRAJECTORY);
}

static void add_event(void *context, double time, const char *name) {
    gest_worker *worker = context;
    worker->row[worker->session->key_count] = (gest_cell){.kind = GEST_CELL_REAL, .real = time};
    worker->row[worker->session->key_count + 1] = (gest_cell){.kind = GEST_CELL_NAME, .name = name};
    pack_timed_row(worker, GEST_EVENTS);
}

// An interruption that is not a stop is the timer's, which ticks only for a lone run on a terminal.
static bool goes_on(gest_worker *worker) {
    gest_session *session = worker->session;
    const gest_run *run = worker->run;
    if (session->flags->interrupt && !session->flags->stop) {
        char label[64];
        session->flags->interrupt = session->flags->stop;
        snprintf(label, sizeof label, "time %.6g", run->time);
        gest_show_progress(
            session,
            isfinite(run->span.end) ? (run->time - run->span.start) / (run->span.end - run->span.start) : NAN,
            label);
    }
    return !session->flags->stop;
}

// A paced run is kept near the wall clock, so that an interruption finds it there.
static double next_target(gest_worker *worker) {
    enum { SLICES_IN_A_SECOND = 20 };
    const gest_run *run = worker->run;
    const double slice = worker->session->options->pace / SLICES_IN_A_SECOND;
    const double observed = gest_next_observed_time(&worker->scorer, run);
    if (slice > 0) {
        return gest_lesser(observed, run->time + gest_larger(slice, 4 * gest_slack(run->time)));
    }
    return observed;
}

void gest_count_work(gest_worker *worker) {
    const gest_run *run = worker->run;
    gest_work work = {.method_switches = run->solver.supervisor->switches,
                      .events = run->rules.event_count,
                      .runs = 1,
                      .slides = run->sliding.slides};
    if (run->model->dynamics.size > 0) {
        work.nonstiff = gest_effort_of(&run->solver, false);
        work.stiff = gest_effort_of(&run->solver, true);
    }
    gest_add_work(&worker->work, &work);
}

bool gest_complete(gest_worker *worker) {
    gest_run *run = worker->run;
    bool is_sound = !gest_has_failed(run) && gest_score_until(&worker->scorer, run, run->time);
    while (is_sound && !run->course.is_finished && goes_on(worker)) {
        is_sound =
            gest_run_advance(run, next_target(worker)) && gest_score_until(&worker->scorer, run, run->time);
        if (worker->session->options->pace > 0) {
            gest_keep_pace(worker, run->time);
        }
    }
    gest_count_work(worker);
    return is_sound && run->course.is_finished;
}

// A file that cannot be written is no fault of the run's, whose results still follow.
static void save(gest_worker *worker, gest_luggage scores) {
    gest_run *run = worker->run;
    if (!gest_run_save(run, worker->session->options->save, scores)) {
        gest_pack_failure(worker);
        gest_clear_failure(&run->context);
    }
}

bool gest_make_run(gest_worker *worker, uint64_t number) {
    const gest_session *session = worker->session;
    const gest_options *options = session->options;
    gest_run *run = worker->run;
    gest_configure(worker, number, NULL, 0);
    run->setup.recorder.add_row = gest_is_wanted(session->results, GEST_TRAJECTORY) ? add_row : NULL;
    run->setup.recorder.add_event = gest_is_wanted(session->results, GEST_EVENTS) ? add_event : NULL;
    worker->paced_from = 0;
    const gest_luggage scores = {worker->scorer.scores,
                                 session->model->compared.column_count * sizeof(gest_score)};
    if (options->resume != NULL) {
        gest_run_resume(run, session->checkpoint, scores);
    } else if (gest_run_start(run)) {
        gest_scores_reset(&worker->scorer, run);
    }
    if (options->pace > 0) {
        gest_keep_pace(worker, run->time);
    }
    const bool was_stopped = !gest_complete(worker) && !gest_has_failed(run);
    if (options->save != NULL && !gest_has_failed(run)) {
        save(worker, scores);
    }
    if (was_stopped && !gest_has_failed(run)) {
        return false;
    }
    gest_pack_outcome(worker);
    return true;
}
