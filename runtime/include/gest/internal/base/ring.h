// A growing queue of equal items. An item keeps the number it was given when earlier ones are dropped.
#ifndef GEST_RING_H
#define GEST_RING_H

#include "gest/internal/base/context.h"

typedef struct {
    unsigned char *items;
    size_t capacity; // zero or a power of two
    size_t first;
    size_t end;
} gest_ring;

// The site is blamed if the memory limit is reached.
GEST_COLD void gest_ring_grow(gest_context *context, gest_ring *ring, size_t item_size, gest_site_id site);

GEST_INLINE size_t gest_ring_count(const gest_ring *ring) {
    return ring->end - ring->first;
}

GEST_INLINE void *gest_ring_at(const gest_ring *ring, size_t number, size_t item_size) {
    return ring->items + (number & (ring->capacity - 1)) * item_size;
}

// Returns the room for a new last item.
GEST_INLINE void *gest_ring_add(gest_context *context, gest_ring *ring, size_t item_size, gest_site_id site) {
    if (GEST_UNLIKELY(gest_ring_count(ring) == ring->capacity)) {
        gest_ring_grow(context, ring, item_size, site);
    }
    return gest_ring_at(ring, ring->end++, item_size);
}

#endif
