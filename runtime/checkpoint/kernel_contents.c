// What a checkpoint holds of the discrete-event kernel. Lines are saved as lists of their members and
// bookings with their activities, and both are built anew, so no link in the file is trusted.
#include "checkpoint/archive.h"

#include "discrete/kernel.h"

static bool may_be_booked(gest_status status) {
    return status == GEST_BOOKED || status == GEST_HOLDING || status == GEST_SLEEPING ||
           status == GEST_REQUESTING;
}

// While a run is written, the activities that are on the calendar are known to be so.
static void transfer_booking(gest_archive *archive, gest_activity *activity) {
    gest_run *run = archive->run;
    const uint64_t order = activity->order;
    if (gest_transfer_flag(archive, activity->is_booked) && gest_is_reading(archive)) {
        gest_insist(archive, activity->time > run->time && may_be_booked(activity->status));
        gest_book(&run->kernel, activity, activity->time, activity->priority, GEST_NO_SITE);
        activity->order = order;
    }
}

static void transfer_activity(gest_archive *archive, gest_activity *activity) {
    const gest_discrete_model *model = archive->run->kernel.model;
    activity->generation =
        (uint32_t)gest_transfer_below(archive, activity->generation, (uint64_t)UINT32_MAX + 1);
    activity->status = (uint8_t)gest_transfer_below(archive, activity->status, GEST_DISPLACED + 1);
    if (activity->status == GEST_UNUSED_ACTIVITY) {
        return;
    }
    activity->task = (uint32_t)gest_transfer_below(archive, activity->task, model->task_count);
    activity->element =
        (uint32_t)gest_transfer_below(archive, activity->element, model->tasks[activity->task].count);
    activity->resume = (uint32_t)gest_transfer_below(archive, activity->resume,
                                                     model->tasks[activity->task].pause_count + 1);
    activity->site = gest_pause_of(model, activity); // sites move with every edit, so they are not saved
    GEST_TRANSFER(archive, activity->priority);
    GEST_TRANSFER(archive, activity->order);
    GEST_TRANSFER(archive, activity->time);
    GEST_TRANSFER(archive, activity->remaining);
    activity->was_cut_short = gest_transfer_flag(archive, activity->was_cut_short);
    gest_transfer(archive, gest_frame_of(activity), model->tasks[activity->task].frame_size);
    transfer_booking(archive, activity);
}

// A `stop` may leave bookings that were due at its instant. They never happen, and are not saved.
static void write_activities(gest_archive *archive) {
    gest_kernel *kernel = &archive->run->kernel;
    for (size_t place = 0; place < kernel->future_count; place++) {
        const gest_booking booking = kernel->future[place];
        gest_activity *activity = gest_activity_at(kernel, booking.activity);
        activity->is_booked |= activity->ticket == booking.ticket && booking.time > archive->run->time;
    }
    for (uint32_t number = 1; number < kernel->activity_end; number++) {
        gest_activity *activity = gest_activity_at(kernel, number);
        transfer_activity(archive, activity);
        activity->is_booked = false;
    }
}

static void read_activities(gest_archive *archive, size_t count) {
    gest_kernel *kernel = &archive->run->kernel;
    for (size_t index = 0; index < count; index++) {
        gest_activity *activity = gest_new_activity(&archive->run->kernel, GEST_NO_SITE);
        transfer_activity(archive, activity);
        if (activity->status == GEST_UNUSED_ACTIVITY) {
            activity->next = kernel->unused;
            kernel->unused = activity->number;
        }
    }
}

// The next member of a line, which ends with 0.
static gest_activity *transfer_member(gest_archive *archive, uint32_t number, gest_status status) {
    gest_run *run = archive->run;
    gest_activity *member = gest_activity_or_null(
        &run->kernel, (uint32_t)gest_transfer_below(archive, number, run->kernel.activity_end));
    gest_insist(archive, member == NULL || (member->status == status && !member->is_in_line));
    return member;
}

static void transfer_queue(gest_archive *archive, gest_queue *queue) {
    gest_run *run = archive->run;
    gest_transfer_ring(archive, &queue->ring, gest_stored_size(queue), gest_transfer);
    gest_insist(archive, !queue->family->is_ordered || queue->ring.first == 0);
    GEST_TRANSFER(archive, queue->order);
    for (gest_activity *taker = transfer_member(archive, queue->takers.first, GEST_TAKING); taker != NULL;
         taker = transfer_member(archive, taker->next, GEST_TAKING)) {
        const size_t frame_size = run->model->discrete.tasks[taker->task].frame_size;
        const size_t place = (size_t)gest_transfer_below(archive, taker->slot - sizeof *taker, frame_size);
        gest_insist(archive, place + queue->family->item_size <= frame_size);
        if (gest_is_reading(archive)) {
            gest_join_takers(&run->kernel, taker, queue, (unsigned char *)gest_frame_of(taker) + place,
                             taker->site);
        }
    }
}

