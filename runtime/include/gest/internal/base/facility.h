// How a model describes its queues, its resources and its tallies.
#ifndef GEST_FACILITY_H
#define GEST_FACILITY_H

#include "gest/internal/base/base.h"

// One of them, or an array.
typedef struct {
    const char *name;
    size_t count;
    size_t item_size;
    bool is_ordered; // a queue with a key, or a tally with quantiles
} gest_facility;

typedef struct {
    const gest_facility *items;
    size_t count;
} gest_facilities;

static inline size_t gest_facility_count(const gest_facilities *facilities) {
    size_t count = 0;
    for (size_t index = 0; index < facilities->count; index++) {
        count += facilities->items[index].count;
    }
    return count;
}

#endif
