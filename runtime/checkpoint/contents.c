// What a checkpoint holds of a run, in the order of the file. The solver starts afresh, but for its scales.
#include "checkpoint/archive.h"

#include "ode/regrowth.h"
#include "ode/scales.h"
#include "signals/history.h"

#include <limits.h>

static void transfer_reals(gest_archive *archive, double *const *reals, size_t count) {
    for (size_t index = 0; index < count; index++) {
        GEST_TRANSFER(archive, *reals[index]);
    }
}

static void transfer_clock(gest_archive *archive, gest_clock *clock) {
    double *fields[] = {&clock->next,   &clock->period, &clock->from, &clock->origin,
                        &clock->stride, &clock->scale,  &clock->tick, &clock->passed};
    transfer_reals(archive, fields, sizeof fields / sizeof *fields);
    clock->is_set = gest_transfer_flag(archive, clock->is_set);
}

// Only triggers remember anything that freezing cannot work out again.
static void transfer_trigger(gest_archive *archive, gest_guard *guard) {
    const gest_guards *guards = &archive->run->guards;
    GEST_TRANSFER(archive, guard->band.low);
    GEST_TRANSFER(archive, guard->band.high);
    GEST_TRANSFER(archive, guard->branch);
    const bool is_in_force = gest_transfer_flag(archive, gest_is_in_force(guards, guard));
    guard->freezing = is_in_force ? guards->freezing : 0;
    if (archive->version >= 2) {
        const int shifted = guard->direction + 1;
        guard->direction = (int)gest_transfer_below(archive, (uint64_t)shifted, 3) - 1;
        GEST_TRANSFER(archive, guard->gaps.last);
    }
}

static void transfer_piece(gest_archive *archive, void *item, GEST_UNUSED size_t size) {
    gest_history_piece *piece = item;
    GEST_TRANSFER(archive, piece->start);
    GEST_TRANSFER(archive, piece->middle);
    GEST_TRANSFER(archive, piece->radius);
    piece->degree = (int)gest_transfer_below(archive, (uint64_t)piece->degree, GEST_SERIES_DEGREE + 1);
    gest_transfer(archive, piece->terms, (size_t)(piece->degree + 1) * sizeof *piece->terms);
}

static void transfer_stretch(gest_archive *archive, void *item, GEST_UNUSED size_t size) {
    gest_stretch *stretch = item;
    GEST_TRANSFER(archive, stretch->start);
    stretch->first_piece = (size_t)gest_transfer_below(archive, stretch->first_piece, SIZE_MAX);
    stretch->order = (int)gest_transfer_below(archive, (uint64_t)stretch->order, (uint64_t)INT_MAX + 1);
}

static void transfer_history(gest_archive *archive, gest_history *history) {
    gest_transfer_ring(archive, &history->pieces, sizeof(gest_history_piece), transfer_piece);
    gest_transfer_ring(archive, &history->stretches, sizeof(gest_stretch), transfer_stretch);
    history->stretch = (size_t)gest_transfer_below(archive, history->stretch, history->stretches.end);
    GEST_TRANSFER(archive, history->lag);
    gest_insist(archive,
                gest_ring_count(&history->pieces) > 0 && history->stretch >= history->stretches.first);
    for (size_t number = history->stretches.first; number < history->stretches.end; number++) {
        const gest_stretch *stretch = gest_ring_at(&history->stretches, number, sizeof *stretch);
        gest_insist(archive, stretch->first_piece < history->pieces.end);
    }
}

static void transfer_signal(gest_archive *archive, gest_signal *signal) {
    GEST_TRANSFER(archive, signal->value);
    GEST_TRANSFER(archive, signal->total);
    GEST_TRANSFER(archive, signal->scale);
    if (archive->version >= 2) {
        GEST_TRANSFER(archive, signal->error);
    }
    signal->is_present = gest_transfer_flag(archive, signal->is_present);
    if (signal->history != NULL && signal->is_present) {
        transfer_history(archive, signal->history);
    }
}

