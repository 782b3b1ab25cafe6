// Processes in `wait until`. Each statement has a room, or one for each component. A change to something that
// the condition reads sends a cursor down the room's line, and each process that it passes looks for itself.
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

size_t gest_room_of(const gest_run *run, const gest_activity *waiter) {
    const gest_wait_place *wait = &run->model->waits[waiter->line];
    return wait->first_room + (wait->room_count > 1 ? waiter->element : 0);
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
    gest_join_line(&run->kernel, &run->kernel.rooms[gest_room_of(run, self)].line, self);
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
    const size_t number = gest_room_of(run, self);
    gest_waiting_room *room = &run->kernel.rooms[number];
    if (room->cursor == self->number) {
        gest_move_cursor(run, number, self->next);
    }
    gest_leave_line(&run->kernel, &room->line, self);
    run->kernel.wakings++;
    if (run->model->waits[self->line].guard_family_count > 0) {
        run->guards[self->slot].element = room->free_guards;
        room->free_guards = self->slot + 1;
    }
}

void gest_move_cursor(gest_run *run, size_t room, uint32_t waiter) {
    gest_kernel *kernel = &run->kernel;
    kernel->rooms[room].cursor = waiter;
    if (waiter == 0) {
        return;
    }
    if (kernel->look_count == kernel->look_capacity) {
        kernel->looks = gest_grow(run, kernel->looks, &kernel->look_capacity, sizeof *kernel->looks);
    }
    const gest_look look = {gest_activity_at(kernel, waiter)->order, room};
    size_t place = kernel->look_count++;
    for (; place > 0 && look.order < kernel->looks[(place - 1) / 2].order; place = (place - 1) / 2) {
        kernel->looks[place] = kernel->looks[(place - 1) / 2];
    }
    kernel->looks[place] = look;
    kernel->is_touched = true;
}

void gest_touch(gest_run *run, size_t wait) {
    const gest_wait_place *place = &run->model->waits[wait];
    for (size_t room = place->first_room; room < place->first_room + place->room_count; room++) {
        gest_touch_room(run, room);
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

static gest_look take_first_look(gest_kernel *kernel) {
    gest_look *looks = kernel->looks;
    const gest_look first = looks[0];
    const gest_look last = looks[--kernel->look_count];
    size_t place = 0;
    for (size_t child = 1; child < kernel->look_count; child = 2 * place + 1) {
        child += child + 1 < kernel->look_count && looks[child + 1].order < looks[child].order;
        if (looks[child].order >= last.order) {
            break;
        }
        looks[place] = looks[child];
        place = child;
    }
    looks[place] = last;
    return first;
}

// Of the processes under a cursor, the one that has waited longest looks first.
const gest_task *gest_wake_waiter(gest_run *run) {
    gest_kernel *kernel = &run->kernel;
    while (kernel->look_count > 0) {
        const gest_look look = take_first_look(kernel);
        gest_activity *waiter = gest_activity_or_null(run, kernel->rooms[look.room].cursor);
        if (waiter == NULL || waiter->order != look.order) {
            continue;
        }
        const bool is_same_for_all = !run->model->waits[waiter->line].reads_locals;
        const uint64_t wakings = kernel->wakings;
        const gest_task *task = &run->model->tasks[waiter->task];
        gest_move_cursor(run, look.room, waiter->next);
        if (waiter->lost_claims > 0) {
            continue;
        }
        gest_perform(run, run->model, waiter);
        if (kernel->wakings != wakings) {
            return task;
        }
        if (is_same_for_all) {
            kernel->rooms[look.room].cursor = 0;
        }
    }
    kernel->is_touched = false;
    return NULL;
}
