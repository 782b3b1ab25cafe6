// What generated code calls for queues, resources and the waits of processes.
#ifndef GEST_PROCESSES_H
#define GEST_PROCESSES_H

#include "gest/internal/discrete/calendar.h"

// A function that makes a process wait only arranges for its waking. The process then returns.

GEST_INLINE void gest_hold(gest_kernel *kernel, gest_activity *self, double until, gest_site_id site) {
    self->status = GEST_HOLDING;
    self->was_cut_short = false;
    gest_book(kernel, self, until, 0, site);
}

GEST_INLINE bool gest_was_cut_short(const gest_activity *self) {
    return self->was_cut_short;
}

GEST_INLINE bool gest_was_cancelled(const gest_activity *self) {
    return self->status == GEST_CANCELLED;
}

GEST_INLINE double gest_remaining(const gest_activity *self) {
    return self->remaining;
}

// Conditions

void gest_wait(gest_kernel *kernel, gest_activity *self, size_t wait);
void gest_leave_room(gest_kernel *kernel, gest_activity *self);

// The two halves of `wait until time >= t`.
void gest_sleep(gest_kernel *kernel, gest_activity *self, double until, gest_site_id site);
void gest_await_turn(gest_kernel *kernel, gest_activity *self, size_t wait);

GEST_INLINE void gest_end_wait(gest_kernel *kernel, gest_activity *self) {
    if (self->is_in_line) {
        gest_leave_room(kernel, self);
    }
}

// Something that a condition reads has changed: for all who wait at a statement, or for those in one room.
void gest_touch(gest_kernel *kernel, size_t wait);
void gest_move_cursor(gest_kernel *kernel, size_t room, uint32_t waiter);

GEST_INLINE void gest_touch_room(gest_kernel *kernel, size_t number) {
    const gest_waiting_room *room = &kernel->rooms[number];
    if (room->cursor != room->line.first) {
        gest_move_cursor(kernel, number, room->line.first);
    }
}

// Lets touched processes look at their conditions until one goes on. Returns it, or NULL.
const gest_task *gest_wake_waiter(gest_kernel *kernel);

GEST_INLINE gest_activity *gest_activity_or_null(const gest_kernel *kernel, uint32_t number) {
    return number != 0 ? gest_activity_at(kernel, number) : NULL;
}

GEST_INLINE gest_activity *gest_first_waiter(const gest_kernel *kernel, size_t wait) {
    return gest_activity_or_null(kernel, kernel->rooms[wait].line.first);
}

GEST_INLINE int64_t gest_first_guard(const gest_activity *waiter) {
    return waiter->slot;
}

// Queues

GEST_INLINE gest_queue *gest_queue_at(const gest_kernel *kernel, int64_t queue) {
    return &kernel->queues[queue];
}

GEST_INLINE int64_t gest_length(const gest_queue *queue) {
    return (int64_t)gest_ring_count(&queue->ring);
}

void gest_hand_over(gest_kernel *kernel, gest_queue *queue, const void *item, size_t size);
void gest_put_by(gest_kernel *kernel, gest_queue *queue, double key, const void *item, size_t size,
                 gest_site_id site);
void gest_take_least(gest_queue *queue, void *item, size_t size);
void gest_join_takers(gest_kernel *kernel, gest_activity *self, gest_queue *queue, const void *item,
                      gest_site_id site);
GEST_COLD _Noreturn void gest_fail_empty(gest_kernel *kernel, const gest_queue *queue, gest_site_id site);

GEST_INLINE void gest_put(gest_kernel *kernel, gest_queue *queue, const void *item, size_t size,
                          gest_site_id site) {
    if (queue->takers.first != 0) {
        gest_hand_over(kernel, queue, item, size);
    } else {
        __builtin_memcpy(gest_ring_add(kernel->context, &queue->ring, size, site), item, size);
    }
}

GEST_INLINE void gest_take(gest_kernel *kernel, gest_queue *queue, void *item, size_t size,
                           gest_site_id site) {
    if (GEST_UNLIKELY(gest_length(queue) == 0)) {
        gest_fail_empty(kernel, queue, site);
    }
    if (queue->family->is_ordered) {
        gest_take_least(queue, item, size);
    } else {
        __builtin_memcpy(item, gest_ring_at(&queue->ring, queue->ring.first++, size), size);
    }
}

// Returns false if the process must wait. `item` is in its frame, and is filled before it goes on.
GEST_INLINE bool gest_take_or_wait(gest_kernel *kernel, gest_activity *self, gest_queue *queue, void *item,
                                   size_t size, gest_site_id site) {
    if (gest_length(queue) == 0) {
        gest_join_takers(kernel, self, queue, item, site);
        return false;
    }
    gest_take(kernel, queue, item, size, site);
    return true;
}

// Resources

GEST_INLINE gest_resource *gest_resource_at(const gest_kernel *kernel, int64_t resource) {
    return &kernel->resources[resource];
}

GEST_INLINE int64_t gest_busy(const gest_resource *resource) {
    return resource->busy;
}

GEST_INLINE int64_t gest_waiting(const gest_resource *resource) {
    return resource->waiting;
}

void gest_set_capacity(gest_kernel *kernel, gest_resource *resource, int64_t capacity, gest_site_id site);
// Returns false if the process must wait.
bool gest_acquire(gest_kernel *kernel, gest_activity *self, gest_resource *resource, int64_t units,
                  double priority, bool preempts, gest_site_id site);
void gest_set_timeout(gest_kernel *kernel, gest_activity *self, double time);
void gest_release(gest_kernel *kernel, gest_activity *self, gest_resource *resource, gest_site_id site);

#endif
