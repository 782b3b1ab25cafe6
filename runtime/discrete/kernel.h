// What the parts of the discrete-event kernel share.
#ifndef GEST_DISCRETE_KERNEL_H
#define GEST_DISCRETE_KERNEL_H

#include "gest/internal/discrete/processes.h"

// Rounds up to whole doubles.
static inline size_t gest_padded_size(size_t size) {
    return (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

// activities.c
void gest_kernel_create(gest_run *run);
void gest_kernel_destroy(gest_run *run);
void gest_kernel_reset(gest_run *run);
// Frees all that counts against the run's memory limit. The kernel must then be reset.
void gest_kernel_shrink(gest_run *run);
void gest_join_line(gest_kernel *kernel, gest_line *line, gest_activity *activity);
void gest_leave_line(gest_kernel *kernel, gest_line *line, gest_activity *activity);
// Lets a process that was waiting go on at this instant.
void gest_wake(gest_run *run, gest_activity *activity);
// The statement at which a process has paused; before its start, its head.
gest_site_id gest_pause_of(const gest_model *model, const gest_activity *activity);

// stalls.c
// Says, in the run's warning, where processes are still waiting.
void gest_warn_of_blocked(gest_run *run);
// Fails a run that nothing can stop, and says where processes are waiting.
_Noreturn void gest_fail_unending(gest_run *run, double last_event);
// Fails a run whose events are so dense that it would never reach its end.
void gest_review_headway(gest_run *run);

// calendar.c
// Makes an activity's booking invalid, if it has one.
void gest_unbook(gest_run *run, gest_activity *activity);
// The next timeout at this instant, once no other turn is left; or NULL.
gest_activity *gest_take_timeout(gest_run *run);

// resources.c
// Takes back the request that a process is waiting on.
void gest_withdraw(gest_run *run, gest_activity *activity);
// Adds a saved claim at the end of its resource's holders or line.
void gest_restore_claim(gest_run *run, gest_claim claim);
// Grants what can be granted, after capacities have been changed.
void gest_serve_all(gest_run *run);

// changes.c
void gest_changes_create(gest_run *run);
void gest_changes_destroy(gest_run *run);
void gest_touch_all_rules(gest_run *run);

// conditions.c
size_t gest_room_of(const gest_run *run, const gest_activity *waiter);
void gest_touch_flowing(gest_run *run);
void gest_touch_resource_readers(gest_run *run);
// Makes room for this many guards in all.
void gest_reserve_guards(gest_run *run, size_t count);

// queues.c
size_t gest_stored_size(const gest_queue *queue);

#endif
