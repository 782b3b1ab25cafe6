#include "support/vector.h"

#include <string.h>

void *vector_reserve(void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity) {
        return items;
    }
    *capacity = count > 0 ? 2 * count : 2;
    void *moved = allocate(*capacity * item_size);
    return count > 0 ? memcpy(moved, items, count * item_size) : moved;
}
