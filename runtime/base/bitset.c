#include "base/bitset.h"

#include <string.h>

enum { WORD_BITS = 64 };

static uint64_t bit_of(size_t number) {
    return (uint64_t)1 << number % WORD_BITS;
}

// Each level has room for one bit more, so that a search may start just past its end.
void gest_bitset_create(gest_context *context, gest_bitset *set, size_t count) {
    set->count = count;
    do {
        count = count / WORD_BITS + 1;
        set->levels[set->level_count++] = gest_allocate(context, count, sizeof(uint64_t));
    } while (count > 1);
}

void gest_bitset_add(gest_bitset *set, size_t number) {
    for (size_t level = 0; level < set->level_count; level++, number /= WORD_BITS) {
        set->levels[level][number / WORD_BITS] |= bit_of(number);
    }
}

void gest_bitset_fill(gest_bitset *set) {
    size_t count = set->count;
    for (size_t level = 0; level < set->level_count; level++) {
        memset(set->levels[level], 0xFF, count / WORD_BITS * sizeof(uint64_t));
        set->levels[level][count / WORD_BITS] = bit_of(count) - 1;
        count = (count + WORD_BITS - 1) / WORD_BITS;
    }
}

void gest_bitset_remove(gest_bitset *set, size_t number) {
    for (size_t level = 0; level < set->level_count; level++, number /= WORD_BITS) {
        if ((set->levels[level][number / WORD_BITS] &= ~bit_of(number)) != 0) {
            return;
        }
    }
}

size_t gest_bitset_next(const gest_bitset *set, size_t from) {
    for (size_t level = 0; level < set->level_count; level++, from = from / WORD_BITS + 1) {
        const uint64_t later = set->levels[level][from / WORD_BITS] & ~(bit_of(from) - 1);
        if (later != 0) {
            size_t found = from / WORD_BITS * WORD_BITS + (size_t)__builtin_ctzll(later);
            while (level-- > 0) {
                found = found * WORD_BITS + (size_t)__builtin_ctzll(set->levels[level][found]);
            }
            return found;
        }
    }
    return set->count;
}
