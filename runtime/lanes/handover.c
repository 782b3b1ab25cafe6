#include "lanes/handover.h"

#include "hybrid/advance.h"
#include "hybrid/failure.h"
#include "ode/method.h"
#include "ode/supervisor.h"

#include <stdlib.h>
#include <string.h>

// Often enough to notice stiffness before much is wasted, and seldom enough to cost nothing.
enum { STEPS_BETWEEN_REVIEWS = 256, CACHE_LINE = 64 };

static size_t vector_entries(const gest_model *model) {
    const gest_method *method = model->dynamics.nonstiff.method;
    return method != NULL ? (GEST_STAGES + (size_t)method->last_stage + 1) * model->dynamics.size : 0;
}

bool gest_bank_create(gest_bank *bank, const gest_model *model) {
    const size_t width = model->lanes.width;
    const size_t entries = GEST_LANE_CONTROL_COUNT + vector_entries(model) + model->lanes.held_count;
    const size_t size = (entries * width * sizeof(double) / CACHE_LINE + 1) * CACHE_LINE;
    *bank = (gest_bank){.width = width, .controls = aligned_alloc(CACHE_LINE, size)};
    if (bank->controls == NULL) {
        return false;
    }
    memset(bank->controls, 0, size);
    bank->vectors = bank->controls + GEST_LANE_CONTROL_COUNT * width;
    bank->held = bank->vectors + vector_entries(model) * width;
    return true;
}

void gest_bank_destroy(gest_bank *bank) {
    free(bank->controls);
}

void gest_hold_band(gest_run *run, gest_bank *bank, int64_t slot, int64_t guard) {
    gest_hold_in_lane(bank, slot, 1);
    gest_hold_in_lane(bank, slot + 1, run->guards[guard].band.low);
    gest_hold_in_lane(bank, slot + 2, run->guards[guard].band.high);
}

static double *control(const gest_bank *bank, gest_lane_control which) {
    return gest_lane_entry(bank, bank->controls, which);
}

static void load_solver(const gest_run *run, gest_bank *bank) {
    const gest_solver *solver = &run->solver;
    // The end rate follows the end state.
    for (size_t entry = GEST_END_STATE * solver->size; entry < (GEST_END_RATE + 1) * solver->size; entry++) {
        *gest_lane_entry(bank, bank->vectors, entry) = solver->vectors[entry];
    }
    *control(bank, GEST_LANE_WAS_ACCEPTED) = 1;
    *control(bank, GEST_LANE_FOLLOWS_REJECTION) = solver->was_rejected;
    *control(bank, GEST_LANE_END) = solver->end;
    *control(bank, GEST_LANE_STEP) = solver->step;
    *control(bank, GEST_LANE_ERROR_LOG) = solver->last_error_log;
    *control(bank, GEST_LANE_REJECTIONS) = 0;
    *control(bank, GEST_LANE_BUDGET) =
        (double)(STEPS_BETWEEN_REVIEWS - solver->effort.steps % STEPS_BETWEEN_REVIEWS);
}

static void load_clock(const gest_run *run, gest_bank *bank) {
    const gest_clock *clock = &run->clocks[run->yielded_clock];
    *control(bank, GEST_LANE_END) = run->previous_instant;
    *control(bank, GEST_LANE_TICK) = clock->tick;
    *control(bank, GEST_LANE_ORIGIN) = clock->origin;
    *control(bank, GEST_LANE_STRIDE) = clock->stride;
    *control(bank, GEST_LANE_SCALE) = clock->scale;
}

static void load(gest_run *run, void *argument) {
    gest_bank *bank = argument;
    for (size_t slot = 0; slot < run->model->lanes.held_count; slot++) {
        gest_hold_in_lane(bank, (int64_t)slot, 0);
    }
    run->model->lanes.load(run, bank);
    (run->model->dynamics.size > 0 ? load_solver : load_clock)(run, bank);
    *control(bank, GEST_LANE_LIMIT) = run->solver.limit;
    *control(bank, GEST_LANE_IS_BUSY) = 1;
}

bool gest_enter_lane(gest_bank *bank) {
    gest_run *run = bank->runs[bank->lane];
    run->has_yielded = false;
    return gest_protect(run, load, bank);
}

// A run that is in trouble, or shows a sign of stiffness, stays in the scalar code, which knows what to do.
static void unload_solver(gest_run *run, void *argument) {
    const gest_bank *bank = argument;
    gest_solver *solver = &run->solver;
    const size_t entries = vector_entries(run->model);
    for (size_t entry = 0; entry < entries; entry++) {
        solver->vectors[entry] = *gest_lane_entry(bank, bank->vectors, entry);
    }
    const double budget = (double)(STEPS_BETWEEN_REVIEWS - solver->effort.steps % STEPS_BETWEEN_REVIEWS);
    solver->effort.steps += (uint64_t)(budget - *control(bank, GEST_LANE_BUDGET));
    solver->effort.rejections += (uint64_t)*control(bank, GEST_LANE_REJECTIONS);
    solver->start = *control(bank, GEST_LANE_START);
    solver->end = *control(bank, GEST_LANE_END);
    solver->step = *control(bank, GEST_LANE_STEP);
    solver->last_error_log = *control(bank, GEST_LANE_ERROR_LOG);
    solver->was_rejected = false;
    solver->dense_is_ready = false;
    if (*control(bank, GEST_LANE_WAS_ACCEPTED) == 0 || solver->end == solver->start) {
        run->time = solver->start;
        memcpy(run->state, gest_vector_of(run, GEST_START_STATE), solver->size * sizeof *run->state);
        solver->step = 0;
        run->is_disturbed = true;
        run->yields = false;
    } else if (*control(bank, GEST_LANE_BUDGET) == 0) {
        gest_supervise_after(run);
        run->yields = solver->supervisor->signs == 0;
    }
}

static void unload_ticks(gest_run *run, void *argument) {
    gest_bank *bank = argument;
    gest_clock *clock = &run->clocks[run->yielded_clock];
    run->time = *control(bank, GEST_LANE_END);
    run->previous_instant = run->time;
    clock->passed = run->time;
    clock->tick = *control(bank, GEST_LANE_TICK);
    clock->next = gest_clock_time(clock, clock->tick);
    run->model->lanes.unload(run, bank);
    gest_answer_tick(run);
}

// An idle lane goes on computing. With no way left to go it at least stays finite.
bool gest_leave_lane(gest_bank *bank) {
    gest_run *run = bank->runs[bank->lane];
    const bool is_sound =
        gest_protect(run, run->model->dynamics.size > 0 ? unload_solver : unload_ticks, bank);
    *control(bank, GEST_LANE_IS_BUSY) = 0;
    *control(bank, GEST_LANE_LIMIT) = *control(bank, GEST_LANE_END);
    return is_sound;
}
