// The first and last rows of a table of any length, in fixed memory.
#ifndef GEST_IO_EXCERPT_H
#define GEST_IO_EXCERPT_H

#include "gest/internal/base/cell.h"
#include "io/label.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t column_count;
    size_t row_limit;   // half for the first rows and half for the last
    uint64_t row_count; // all that were added
    size_t next_slot;
    gest_cell *cells;
    char (*names)[GEST_LABEL_SIZE]; // a copy for each cell
} gest_excerpt;

// Keeps the first `column_count` cells of each row. `row_limit` is even and positive. Returns false when out
// of memory; the excerpt must be freed either way.
bool gest_excerpt_init(gest_excerpt *excerpt, size_t column_count, size_t row_limit);
void gest_excerpt_free(gest_excerpt *excerpt);

void gest_excerpt_add_row(gest_excerpt *excerpt, const gest_cell *row);

size_t gest_excerpt_kept_count(const gest_excerpt *excerpt);

// The kept rows, in the order they were added.
const gest_cell *gest_excerpt_row(const gest_excerpt *excerpt, size_t index);

#endif
