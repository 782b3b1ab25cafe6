// Fires one rule: logs it, runs its body, and deals with firings that pile up.
#ifndef GEST_FIRING_H
#define GEST_FIRING_H

#include "gest/internal/hybrid/run.h"
#include "hybrid/chatter.h"

// The one way by which the solver learns what an event has written.
void gest_note_writes(gest_run *run, gest_writes writes);

void gest_fire(gest_run *run, const gest_rule *rule, size_t element);

void gest_log_event(gest_run *run, const char *shape, size_t element);
// Takes note that an event has happened or a process has made a step.
void gest_note_task(gest_run *run, const gest_task *task);

// The guard's bounce was too small to see, so its rule's events have accumulated here.
void gest_fire_limit_of(gest_run *run, gest_guard *guard);

_Noreturn void gest_fail_chatter(gest_run *run, gest_switch accused);
_Noreturn void gest_fail_cascade(gest_run *run, size_t rounds);

#endif
