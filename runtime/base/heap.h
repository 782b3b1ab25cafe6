// A binary heap in an array of equal items. It is inlined, so that the size and the order are constants.
#ifndef GEST_HEAP_H
#define GEST_HEAP_H

#include "gest/internal/base/base.h"

#include <string.h>

typedef bool gest_comes_before(const void *item, const void *other);

// Adds to a heap of `count` items that has room for one more. Returns the place to which the item must be
// copied; only what the order reads of it need be there yet.
GEST_INLINE void *gest_heap_make_room(void *heap, size_t count, size_t size, gest_comes_before *comes_before,
                                      const void *item) {
    unsigned char *items = heap;
    size_t place = count;
    for (; place > 0 && comes_before(item, &items[(place - 1) / 2 * size]); place = (place - 1) / 2) {
        memcpy(&items[place * size], &items[(place - 1) / 2 * size], size);
    }
    return &items[place * size];
}

// Drops the first item, which leaves `count`.
GEST_INLINE void gest_heap_drop_first(void *heap, size_t count, size_t size,
                                      gest_comes_before *comes_before) {
    unsigned char *items = heap;
    const unsigned char *last = &items[count * size];
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && comes_before(&items[(child + 1) * size], &items[child * size]);
        if (!comes_before(&items[child * size], last)) {
            break;
        }
        memcpy(&items[place * size], &items[child * size], size);
        place = child;
    }
    memmove(&items[place * size], last, size);
}

#endif
