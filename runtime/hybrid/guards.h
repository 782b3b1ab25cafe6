// Freezes each guard on the branch that the run's present values take.
#ifndef GEST_GUARDS_H
#define GEST_GUARDS_H

#include "gest/internal/hybrid/run.h"

size_t gest_guards_in(const gest_guard_family *families, size_t family_count);
// Makes fresh guards, which have never been frozen.
void gest_lay_guards(gest_guard *guards, const gest_guard_family *families, size_t family_count);
void gest_guards_reset(gest_run *run);

// Decides all guards anew. Notes triggers that have reached their level, and disturbs the solver if an
// equation has changed its branch.
void gest_freeze(gest_run *run);

// Takes in where the flow has brought the triggers, before any decision that they read can make them jump.
void gest_freeze_triggers(gest_run *run);

// For a trigger that has left its level in a lane, to the side 1 or -1.
void gest_leave_level(gest_guard *guard, double side);

// Evaluates the guards at a point, leaving them frozen as they are.
void gest_sample_guards(gest_run *run, double time, const double *state);
size_t gest_count_guards_out(gest_run *run, double time, const double *state);

// A NaN is out of every band.
static inline bool gest_is_out(const gest_guard *guard) {
    return !(guard->value >= guard->band.low && guard->value <= guard->band.high);
}

static inline bool gest_is_trigger(const gest_guard *guard) {
    return guard->family->kind >= GEST_GUARD_RISING;
}

// Whether a trigger fires on reaching its level in a direction: 1 rising, -1 falling.
static inline bool gest_fires_on(const gest_guard *guard, int direction) {
    return guard->family->kind != (direction > 0 ? GEST_GUARD_FALLING : GEST_GUARD_RISING);
}

#endif