static void write_waiters(gest_archive *archive, const gest_wait_place *wait) {
    const gest_kernel *kernel = &archive->run->kernel;
    for (size_t room = wait->first_room; room < wait->first_room + wait->room_count; room++) {
        for (uint32_t number = kernel->rooms[room].line.first; number != 0;
             number = gest_activity_at(kernel, number)->next) {
            transfer_member(archive, number, GEST_WAITING);
        }
    }
    transfer_member(archive, 0, GEST_WAITING);
}

static void read_waiters(gest_archive *archive, size_t wait) {
    gest_run *run = archive->run;
    for (gest_activity *waiter = transfer_member(archive, 0, GEST_WAITING); waiter != NULL;
         waiter = transfer_member(archive, 0, GEST_WAITING)) {
        const uint64_t order = waiter->order;
        gest_insist(archive, waiter->task == run->model->discrete.waits[wait].task);
        gest_wait(&run->kernel, waiter, wait);
        waiter->order = order;
    }
}

static void transfer_claim(gest_archive *archive, gest_claim *claim) {
    const gest_kernel *kernel = &archive->run->kernel;
    claim->activity = (uint32_t)gest_transfer_below(archive, claim->activity, kernel->activity_end);
    claim->units = (int64_t)gest_transfer_below(archive, (uint64_t)claim->units, (uint64_t)INT64_MAX + 1);
    GEST_TRANSFER(archive, claim->priority);
    GEST_TRANSFER(archive, claim->order);
    claim->preempts = gest_transfer_flag(archive, claim->preempts);
    claim->was_preempted = gest_transfer_flag(archive, claim->was_preempted);
    gest_insist(archive, claim->activity > 0 &&
                             gest_activity_at(kernel, claim->activity)->status != GEST_UNUSED_ACTIVITY &&
                             !(claim->is_granted && claim->was_preempted));
}

static void transfer_claims(gest_archive *archive, gest_resource *resource, const gest_claim_list *list) {
    gest_kernel *kernel = &archive->run->kernel;
    uint32_t number = list->first;
    while (gest_transfer_flag(archive, number != 0)) {
        if (gest_is_reading(archive)) {
            gest_claim claim = {.resource = (uint32_t)(resource - kernel->resources),
                                .is_granted = list == &resource->holders};
            transfer_claim(archive, &claim);
            gest_insist(archive, !claim.is_granted || claim.units <= INT64_MAX - resource->busy);
            gest_restore_claim(&archive->run->kernel, claim);
        } else {
            transfer_claim(archive, &kernel->claims[number]);
            number = kernel->claims[number].next;
        }
    }
}

static void check_lines(const gest_archive *archive) {
    const gest_kernel *kernel = &archive->run->kernel;
    for (uint32_t number = 1; number < kernel->activity_end; number++) {
        const gest_activity *activity = gest_activity_at(kernel, number);
        gest_insist(archive, activity->is_in_line ==
                                 (activity->status == GEST_TAKING || activity->status == GEST_WAITING));
        gest_insist(archive, activity->status != GEST_REQUESTING || activity->claims != 0);
    }
}

void gest_transfer_kernel(gest_archive *archive) {
    enum { SMALLEST_ACTIVITY = 16 };
    gest_kernel *kernel = &archive->run->kernel;
    const size_t count = gest_transfer_count(archive, kernel->activity_end - 1, SMALLEST_ACTIVITY);
    if (gest_is_reading(archive)) {
        read_activities(archive, count);
    } else {
        write_activities(archive);
    }
    for (size_t index = 0; index < kernel->queue_count; index++) {
        transfer_queue(archive, &kernel->queues[index]);
    }
    for (size_t wait = 0; wait < archive->run->model->discrete.wait_count; wait++) {
        if (gest_is_reading(archive)) {
            read_waiters(archive, wait);
        } else {
            write_waiters(archive, &archive->run->model->discrete.waits[wait]);
        }
    }
    for (gest_resource *resource = kernel->resources; resource < kernel->resources + kernel->resource_count;
         resource++) {
        resource->capacity =
            (int64_t)gest_transfer_below(archive, (uint64_t)resource->capacity, (uint64_t)INT64_MAX + 1);
        transfer_claims(archive, resource, &resource->holders);
        transfer_claims(archive, resource, &resource->line);
    }
    GEST_TRANSFER(archive, kernel->order);
    check_lines(archive);
}
