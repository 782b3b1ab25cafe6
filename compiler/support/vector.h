// Growing arrays in the arena. A zeroed vector is empty. Copies share their items, so only one may grow.
#ifndef VECTOR_H
#define VECTOR_H

#include "support/arena.h"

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

// Declares `item` as a copy of each item in turn. The vector is evaluated once. The two outer loops turn
// once, and are there only to declare variables.
#define EACH(item, vector)                                                                           \
    for (__typeof__(vector) item##_all = (vector), *item##_of = &item##_all; item##_of != NULL;      \
         item##_of = NULL)                                                                           \
        for (size_t item##_place = 0; item##_of != NULL; item##_of = NULL)                           \
            for (__typeof__ (*item##_all.items)(item);                                               \
                 item##_place < item##_all.count && ((item) = item##_all.items[item##_place], true); \
                 item##_place++)

#define PUSH_ALL(vector, more)      \
    do {                            \
        EACH (appended, more) {     \
            PUSH(vector, appended); \
        }                           \
    } while (0)

#define LAST(vector) ((vector).items[(vector).count - 1])
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
