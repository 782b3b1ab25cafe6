// Arrays that grow, in the memory of a context. One starts as all zeros, and keeps its room when it shrinks.
#ifndef GEST_LIST_H
#define GEST_LIST_H

#include "gest/internal/base/context.h"

#define GEST_LIST(type)          \
    struct {                     \
        __typeof__(type) *items; \
        size_t count;            \
        size_t capacity;         \
    }

// The items that this adds have no values yet.
#define GEST_SET_COUNT(context, list, new_count)                                                     \
    do {                                                                                             \
        (list).count = (new_count);                                                                  \
        while ((list).capacity < (list).count) {                                                     \
            (list).items = gest_grow(context, (list).items, &(list).capacity, sizeof *(list).items); \
        }                                                                                            \
    } while (false)

// The item must not be read from the list itself.
#define GEST_APPEND(context, list, ...)                  \
    do {                                                 \
        GEST_SET_COUNT(context, list, (list).count + 1); \
        (list).items[(list).count - 1] = __VA_ARGS__;    \
    } while (false)

// With a pointer to each item. The list must not grow meanwhile.
#define GEST_EACH(item, list)                                \
    for (__typeof__ (*(list).items)(*(item)) = (list).items; \
         (list).count > 0 && (item) < (list).items + (list).count; (item)++)

#endif
