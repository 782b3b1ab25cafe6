// Growing arrays in the arena. A zeroed vector is empty. Copies share their items, so only one may grow.
#ifndef VECTOR_H
#define VECTOR_H

#include "support/arena.h"

#include <stdbool.h>

#define VECTOR(Type)     \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

// Returns the items, moved if that is needed to make room for one more.
void *vector_reserve(void *items, size_t count, size_t *capacity, size_t item_size);

// The item is evaluated first, so it may itself add to the vector.
#define PUSH(vector, ...)                                                                                   \
    do {                                                                                                    \
        __typeof__(*(vector).items) pushed = __VA_ARGS__;                                                   \
        (vector).items = vector_reserve((vector).items, (vector).count, &(vector).capacity, sizeof pushed); \
        (vector).items[(vector).count++] = pushed;                                                          \
    } while (0)

// Declares `item` as a copy of each item in turn. The vector is evaluated once, by the outer loop, which
// turns once.
#define EACH(item, vector)                                                                      \
    for (__typeof__(vector) item##_all = (vector), *item##_of = &item##_all; item##_of != NULL; \
         item##_of = NULL)                                                                      \
        for (__typeof__(*item##_all.items) *item##_at = item##_all.items, item;                 \
             item##_all.count > 0 && ((item) = *item##_at, true); item##_all.count--, item##_at++)

#define LAST(vector) ((vector).items[(vector).count - 1])
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
