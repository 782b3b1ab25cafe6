#include "gest/internal/base/ring.h"

#include <string.h>

void gest_ring_grow(gest_context *context, gest_ring *ring, size_t item_size, gest_site_id site) {
    gest_ring larger = *ring;
    larger.capacity = ring->capacity > 0 ? 2 * ring->capacity : 4;
    gest_charge(context, (larger.capacity - ring->capacity) * item_size, gest_ring_count(ring), site);
    larger.items = gest_allocate(context, larger.capacity, item_size);
    for (size_t number = ring->first; number < ring->end; number++) {
        memcpy(gest_ring_at(&larger, number, item_size), gest_ring_at(ring, number, item_size), item_size);
    }
    gest_free(ring->items);
    *ring = larger;
}
