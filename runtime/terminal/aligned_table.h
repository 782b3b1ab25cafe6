// Prints a table for people: numbers lined up on the point, text to the left, and a note for whatever is left
// out.
#ifndef GEST_TERMINAL_ALIGNED_TABLE_H
#define GEST_TERMINAL_ALIGNED_TABLE_H

#include "io/excerpt.h"
#include "terminal/terminal.h"

typedef struct {
    const char *const *names; // NULL for no heading
    size_t column_count;      // of the whole table; the excerpt may hold fewer
    const gest_excerpt *rows;
    const char *row_noun; // what a note calls one row
} gest_aligned_table;

// The most columns that any table could show on this terminal.
size_t gest_aligned_table_column_limit(const gest_terminal *terminal);

bool gest_aligned_table_fits(const gest_aligned_table *table, const gest_terminal *terminal);

void gest_aligned_table_print(const gest_aligned_table *table, const gest_terminal *terminal);

#endif
