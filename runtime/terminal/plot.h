// Plots the first few columns of a table against column 0, its time, in fixed memory.
#ifndef GEST_TERMINAL_PLOT_H
#define GEST_TERMINAL_PLOT_H

#include "gest/internal/base/cell.h"
#include "terminal/terminal.h"

#include <stddef.h>

typedef struct gest_plot gest_plot;

// There are two columns or more, and their names outlive the plot. Returns NULL when out of memory.
gest_plot *gest_plot_create(const char *const *names, size_t column_count);
void gest_plot_free(gest_plot *plot);

// A row without a finite time is ignored, and one that goes back in time is drawn at the latest time.
void gest_plot_add_row(gest_plot *plot, const gest_cell *row);

// Prints a blank line and the plot, or nothing if no time has passed or there is no value to draw.
void gest_plot_print(const gest_plot *plot, const gest_terminal *terminal);

#endif
