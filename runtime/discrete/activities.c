// The pool of events and processes, and what can be done to one from outside.
#include "discrete/kernel.h"

#include <string.h>

// With the largest frame after it, and padded so that the next activity is aligned.
static size_t activity_size(const gest_discrete_model *model) {
    size_t largest_frame = 0;
    for (size_t task = 0; task < model->task_count; task++) {
        if (model->tasks[task].frame_size > largest_frame) {
            largest_frame = model->tasks[task].frame_size;
        }
    }
    return sizeof(gest_activity) + gest_padded_size(largest_frame);
}

void gest_kernel_create(gest_kernel *kernel, gest_context *context, const gest_discrete_model *model,
                        gest_guards *guards) {
    *kernel = (gest_kernel){.context = context, .now = context->time, .model = model, .guards = guards};
    kernel->activity_size = activity_size(model);
    kernel->room_count = model->wait_count;
    for (size_t wait = 0; wait < model->wait_count; wait++) {
        kernel->room_count += model->waits[wait].room_count > 1 ? model->waits[wait].room_count : 0;
    }
    kernel->rooms = gest_allocate(kernel->context, kernel->room_count, sizeof *kernel->rooms);
    kernel->resource_count = gest_facility_count(&model->resources);
    kernel->resources = gest_allocate(kernel->context, kernel->resource_count, sizeof *kernel->resources);
    kernel->queues =
        gest_allocate(kernel->context, gest_facility_count(&model->queues), sizeof *kernel->queues);
    for (size_t family = 0; family < model->queues.count; family++) {
        for (size_t element = 0; element < model->queues.items[family].count; element++) {
            kernel->queues[kernel->queue_count++].family = &model->queues.items[family];
        }
    }
}

void gest_kernel_shrink(gest_kernel *kernel) {
    for (size_t chunk = 0; chunk < kernel->chunk_count; chunk++) {
        gest_free(kernel->chunks[chunk]);
    }
    for (size_t queue = 0; queue < kernel->queue_count; queue++) {
        gest_free(kernel->queues[queue].ring.items);
        kernel->queues[queue].ring = (gest_ring){0};
    }
    gest_free(kernel->future);
    gest_free(kernel->present);
    gest_free(kernel->claims);
    kernel->chunk_count = 0;
    kernel->future = NULL;
    kernel->future_capacity = 0;
    kernel->present = NULL;
    kernel->present_capacity = 0;
    kernel->claims = NULL;
    kernel->claim_capacity = 0;
}

// Memory is kept for the next run.
void gest_kernel_reset(gest_kernel *kernel) {
    kernel->future_count = 0;
    kernel->present_count = 0;
    kernel->stale_count = 0;
    kernel->order = 0;
    kernel->activity_end = 1;
    kernel->unused = 0;
    kernel->claim_end = 1;
    kernel->unused_claims = 0;
    kernel->is_touched = false;
    kernel->look_count = 0;
    memset(kernel->rooms, 0, kernel->room_count * sizeof *kernel->rooms);
    memset(kernel->resources, 0, kernel->resource_count * sizeof *kernel->resources);
    for (gest_queue *queue = kernel->queues; queue < kernel->queues + kernel->queue_count; queue++) {
        *queue =
            (gest_queue){.ring = {queue->ring.items, queue->ring.capacity, 0, 0}, .family = queue->family};
    }
}

static void add_chunk(gest_kernel *kernel, gest_site_id site) {
    gest_charge(kernel->context, kernel->activity_size << GEST_CHUNK_BITS, kernel->activity_end - 1, site);
    if (kernel->chunk_count == kernel->chunk_capacity) {
        kernel->chunks =
            gest_grow(kernel->context, kernel->chunks, &kernel->chunk_capacity, sizeof *kernel->chunks);
    }
    kernel->chunks[kernel->chunk_count] =
        gest_allocate(kernel->context, 1U << GEST_CHUNK_BITS, kernel->activity_size);
    kernel->chunk_count++;
}

gest_activity *gest_new_activity(gest_kernel *kernel, gest_site_id site) {
    if (kernel->activity_end == UINT32_MAX) {
        gest_fail_memory(kernel->context);
    }
    if (kernel->activity_end >> GEST_CHUNK_BITS == kernel->chunk_count) {
        add_chunk(kernel, site);
    }
    gest_activity *activity = gest_activity_at(kernel, kernel->activity_end);
    *activity = (gest_activity){.number = kernel->activity_end++};
    return activity;
}

void gest_join_line(gest_kernel *kernel, gest_line *line, gest_activity *activity) {
    activity->next = 0;
    activity->previous = line->last;
    activity->is_in_line = true;
    *(line->last != 0 ? &gest_activity_at(kernel, line->last)->next : &line->first) = activity->number;
    line->last = activity->number;
}

void gest_leave_line(gest_kernel *kernel, gest_line *line, gest_activity *activity) {
    *(activity->previous != 0 ? &gest_activity_at(kernel, activity->previous)->next : &line->first) =
        activity->next;
    *(activity->next != 0 ? &gest_activity_at(kernel, activity->next)->previous : &line->last) =
        activity->previous;
    activity->is_in_line = false;
}

void gest_wake(gest_kernel *kernel, gest_activity *activity) {
    activity->status = GEST_BOOKED;
    gest_book(kernel, activity, *kernel->now, 0, activity->site);
}

gest_site_id gest_pause_of(const gest_discrete_model *model, const gest_activity *activity) {
    const gest_task *task = &model->tasks[activity->task];
    return activity->resume > 0 ? task->pauses[activity->resume - 1] : task->site;
}

static gest_activity *find_live(const gest_kernel *kernel, gest_handle handle) {
    gest_activity *activity = gest_activity_or_null(kernel, (uint32_t)handle);
    return activity != NULL && gest_handle_of(activity) == handle ? activity : NULL;
}

void gest_cancel(gest_kernel *kernel, gest_handle handle) {
    gest_activity *activity = find_live(kernel, handle);
    if (activity == NULL) {
        return;
    }
    if (activity->status == GEST_RUNNING || activity->status == GEST_CANCELLED) {
        activity->status = GEST_CANCELLED;
        return;
    }
    if (activity->status == GEST_TAKING) {
        gest_leave_line(kernel, &kernel->queues[activity->line].takers, activity);
    } else if (activity->status == GEST_WAITING) {
        gest_leave_room(kernel, activity);
    }
    gest_unbook(kernel, activity);
    gest_retire(kernel, activity);
}

// Only a `hold` can be interrupted. A preempted one ends as soon as the process has its resources again.
void gest_interrupt(gest_kernel *kernel, gest_handle handle) {
    gest_activity *activity = find_live(kernel, handle);
    if (activity != NULL && activity->status == GEST_HOLDING) {
        activity->remaining = gest_larger(activity->time - *kernel->now, 0);
        activity->was_cut_short = true;
        gest_unbook(kernel, activity);
        gest_wake(kernel, activity);
    } else if (activity != NULL && activity->status == GEST_DISPLACED && activity->remaining > 0) {
        activity->was_cut_short = true;
    }
}
