// The slower paths of queues: keys, and processes that wait for an item.
#include "discrete/kernel.h"

#include "io/names.h"

#include <string.h>

// Stands before each item of a queue with a key. Equal keys keep the order in which they came.
typedef struct {
    double key;
    uint64_t order;
} rank;

size_t gest_stored_size(const gest_queue *queue) {
    const size_t size = queue->family->item_size;
    return queue->family->is_ordered ? sizeof(rank) + gest_padded_size(size) : size;
}

static rank *entry_at(const gest_queue *queue, size_t place) {
    return gest_ring_at(&queue->ring, place, gest_stored_size(queue));
}

static bool comes_before(const rank *a, const rank *b) {
    return a->key != b->key ? a->key < b->key : a->order < b->order;
}

void gest_put_by(gest_kernel *kernel, gest_queue *queue, double key, const void *item, size_t size,
                 gest_site_id site) {
    if (isnan(key)) {
        gest_fail_nan(kernel->context, "key", site);
    }
    if (queue->takers.first != 0) {
        gest_hand_over(kernel, queue, item, size);
        return;
    }
    const rank own = {key, ++queue->order};
    size_t place = queue->ring.end;
    gest_ring_add(kernel->context, &queue->ring, gest_stored_size(queue), site);
    for (; place > 0 && comes_before(&own, entry_at(queue, (place - 1) / 2)); place = (place - 1) / 2) {
        memcpy(entry_at(queue, place), entry_at(queue, (place - 1) / 2), gest_stored_size(queue));
    }
    *entry_at(queue, place) = own;
    memcpy(entry_at(queue, place) + 1, item, size);
}

void gest_take_least(gest_queue *queue, void *item, size_t size) {
    memcpy(item, entry_at(queue, 0) + 1, size);
    const size_t count = --queue->ring.end;
    const rank *last = entry_at(queue, count);
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && comes_before(entry_at(queue, child + 1), entry_at(queue, child));
        if (!comes_before(entry_at(queue, child), last)) {
            break;
        }
        memcpy(entry_at(queue, place), entry_at(queue, child), gest_stored_size(queue));
        place = child;
    }
    memmove(entry_at(queue, place), last, gest_stored_size(queue));
}

void gest_join_takers(gest_kernel *kernel, gest_activity *self, gest_queue *queue, const void *item,
                      gest_site_id site) {
    self->status = GEST_TAKING;
    self->was_cut_short = false;
    self->site = site;
    self->line = (uint32_t)(queue - kernel->queues);
    self->slot = (uint32_t)((const unsigned char *)item - (const unsigned char *)self);
    gest_join_line(kernel, &queue->takers, self);
}

// The item goes straight to the process that has waited longest, so nobody can take it meanwhile.
void gest_hand_over(gest_kernel *kernel, gest_queue *queue, const void *item, size_t size) {
    gest_activity *taker = gest_activity_at(kernel, queue->takers.first);
    gest_leave_line(kernel, &queue->takers, taker);
    memcpy((unsigned char *)taker + taker->slot, item, size);
    gest_wake(kernel, taker);
}

void gest_fail_empty(gest_kernel *kernel, const gest_queue *queue, gest_site_id site) {
    const gest_queue *first = queue;
    while (first > kernel->queues && first[-1].family == queue->family) {
        first--;
    }
    char name[GEST_NAME_SIZE];
    gest_element_name(name, queue->family->name, (size_t)(queue - first));
    gest_advise(kernel->context,
                "only a process waits for an item; elsewhere, first make sure that length(%s) > 0", name);
    gest_fail(kernel->context, site, "'take' finds the queue '%s' empty at time " GEST_TIME_FORMAT, name,
              gest_now(kernel->context));
}
