#include "lanes/handover.h"

#include "guards/freeze.h"
#include "hybrid/advance.h"
#include "hybrid/instant.h"
#include "lanes/streams.h"
#include "ode/method.h"
#include "ode/noise.h"
#include "ode/regrowth.h"
#include "ode/supervisor.h"

#include <stdlib.h>
#include <string.h>

// Often enough to notice stiffness before much is wasted, and seldom enough to cost nothing.
enum { STEPS_BETWEEN_REVIEWS = 256 };
// A state that is lost must be seen as it comes back.
enum { STEPS_WHILE_LOST = 64 };
enum { CACHE_LINE = 64 };

static void *allocate_aligned(size_t count, size_t size) {
    const size_t total = (count * size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, total);
    return memory != NULL ? memset(memory, 0, total) : NULL;
}

bool gest_bank_create(gest_bank *bank, const gest_model *model) {
    const gest_method *method = model->dynamics.nonstiff.method;
    const size_t row_size = model->lanes.width * sizeof(double);
    *bank = (gest_bank){
        .width = model->lanes.width,
        .controls = allocate_aligned(1, sizeof *bank->controls),
        .watches = allocate_aligned(model->lanes.watch_count, sizeof *bank->watches),
        .streams = allocate_aligned(model->lanes.stream_count, sizeof *bank->streams),
        .vectors =
            allocate_aligned(method != NULL ? method->vector_count * model->dynamics.size : 0, row_size),
        .dense = allocate_aligned((GEST_SERIES_DEGREE + 1) * model->dynamics.size, row_size),
        .held = allocate_aligned(model->lanes.held_count, row_size),
    };
    return bank->controls != NULL && bank->watches != NULL && bank->streams != NULL &&
           bank->vectors != NULL && bank->dense != NULL && bank->held != NULL;
}

void gest_bank_destroy(gest_bank *bank) {
    free(bank->controls);
    free(bank->watches);
    free(bank->streams);
    free(bank->vectors);
    free(bank->dense);
    free(bank->held);
}

static int64_t steps_until_review(const gest_solver *solver) {
    const uint64_t period = isnan(solver->regrowth->lost_since) ? STEPS_BETWEEN_REVIEWS : STEPS_WHILE_LOST;
    return (int64_t)(period - solver->effort.steps % period);
}

void gest_load_watch(gest_run *run, gest_bank *bank, size_t index, size_t number) {
    gest_lane_watch *watch = &bank->watches[index];
    gest_guard *guard = &run->guards.items[number];
    const size_t lane = bank->lane;
    watch->guards[lane] = guard;
    watch->is_in_force.of[lane] = 1;
    watch->low.of[lane] = guard->band.low;
    watch->high.of[lane] = guard->band.high;
    if (gest_is_trigger(guard)) {
        watch->is_on_level.of[lane] = guard->branch == 0;
    } else if (guard->direction != 0 && guard->gaps.last == run->time) {
        bank->controls->last_bounce.of[lane] = run->time;
    }
}

void gest_hold_integer(gest_run *run, gest_bank *bank, int64_t slot, int64_t value) {
    if (fabs((double)value) > GEST_LARGEST_LANE_INTEGER) {
        gest_fail(&run->context, GEST_NO_SITE, "an integer is too large for a lane");
    }
    gest_hold_in_lane(bank, slot, (double)value);
}

static void load_solver(const gest_run *run, const gest_bank *bank) {
    const gest_solver *solver = &run->solver;
    gest_lane_controls *controls = bank->controls;
    const size_t lane = bank->lane;
    // The end rate and the floors follow the end state.
    for (size_t entry = GEST_END_STATE * solver->size; entry < (GEST_FLOOR + 1) * solver->size; entry++) {
        *gest_lane_entry(bank, bank->vectors, entry) = solver->vectors[entry];
    }
    controls->was_accepted.of[lane] = 1;
    controls->follows_rejection.of[lane] = solver->was_rejected;
    controls->end.of[lane] = solver->end;
    controls->step.of[lane] = solver->step;
    controls->error_log.of[lane] = solver->last_error_log;
    controls->rejections.of[lane] = 0;
    controls->budget.of[lane] = (double)steps_until_review(solver);
    controls->last_instant.of[lane] =
        run->course.previous_instant > run->span.start ? run->course.previous_instant : -INFINITY;
    controls->crossing.of[lane] = NAN;
}

