// Scheduling: the paths that every event takes, inlined into generated code.
#ifndef GEST_CALENDAR_H
#define GEST_CALENDAR_H

#include "gest/internal/discrete/kernel.h"

GEST_INLINE gest_activity *gest_activity_at(const gest_kernel *kernel, uint32_t number) {
    const size_t place = number & ((1U << GEST_CHUNK_BITS) - 1);
    return (gest_activity *)(void *)(kernel->chunks[number >> GEST_CHUNK_BITS] +
                                     place * kernel->activity_size);
}

GEST_INLINE void *gest_frame_of(gest_activity *activity) {
    return activity + 1;
}

GEST_INLINE int64_t gest_element_of(const gest_activity *activity) {
    return activity->element;
}

GEST_INLINE gest_handle gest_handle_of(const gest_activity *activity) {
    return (gest_handle)((uint64_t)activity->generation << 32 | activity->number);
}

// The times of a `schedule` or a `hold`, checked.
GEST_COLD _Noreturn void gest_fail_delay(gest_context *context, double delay, gest_site_id site);
double gest_at(gest_context *context, double time, gest_site_id site);

GEST_INLINE double gest_after_draw(gest_context *context, double delay, gest_site_id site) {
    if (GEST_UNLIKELY(!(delay >= 0))) {
        gest_fail_delay(context, delay, site);
    }
    return gest_now(context) + delay;
}

// Whether nothing was rounded: neither the sum, nor a decimal when it became the delay.
GEST_INLINE bool gest_is_exact_sum(double time, double delay, double sum) {
    return rint(delay * 0x1p32) == delay * 0x1p32 && sum - time == delay && sum - delay == time;
}

// A sum that is within rounding of a short decimal becomes it, so a thousand holds of 0.1 end at 100.
// Beyond 2^53 millionths, a double cannot count them.
GEST_INLINE double gest_after(gest_context *context, double delay, gest_site_id site) {
    const double sum = gest_after_draw(context, delay, site);
    const double decimal = rint(sum * 1e6) / 1e6;
    const bool is_near = decimal != sum && fabs(decimal - sum) <= 2 * DBL_EPSILON * fabs(sum);
    return is_near && fabs(sum) < 0x1p53 / 1e6 && !gest_is_exact_sum(gest_now(context), delay, sum) ? decimal
                                                                                                    : sum;
}

// Four children to a node fill one cache line, and halve the depth.
enum { GEST_HEAP_ARITY = 4 };

GEST_COLD void gest_grow_future(gest_kernel *kernel, gest_site_id site);
void gest_add_turn(gest_kernel *kernel, const gest_activity *activity);
void gest_sift_down(gest_kernel *kernel, size_t place, gest_booking booking);

GEST_INLINE void gest_book(gest_kernel *kernel, gest_activity *activity, double time, double priority,
                           gest_site_id site) {
    activity->time = time;
    activity->priority = priority;
    activity->order = ++kernel->order;
    if (time == *kernel->now) {
        gest_add_turn(kernel, activity);
        return;
    }
    if (GEST_UNLIKELY(kernel->future_count == kernel->future_capacity)) {
        gest_grow_future(kernel, site);
    }
    size_t place = kernel->future_count++;
    for (; place > 0 && kernel->future[(place - 1) / GEST_HEAP_ARITY].time > time;
         place = (place - 1) / GEST_HEAP_ARITY) {
        kernel->future[place] = kernel->future[(place - 1) / GEST_HEAP_ARITY];
    }
    kernel->future[place] = (gest_booking){time, activity->number, activity->ticket};
}

GEST_INLINE void gest_drop_earliest(gest_kernel *kernel) {
    const size_t count = --kernel->future_count;
    if (count > 1) {
        gest_sift_down(kernel, 0, kernel->future[count]);
    } else {
        kernel->future[0] = kernel->future[count];
    }
}

GEST_COLD void gest_drop_stale_bookings(gest_kernel *kernel);

// Infinite if nothing is booked.
GEST_INLINE double gest_next_booking(gest_kernel *kernel) {
    if (GEST_UNLIKELY(kernel->stale_count > 0)) {
        gest_drop_stale_bookings(kernel);
    }
    return kernel->future_count > 0 ? kernel->future[0].time : INFINITY;
}

GEST_COLD gest_activity *gest_new_activity(gest_kernel *kernel, gest_site_id site);
GEST_COLD _Noreturn void gest_fail_priority(gest_context *context, gest_site_id site);

GEST_INLINE gest_activity *gest_schedule(gest_kernel *kernel, uint32_t task, int64_t element, double time,
                                         double priority, gest_site_id site) {
    if (GEST_UNLIKELY(!(fabs(priority) <= DBL_MAX))) {
        gest_fail_priority(kernel->context, site);
    }
    gest_activity *activity = GEST_UNLIKELY(kernel->unused == 0) ? gest_new_activity(kernel, site)
                                                                 : gest_activity_at(kernel, kernel->unused);
    kernel->unused = activity->next;
    activity->task = task;
    activity->element = (uint32_t)element;
    activity->resume = 0;
    activity->status = GEST_BOOKED;
    gest_book(kernel, activity, time, priority, site);
    return activity;
}

void gest_cancel(gest_kernel *kernel, gest_handle handle);
void gest_interrupt(gest_kernel *kernel, gest_handle handle);

void gest_release_all(gest_kernel *kernel, gest_activity *activity);

GEST_INLINE void gest_retire(gest_kernel *kernel, gest_activity *activity) {
    if (activity->claims != 0) {
        gest_release_all(kernel, activity);
    }
    activity->status = GEST_UNUSED_ACTIVITY;
    activity->generation++;
    activity->next = kernel->unused;
    kernel->unused = activity->number;
}

// The turn of a process that lacks a resource which was taken from it.
GEST_COLD void gest_perform_preempted(gest_kernel *kernel, gest_activity *activity);

GEST_INLINE bool gest_is_suspended(const gest_activity *activity) {
    const gest_status status = activity->status;
    return status != GEST_UNUSED_ACTIVITY && status != GEST_BOOKED && status != GEST_RUNNING &&
           status != GEST_CANCELLED;
}

// Runs an activity whose turn it is, until it ends or waits. The kernel knows the model and the run, but a
// hot loop that names them has its tasks inlined.
GEST_INLINE void gest_perform(gest_kernel *kernel, const gest_discrete_model *model, gest_run *run,
                              gest_activity *activity) {
    if (GEST_UNLIKELY(activity->lost_claims > 0)) {
        gest_perform_preempted(kernel, activity);
        return;
    }
    activity->status = GEST_RUNNING;
    model->tasks[activity->task].perform(run, activity);
    if (!gest_is_suspended(activity)) {
        gest_retire(kernel, activity);
    }
}

// The next activity whose turn it is at this instant, or NULL. Timeouts are not among them.
gest_activity *gest_take_turn(gest_kernel *kernel);

GEST_INLINE bool gest_has_turns(const gest_kernel *kernel) {
    return kernel->present_count > 0 ||
           (kernel->future_count > 0 && kernel->future[0].time <= *kernel->now + gest_slack(*kernel->now));
}

#endif