static void transfer_sketch(gest_archive *archive, gest_sketch *sketch) {
    for (size_t page = 0; page < GEST_SKETCH_PAGES; page++) {
        if (!gest_transfer_flag(archive, sketch->pages[page] != NULL)) {
            continue;
        }
        if (sketch->pages[page] == NULL) {
            sketch->pages[page] =
                gest_allocate(&archive->run->context, GEST_SKETCH_BUCKETS, sizeof(gest_bucket));
        }
        gest_transfer(archive, sketch->pages[page], GEST_SKETCH_BUCKETS * sizeof(gest_bucket));
    }
}

static void transfer_tally(gest_archive *archive, gest_tally *tally) {
    tally->count = (int64_t)gest_transfer_below(archive, (uint64_t)tally->count, INT64_MAX / 2);
    double *fields[] = {&tally->origin, &tally->sum, &tally->squares, &tally->least, &tally->greatest};
    transfer_reals(archive, fields, sizeof fields / sizeof *fields);
    if (tally->sketch != NULL) {
        transfer_sketch(archive, tally->sketch);
    }
}

static void transfer_times(gest_archive *archive, gest_run *run) {
    double *times[] = {&run->time,
                       &run->span.start,
                       &run->course.warmup,
                       &run->course.previous_instant,
                       &run->course.last_event,
                       &run->signals.next_return,
                       &run->solver.step};
    transfer_reals(archive, times, sizeof times / sizeof *times);
    gest_insist(archive, isfinite(run->span.start) && isfinite(run->time) && run->solver.step >= 0 &&
                             run->signals.next_return >= run->time && run->course.warmup >= run->time);
    GEST_TRANSFER(archive, run->rules.event_count);
    run->course.is_stopping = gest_transfer_flag(archive, run->course.is_stopping);
}

// Without these, as in format 1, the states' scales start again from their present values.
static void transfer_scales(gest_archive *archive, const gest_solver *solver) {
    struct gest_regrowth *regrowth = solver->regrowth;
    for (size_t state = 0; state < solver->problem->size; state++) {
        GEST_TRANSFER(archive, solver->scales->peaks[state]);
        GEST_TRANSFER(archive, regrowth->remnants[state]);
        double cutoff = gest_is_lost(solver, state) ? regrowth->cutoffs[state] : 0;
        GEST_TRANSFER(archive, cutoff);
        regrowth->cutoffs[state] = cutoff;
        gest_insist(archive, isfinite(cutoff) && cutoff >= 0);
        gest_insist(archive, isfinite(solver->scales->peaks[state]) && solver->scales->peaks[state] >= 0);
    }
    GEST_TRANSFER(archive, regrowth->lost_since);
}

void gest_transfer_run(gest_archive *archive) {
    gest_run *run = archive->run;
    const gest_model *model = run->model;
    transfer_times(archive, run);
    gest_transfer(archive, run->data, model->data_size);
    gest_transfer(archive, run->state, model->dynamics.size * sizeof *run->state);
    for (size_t index = 0; index < model->clock_count; index++) {
        transfer_clock(archive, &run->timetable.clocks[index]);
    }
    for (size_t index = 0; index < model->condition_count; index++) {
        run->rules.conditions[index] = gest_transfer_flag(archive, run->rules.conditions[index]);
    }
    // The guards of waiting processes come after the model's own, and are laid afresh.
    const size_t own_guard_count = gest_guards_in(model->guards.families, model->guards.family_count);
    for (size_t index = 0; index < own_guard_count; index++) {
        if (gest_is_trigger(&run->guards.items[index])) {
            transfer_trigger(archive, &run->guards.items[index]);
        }
    }
    for (size_t index = 0; index < run->signals.count; index++) {
        if (archive->version >= 2 || !run->signals.items[index].family->is_for_sliding) {
            transfer_signal(archive, &run->signals.items[index]);
        }
    }
    for (size_t index = 0; index < run->tallies.count; index++) {
        transfer_tally(archive, &run->tallies.items[index]);
    }
    GEST_TRANSFER(archive, run->random.seed);
    gest_transfer(archive, run->random.streams, run->random.stream_count * sizeof *run->random.streams);
    gest_transfer_kernel(archive);
    if (archive->version >= 2) {
        transfer_scales(archive, &run->solver);
    }
    for (size_t group = 0; group < model->implicit.group_count; group++) {
        const gest_group_code *code = &model->implicit.groups[group];
        gest_transfer(archive, model->implicit.hooks->reuse_anchor(run, group),
                      (code->unknown_count + code->given_count) * sizeof(double));
    }
}