static void load_ticks(const gest_run *run, gest_bank *bank) {
    const gest_clock *clock = &run->timetable.clocks[run->handover.clock];
    gest_lane_controls *controls = bank->controls;
    const size_t lane = bank->lane;
    controls->end.of[lane] = run->course.previous_instant;
    controls->tick.of[lane] = clock->tick;
    controls->origin.of[lane] = clock->origin;
    controls->stride.of[lane] = clock->stride;
    controls->scale.of[lane] = clock->scale;
    controls->is_spoilt.of[lane] = 0;
    gest_load_streams(run, bank);
}

// The model loads only what is in the branches that the run takes.
static void clear_lane(const gest_lane_code *code, gest_bank *bank) {
    const size_t lane = bank->lane;
    for (size_t slot = 0; slot < code->held_count; slot++) {
        gest_hold_in_lane(bank, (int64_t)slot, 0);
    }
    for (gest_lane_watch *watch = bank->watches; watch < bank->watches + code->watch_count; watch++) {
        watch->is_in_force.of[lane] = 0;
        watch->is_on_level.of[lane] = 0;
        watch->side.of[lane] = 0;
    }
    bank->controls->last_bounce.of[lane] = NAN;
}

static void load(gest_run *run, gest_bank *bank) {
    clear_lane(&run->model->lanes, bank);
    run->model->lanes.load(run, bank);
    if (run->model->dynamics.size > 0) {
        load_solver(run, bank);
    } else {
        load_ticks(run, bank);
    }
    bank->controls->limit.of[bank->lane] = run->handover.limit;
    bank->controls->is_busy.of[bank->lane] = 1;
}

static void unload_controls(gest_solver *solver, const gest_lane_controls *controls, size_t lane) {
    solver->effort.steps += (uint64_t)(steps_until_review(solver) - (int64_t)controls->budget.of[lane]);
    solver->effort.rejections += (uint64_t)(int64_t)controls->rejections.of[lane];
    solver->start = controls->start.of[lane];
    solver->end = controls->end.of[lane];
    solver->step = controls->step.of[lane];
    solver->last_error_log = controls->error_log.of[lane];
    solver->was_rejected = false;
    solver->dense_is_ready = false;
}

static void unload_watches(const gest_bank *bank, size_t count) {
    const size_t lane = bank->lane;
    for (const gest_lane_watch *watch = bank->watches; watch < bank->watches + count; watch++) {
        if (watch->side.of[lane] != 0 && watch->is_on_level.of[lane] == 0) {
            gest_leave_level(watch->guards[lane], watch->side.of[lane]);
        }
    }
}

static void unload_vectors(double *entries, const gest_bank *bank, size_t size, gest_vector first,
                           size_t count) {
    const double *from = gest_lane_entry(bank, bank->vectors, first * size);
    for (double *entry = entries; entry < entries + count * size; entry++, from += bank->width) {
        *entry = *from;
    }
}

static void unload_crossing(gest_run *run, const gest_bank *bank) {
    const size_t lane = bank->lane;
    unload_vectors(run->state, bank, run->solver.size, GEST_POINT, 1);
    unload_vectors(gest_vector_of(&run->solver, GEST_ERROR), bank, run->solver.size, GEST_ERROR, 1);
    // From these values a guard may jump to its level, as the crossing one changes its branch.
    for (const gest_lane_watch *watch = bank->watches; watch < bank->watches + run->model->lanes.watch_count;
         watch++) {
        if (watch->is_in_force.of[lane] != 0) {
            watch->guards[lane]->value = watch->value.of[lane];
        }
    }
    run->time = bank->controls->crossing.of[lane];
    gest_answer_crossing(run, bank->watches[(int64_t)bank->controls->crossing_watch.of[lane]].guards[lane]);
}

