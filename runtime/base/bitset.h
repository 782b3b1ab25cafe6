// A set of small numbers that finds its next member in logarithmic time: a tree of words, in which a bit
// says whether the word below it has any bit set.
#ifndef GEST_BITSET_H
#define GEST_BITSET_H

#include "gest/internal/base/context.h"

enum { GEST_BITSET_LEVELS = 6 };

typedef struct gest_bitset {
    size_t count;
    size_t level_count;
    uint64_t *levels[GEST_BITSET_LEVELS]; // the members first
} gest_bitset;

void gest_bitset_create(gest_context *context, gest_bitset *set, size_t count);

void gest_bitset_add(gest_bitset *set, size_t number);
void gest_bitset_fill(gest_bitset *set);
void gest_bitset_remove(gest_bitset *set, size_t number);
// The least member from `from` on, or the set's count.
size_t gest_bitset_next(const gest_bitset *set, size_t from);

#endif
