// A table of results as a person sees it on a terminal: aligned, cut to fit with notes on what is missing,
// and perhaps plotted. Memory is fixed at opening, whatever the number of rows. Nothing is printed before
// closing, and a failed write is left for the caller to find with ferror.
#ifndef GEST_TERMINAL_SCREEN_H
#define GEST_TERMINAL_SCREEN_H

#include "gest/internal/base/cell.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct gest_screen gest_screen;

// The names outlive the screen. With `plot`, column 0 is time and never decreases. Returns NULL when out of
// memory.
gest_screen *gest_screen_open(FILE *stream, const char *const *names, size_t column_count, bool plot);

// `row` has a cell for every column. The cells' names need last only for the call.
void gest_screen_add_row(gest_screen *screen, const gest_cell *row);

// Prints everything and frees the screen, which may be NULL. The stream stays open.
void gest_screen_close(gest_screen *screen);

#endif