// A run that is in trouble, or shows a sign of stiffness or of noise, stays in the scalar code, which knows
// what to do.
static void unload_step(gest_run *run, const gest_bank *bank) {
    gest_solver *solver = &run->solver;
    const size_t vector_count = GEST_STAGES + (size_t)gest_method_of(&run->solver)->last_stage + 1;
    unload_vectors(solver->vectors, bank, solver->size, GEST_START_STATE, vector_count);
    solver->limit = run->handover.limit;
    if (bank->controls->was_accepted.of[bank->lane] == 0 || solver->end == solver->start) {
        run->time = solver->start;
        memcpy(run->state, gest_vector_of(&run->solver, GEST_START_STATE), solver->size * sizeof *run->state);
        solver->step = 0;
        gest_solver_disturb(&run->solver);
        run->handover.is_wanted = false;
    } else if (!gest_solver_adopt_step(solver)) {
        run->time = solver->start;
        gest_interpolate(solver, run->time, run->state);
    } else if (bank->controls->budget.of[bank->lane] == 0) {
        gest_supervise_after(solver);
        gest_review_noise(solver);
        run->handover.is_wanted = solver->supervisor->signs == 0 && !gest_is_noisy(solver);
    }
}

static void unload_solver(gest_run *run, const gest_bank *bank) {
    unload_controls(&run->solver, bank->controls, bank->lane);
    unload_watches(bank, run->model->lanes.watch_count);
    (isnan(bank->controls->crossing.of[bank->lane]) ? unload_step : unload_crossing)(run, bank);
}

static void unload_ticks(gest_run *run, gest_bank *bank) {
    gest_clock *clock = &run->timetable.clocks[run->handover.clock];
    run->time = bank->controls->end.of[bank->lane];
    run->course.previous_instant = run->time;
    clock->passed = run->time;
    clock->tick = bank->controls->tick.of[bank->lane];
    clock->next = gest_clock_time(clock, clock->tick);
    if (bank->controls->is_spoilt.of[bank->lane] != 0) {
        gest_fail(&run->context, GEST_NO_SITE, "a draw could not be made in a lane");
    }
    gest_unload_streams(run, bank);
    run->model->lanes.unload(run, bank);
    gest_open_after_ticks(run);
    gest_react(run);
}

static void advance_to_lane(gest_run *run, void *bank) {
    if (!run->handover.is_offered) {
        gest_advance(run, INFINITY);
    }
    if (run->handover.is_offered) {
        run->handover.is_offered = false;
        load(run, bank);
    }
}

// An idle lane goes on computing. With no way left to go it at least stays finite.
static void pass_through_scalar_code(gest_run *run, void *argument) {
    gest_bank *bank = argument;
    bank->controls->is_busy.of[bank->lane] = 0;
    bank->controls->limit.of[bank->lane] = bank->controls->end.of[bank->lane];
    if (run->model->dynamics.size > 0) {
        unload_solver(run, bank);
    } else {
        unload_ticks(run, bank);
    }
    advance_to_lane(run, bank);
}

static bool is_loaded_by(gest_bank *bank, void (*action)(gest_run *run, void *bank)) {
    return gest_run_attempt(bank->runs[bank->lane], action, bank) &&
           bank->controls->is_busy.of[bank->lane] != 0;
}

bool gest_enter_lane(gest_bank *bank) {
    return is_loaded_by(bank, advance_to_lane);
}

bool gest_attend_lane(gest_bank *bank) {
    return is_loaded_by(bank, pass_through_scalar_code);
}
