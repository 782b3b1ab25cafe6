// Processes in `wait until`. Each statement has a room, or one for each component. A change to something that
// the condition reads sends a cursor down the room's line, and each process that it passes looks for itself.
#include "discrete/kernel.h"

#include "base/heap.h"

size_t gest_room_of(const gest_kernel *kernel, const gest_activity *waiter) {
    const gest_wait_place *wait = &kernel->model->waits[waiter->line];
    return wait->first_room + (wait->room_count > 1 ? waiter->element : 0);
}

void gest_wait(gest_kernel *kernel, gest_activity *self, size_t wait) {
    const gest_wait_place *place = &kernel->model->waits[wait];
    self->status = GEST_WAITING;
    if (self->is_in_line) {
        return;
    }
    self->line = (uint32_t)wait;
    self->site = place->site;
    self->order = ++kernel->order;
    self->slot = place->guard_family_count > 0
                     ? gest_take_guards(kernel->guards, &kernel->rooms[wait].free_guards, place->guards,
                                        place->guard_family_count)
                     : 0;
    gest_join_line(kernel, &kernel->rooms[gest_room_of(kernel, self)].line, self);
}

void gest_sleep(gest_kernel *kernel, gest_activity *self, double until, gest_site_id site) {
    self->status = GEST_SLEEPING;
    self->was_cut_short = false;
    gest_book(kernel, self, until, 0, site);
}

// It has been waiting since it fell asleep.
void gest_await_turn(gest_kernel *kernel, gest_activity *self, size_t wait) {
    const uint64_t order = self->order;
    gest_wait(kernel, self, wait);
    self->order = order;
    gest_touch(kernel, wait);
}

void gest_leave_room(gest_kernel *kernel, gest_activity *self) {
    const size_t number = gest_room_of(kernel, self);
    gest_waiting_room *room = &kernel->rooms[number];
    if (room->cursor == self->number) {
        gest_move_cursor(kernel, number, self->next);
    }
    gest_leave_line(kernel, &room->line, self);
    kernel->wakings++;
    if (kernel->model->waits[self->line].guard_family_count > 0) {
        gest_give_back_guards(kernel->guards, &room->free_guards, self->slot);
    }
}

static bool has_waited_longer(const void *look, const void *other) {
    return ((const gest_look *)look)->order < ((const gest_look *)other)->order;
}

void gest_move_cursor(gest_kernel *kernel, size_t room, uint32_t waiter) {
    kernel->rooms[room].cursor = waiter;
    if (waiter == 0) {
        return;
    }
    if (kernel->look_count == kernel->look_capacity) {
        kernel->looks =
            gest_grow(kernel->context, kernel->looks, &kernel->look_capacity, sizeof *kernel->looks);
    }
    const gest_look look = {gest_activity_at(kernel, waiter)->order, room};
    *(gest_look *)gest_heap_make_room(kernel->looks, kernel->look_count++, sizeof look, has_waited_longer,
                                      &look) = look;
    kernel->is_touched = true;
}

void gest_touch(gest_kernel *kernel, size_t wait) {
    const gest_wait_place *place = &kernel->model->waits[wait];
    for (size_t room = place->first_room; room < place->first_room + place->room_count; room++) {
        gest_touch_room(kernel, room);
    }
}

void gest_touch_flowing(gest_kernel *kernel) {
    for (size_t wait = 0; wait < kernel->model->wait_count; wait++) {
        if (kernel->model->waits[wait].flows) {
            gest_touch(kernel, wait);
        }
    }
}

void gest_touch_resource_readers(gest_kernel *kernel) {
    for (size_t wait = 0; wait < kernel->model->wait_count; wait++) {
        if (kernel->model->waits[wait].reads_resources) {
            gest_touch(kernel, wait);
        }
    }
}

// Of the processes under a cursor, the one that has waited longest looks first.
const gest_task *gest_wake_waiter(gest_kernel *kernel) {
    while (kernel->look_count > 0) {
        const gest_look look = kernel->looks[0];
        gest_heap_drop_first(kernel->looks, --kernel->look_count, sizeof look, has_waited_longer);
        gest_activity *waiter = gest_activity_or_null(kernel, kernel->rooms[look.room].cursor);
        if (waiter == NULL || waiter->order != look.order) {
            continue;
        }
        const bool is_same_for_all = !kernel->model->waits[waiter->line].reads_locals;
        const uint64_t wakings = kernel->wakings;
        const gest_task *task = &kernel->model->tasks[waiter->task];
        gest_move_cursor(kernel, look.room, waiter->next);
        if (waiter->lost_claims > 0) {
            continue;
        }
        gest_perform(kernel, kernel->model, kernel->context->run, waiter);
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
