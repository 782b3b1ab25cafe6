// Processes in `wait until`. Each statement has a room; a change to something that its condition reads
// sends a cursor down the room's line, and each process that it passes looks at the condition itself.
#include "discrete/kernel.h"

#include "hybrid/failure.h"
#include "hybrid/guards.h"

#include <stdlib.h>
#include <string.h>

static void *resized(gest_run *run, void *items, size_t count, size_t size) {
    void *moved = realloc(items, count * size);
    if (moved == NULL) {
        gest_fail_memory(run);
    }
    return moved;
}

void gest_reserve_guards(gest_run *run, size_t count) {
    if (count <= run->guard_capacity) {
        return;
    }
    const size_t probe_count = 2 * count + run->signal_count;
    run->guards = resized(run, run->guards, 2 * count, sizeof *run->guards);
    run->series = resized(run, run->series, probe_count, sizeof *run->series);
    run->probe_list = resized(run, run->probe_list, probe_count, sizeof *run->probe_list);
    run->wanted = resized(run, run->wanted, probe_count, sizeof *run->wanted);
    memset(run->wanted, 0, probe_count * sizeof *run->wanted);
    run->guard_capacity = 2 * count;
}

// An unused block's first guard holds the next block in its `element`.
static uint32_t take_guards(gest_run *run, size_t number) {
    const gest_wait_place *wait = &run->model->waits[number];
    gest_waiting_room *room = &run->kernel.rooms[number];
    size_t first = run->guard_count;
    if (room->free_guards != 0) {
        first = room->free_guards - 1;
        room->free_guards = (uint32_t)run->guards[first].element;
    } else {
        const size_t count = gest_guards_in(wait->guards, wait->guard_family_count);
        gest_reserve_guards(run, first + count);
        run->guard_count += count;
    }
    gest_lay_guards(&run->guards[first], wait->guards, wait->guard_family_count);
    return (uint32_t)first;
}

void gest_wait(gest_run *run, gest_activity *self, size_t wait) {
    self->status = GEST_WAITING;
    if (self->is_in_line) {
        return;
    }
    self->line = (uint32_t)wait;
    self->site = run->model->waits[wait].site;
    self->order = ++run->kernel.order;
    self->slot = run->model->waits[wait].guard_family_count > 0 ? take_guards(run, wait) : 0;
    gest_join_line(&run->kernel, &run->kernel.rooms[wait].line, self);
}

void gest_sleep(gest_run *run, gest_activity *self, double until, gest_site_id site) {
    self->status = GEST_SLEEPING;
    self->was_cut_short = false;
    gest_book(run, self, until, 0, site);
}

// It has been waiting since it fell asleep.
void gest_await_turn(gest_run *run, gest_activity *self, size_t wait) {
    const uint64_t order = self->order;
    gest_wait(run, self, wait);
    self->order = order;
    gest_touch(run, wait);
}

void gest_leave_room(gest_run *run, gest_activity *self) {
    gest_waiting_room *room = &run->kernel.rooms[self->line];
    room->cursor = room->cursor == self->number ? self->next : room->cursor;
    gest_leave_line(&run->kernel, &room->line, self);
    run->kernel.wakings++;
    if (run->model->waits[self->line].guard_family_count > 0) {
        run->guards[self->slot].element = room->free_guards;
        room->free_guards = self->slot + 1;
    }
}

void gest_touch_flowing(gest_run *run) {
    for (size_t wait = 0; wait < run->model->wait_count; wait++) {
        if (run->model->waits[wait].flows) {
            gest_touch(run, wait);
        }
    }
}

void gest_touch_resource_readers(gest_run *run) {
    for (size_t wait = 0; wait < run->model->wait_count; wait++) {
        if (run->model->waits[wait].reads_resources) {
            gest_touch(run, wait);
        }
    }
}

// Of the processes under a cursor, the one that has waited longest.
static gest_activity *next_to_look(const gest_run *run) {
    gest_activity *earliest = NULL;
    for (size_t wait = 0; wait < run->model->wait_count; wait++) {
        gest_activity *candidate = gest_activity_or_null(run, run->kernel.rooms[wait].cursor);
        earliest = candidate != NULL && (earliest == NULL || candidate->order < earliest->order) ? candidate
                                                                                                 : earliest;
    }
    return earliest;
}

const gest_task *gest_wake_waiter(gest_run *run) {
    gest_kernel *kernel = &run->kernel;
    for (gest_activity *waiter = next_to_look(run); waiter != NULL; waiter = next_to_look(run)) {
        const size_t wait = waiter->line;
        const uint64_t wakings = kernel->wakings;
        const gest_task *task = &run->model->tasks[waiter->task];
        kernel->rooms[wait].cursor = waiter->next;
        if (waiter->lost_claims > 0) {
            continue;
        }
        gest_perform(run, run->model, waiter);
        if (kernel->wakings != wakings) {
            return task;
        }
        // A condition that is the same for all is false for all.
        kernel->rooms[wait].cursor = run->model->waits[wait].reads_locals ? kernel->rooms[wait].cursor : 0;
    }
    kernel->is_touched = false;
    return NULL;
}
