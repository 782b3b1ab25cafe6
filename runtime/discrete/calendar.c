// The two heaps. A cancelled booking stays where it is, with a ticket that no longer counts.
#include "discrete/kernel.h"

#include "base/heap.h"

void gest_fail_delay(gest_context *context, double delay, gest_site_id site) {
    if (isnan(delay)) {
        gest_fail_nan(context, "delay", site);
    }
    gest_fail(context, site,
              "time cannot run backwards, but the delay in '%s' is %.10g at time " GEST_TIME_FORMAT,
              gest_subject(context, site), delay, gest_now(context));
}

void gest_fail_priority(gest_context *context, gest_site_id site) {
    gest_fail(context, site, "the priority in '%s' is not a finite number at time " GEST_TIME_FORMAT,
              gest_subject(context, site), gest_now(context));
}

double gest_at(gest_context *context, double time, gest_site_id site) {
    if (isnan(time)) {
        gest_fail_nan(context, "time", site);
    }
    if (time < gest_now(context) - gest_slack(gest_now(context))) {
        gest_fail(context, site,
                  "time cannot run backwards, but '%s' asks for time %.10g at time " GEST_TIME_FORMAT,
                  gest_subject(context, site), time, gest_now(context));
    }
    return gest_larger(time, gest_now(context));
}

void gest_sift_down(gest_kernel *kernel, size_t place, gest_booking booking) {
    gest_booking *future = kernel->future;
    const size_t count = kernel->future_count;
    for (size_t first = GEST_HEAP_ARITY * place + 1; first < count; first = GEST_HEAP_ARITY * place + 1) {
        const size_t end = first + GEST_HEAP_ARITY < count ? first + GEST_HEAP_ARITY : count;
        size_t earliest = first;
        double earliest_time = future[first].time;
        for (size_t child = first + 1; child < end; child++) {
            earliest = future[child].time < earliest_time ? child : earliest;
            earliest_time = gest_lesser(future[child].time, earliest_time);
        }
        if (earliest_time >= booking.time) {
            break;
        }
        future[place] = future[earliest];
        place = earliest;
    }
    future[place] = booking;
}

static bool is_stale(const gest_kernel *kernel, gest_booking booking) {
    return gest_activity_at(kernel, booking.activity)->ticket != booking.ticket;
}

void gest_drop_stale_bookings(gest_kernel *kernel) {
    while (kernel->future_count > 0 && is_stale(kernel, kernel->future[0])) {
        kernel->stale_count -= kernel->stale_count > 0;
        gest_drop_earliest(kernel);
    }
}

static void sweep_stale_bookings(gest_kernel *kernel) {
    size_t kept = 0;
    for (size_t place = 0; place < kernel->future_count; place++) {
        kernel->future[kept] = kernel->future[place];
        kept += !is_stale(kernel, kernel->future[place]);
    }
    kernel->future_count = kept;
    kernel->stale_count = 0;
    for (size_t place = kept; place-- > 0;) {
        gest_sift_down(kernel, place, kernel->future[place]);
    }
}

// Timers that are always cancelled before they are due would otherwise fill the heap.
void gest_grow_future(gest_kernel *kernel, gest_site_id site) {
    if (kernel->stale_count > 0) {
        sweep_stale_bookings(kernel);
    }
    if (2 * kernel->future_count >= kernel->future_capacity) {
        gest_charge(kernel->context, kernel->future_capacity * sizeof(gest_booking), kernel->future_count,
                    site);
        kernel->future =
            gest_grow(kernel->context, kernel->future, &kernel->future_capacity, sizeof(gest_booking));
    }
}

static bool comes_before(const void *turn, const void *other) {
    const gest_turn *a = turn;
    const gest_turn *b = other;
    return a->priority != b->priority ? a->priority > b->priority : a->order < b->order;
}

void gest_add_turn(gest_kernel *kernel, const gest_activity *activity) {
    const gest_turn turn = {activity->priority, activity->order, activity->number, activity->ticket};
    if (kernel->present_count == kernel->present_capacity) {
        gest_charge(kernel->context, kernel->present_capacity * sizeof turn, kernel->present_count,
                    kernel->model->tasks[activity->task].site);
        kernel->present = gest_grow(kernel->context, kernel->present, &kernel->present_capacity, sizeof turn);
    }
    *(gest_turn *)gest_heap_make_room(kernel->present, kernel->present_count++, sizeof turn, comes_before,
                                      &turn) = turn;
}

static void drop_first_turn(gest_kernel *kernel) {
    gest_heap_drop_first(kernel->present, --kernel->present_count, sizeof(gest_turn), comes_before);
}

static void gather_due(gest_kernel *kernel) {
    const double latest = *kernel->now + gest_slack(*kernel->now);
    while (kernel->future_count > 0 && kernel->future[0].time <= latest) {
        const gest_booking booking = kernel->future[0];
        gest_drop_earliest(kernel);
        if (is_stale(kernel, booking)) {
            kernel->stale_count -= kernel->stale_count > 0;
        } else {
            gest_activity *activity = gest_activity_at(kernel, booking.activity);
            activity->time = *kernel->now;
            gest_add_turn(kernel, activity);
        }
    }
}

// The hot loop looks for stale bookings only while some are counted, so the count must miss none. Once all
// that is due has moved to the present, a booking is in the future heap exactly if its time is later.
void gest_unbook(gest_kernel *kernel, gest_activity *activity) {
    if (gest_has_turns(kernel)) {
        gather_due(kernel);
    }
    activity->ticket++;
    kernel->stale_count += activity->time > *kernel->now;
}

// The activity with the first valid turn at this instant, which stays on the calendar; or NULL.
GEST_INLINE gest_activity *first_in_turn(gest_kernel *kernel) {
    gather_due(kernel);
    while (kernel->present_count > 0) {
        gest_activity *activity = gest_activity_at(kernel, kernel->present[0].activity);
        if (activity->ticket == kernel->present[0].ticket) {
            return activity;
        }
        drop_first_turn(kernel);
    }
    return NULL;
}

gest_activity *gest_take_turn(gest_kernel *kernel) {
    gest_activity *activity = first_in_turn(kernel);
    if (activity == NULL || activity->status == GEST_REQUESTING) {
        return NULL;
    }
    drop_first_turn(kernel);
    return activity;
}

gest_activity *gest_take_timeout(gest_kernel *kernel) {
    gest_activity *activity = first_in_turn(kernel);
    if (activity != NULL) {
        drop_first_turn(kernel);
        activity->status = GEST_BOOKED;
        activity->was_cut_short = true;
        gest_withdraw(kernel, activity);
    }
    return activity;
}
