#include "discrete/marks.h"

#include "hybrid/failure.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_BITS = 64 };

static uint64_t bit_of(size_t number) {
    return (uint64_t)1 << number % WORD_BITS;
}

// Each level has room for one bit more, so that a search may start just past its end.
void gest_marks_create(gest_run *run, gest_marks *marks, size_t count) {
    marks->count = count;
    do {
        count = count / WORD_BITS + 1;
        marks->levels[marks->level_count++] = gest_allocate(run, count, sizeof(uint64_t));
    } while (count > 1);
}

void gest_marks_destroy(gest_marks *marks) {
    for (size_t level = 0; level < GEST_MARK_LEVELS; level++) {
        free(marks->levels[level]);
    }
}

void gest_mark(gest_marks *marks, size_t number) {
    for (size_t level = 0; level < marks->level_count; level++, number /= WORD_BITS) {
        marks->levels[level][number / WORD_BITS] |= bit_of(number);
    }
}

void gest_mark_all(gest_marks *marks) {
    size_t count = marks->count;
    for (size_t level = 0; level < marks->level_count; level++) {
        memset(marks->levels[level], 0xFF, count / WORD_BITS * sizeof(uint64_t));
        marks->levels[level][count / WORD_BITS] = bit_of(count) - 1;
        count = (count + WORD_BITS - 1) / WORD_BITS;
    }
}

void gest_unmark(gest_marks *marks, size_t number) {
    for (size_t level = 0; level < marks->level_count; level++, number /= WORD_BITS) {
        if ((marks->levels[level][number / WORD_BITS] &= ~bit_of(number)) != 0) {
            return;
        }
    }
}

size_t gest_next_mark(const gest_marks *marks, size_t from) {
    for (size_t level = 0; level < marks->level_count; level++, from = from / WORD_BITS + 1) {
        const uint64_t later = marks->levels[level][from / WORD_BITS] & ~(bit_of(from) - 1);
        if (later != 0) {
            size_t found = from / WORD_BITS * WORD_BITS + (size_t)__builtin_ctzll(later);
            while (level-- > 0) {
                found = found * WORD_BITS + (size_t)__builtin_ctzll(marks->levels[level][found]);
            }
            return found;
        }
    }
    return marks->count;
}
