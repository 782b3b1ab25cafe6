// A set of small numbers that finds its next member in logarithmic time: a tree of words, in which a bit
// says whether the word below it has any bit set.
#ifndef GEST_DISCRETE_MARKS_H
#define GEST_DISCRETE_MARKS_H

#include "gest/internal/hybrid/run.h"

enum { GEST_MARK_LEVELS = 6 };

typedef struct gest_marks {
    size_t count;
    size_t level_count;
    uint64_t *levels[GEST_MARK_LEVELS]; // the members first
} gest_marks;

void gest_marks_create(gest_run *run, gest_marks *marks, size_t count);
void gest_marks_destroy(gest_marks *marks);

void gest_mark(gest_marks *marks, size_t number);
void gest_mark_all(gest_marks *marks);
void gest_unmark(gest_marks *marks, size_t number);
// The least member from `from` on, or the set's count.
size_t gest_next_mark(const gest_marks *marks, size_t from);

#endif
