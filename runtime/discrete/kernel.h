// What the kernel offers besides that which generated code calls.
#ifndef GEST_DISCRETE_KERNEL_H
#define GEST_DISCRETE_KERNEL_H

#include "gest/internal/discrete/processes.h"

// Rounds up to whole doubles.
static inline size_t gest_padded_size(size_t size) {
    return (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

// activities.c
void gest_join_line(gest_kernel *kernel, gest_line *line, gest_activity *activity);
void gest_leave_line(gest_kernel *kernel, gest_line *line, gest_activity *activity);
// Lets a process that was waiting go on at this instant.
void gest_wake(gest_kernel *kernel, gest_activity *activity);
// The statement at which a process has paused; before its start, its head.
gest_site_id gest_pause_of(const gest_discrete_model *model, const gest_activity *activity);

// stalls.c
// Says, in the context's warning, where processes are still waiting.
void gest_warn_of_blocked(gest_kernel *kernel);
// Fails a run that nothing can stop, and says where processes are waiting.
_Noreturn void gest_fail_unending(gest_kernel *kernel, gest_site_id run_site, double last_event);

// calendar.c
// Makes an activity's booking invalid, if it has one.
void gest_unbook(gest_kernel *kernel, gest_activity *activity);
// Once no other turn is left: the next process whose request times out at this instant, and is withdrawn; or
// NULL.
gest_activity *gest_take_timeout(gest_kernel *kernel);

// resources.c
// Takes back the request that a process is waiting on.
void gest_withdraw(gest_kernel *kernel, gest_activity *activity);
// Adds a saved claim at the end of its resource's holders or line.
void gest_restore_claim(gest_kernel *kernel, gest_claim claim);
// Grants what can be granted, after capacities have been changed.
void gest_serve_all(gest_kernel *kernel);

// conditions.c
size_t gest_room_of(const gest_kernel *kernel, const gest_activity *waiter);
void gest_touch_flowing(gest_kernel *kernel);
void gest_touch_resource_readers(gest_kernel *kernel);

// queues.c
size_t gest_stored_size(const gest_queue *queue);

#endif
