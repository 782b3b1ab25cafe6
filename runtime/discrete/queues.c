// The slower paths of queues: keys, and processes that wait for an item.
#include "discrete/kernel.h"

#include "base/heap.h"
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

static bool comes_before(const void *entry, const void *other) {
    const rank *a = entry;
    const rank *b = other;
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
    const size_t count = queue->ring.end;
    gest_ring_add(kernel->context, &queue->ring, gest_stored_size(queue), site);
    rank *entry = gest_heap_make_room(queue->ring.items, count, gest_stored_size(queue), comes_before, &own);
    *entry = own;
    memcpy(entry + 1, item, size);
}

void gest_take_least(gest_queue *queue, void *item, size_t size) {
    memcpy(item, queue->ring.items + sizeof(rank), size);
    gest_heap_drop_first(queue->ring.items, --queue->ring.end, gest_stored_size(queue), comes_before);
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
              *kernel->now);
}
