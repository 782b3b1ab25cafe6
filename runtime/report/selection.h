// Chooses what to show when there are too many runs or columns to show them all.
#ifndef GEST_REPORT_SELECTION_H
#define GEST_REPORT_SELECTION_H

#include "io/tables.h"

#include <stdint.h>

// `count` of `total` things, evenly spread, with the first and the last among them.
typedef struct {
    uint64_t total;
    size_t count;
} gest_spread;

#define GEST_UNCHOSEN SIZE_MAX

gest_spread gest_spread_of(uint64_t total, size_t limit);

// The thing in a slot, and the slot of a thing or GEST_UNCHOSEN.
uint64_t gest_spread_index(gest_spread spread, size_t slot);
size_t gest_spread_slot(gest_spread spread, uint64_t index);

// What each of `claimants` gets of a budget, kept between two bounds.
size_t gest_share(size_t budget, size_t claimants, size_t least, size_t most);

typedef struct {
    size_t column;
    size_t array_start; // the first column of the same variable
    size_t array_size;  // 1 for a scalar
} gest_chosen_column;

// Chooses at most `limit` columns from `first` on, in order, and returns how many. Every variable gets one
// before any array gets a second, and no array gets more than `element_limit`.
size_t gest_choose_columns(const gest_heading *heading, size_t first, size_t element_limit, size_t limit,
                           gest_chosen_column *chosen);

#endif
