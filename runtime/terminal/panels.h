// Decides which series of a plot share a panel, and each panel's vertical axis.
#ifndef GEST_TERMINAL_PANELS_H
#define GEST_TERMINAL_PANELS_H

#include "terminal/terminal.h"
#include "terminal/value_axis.h"

typedef struct {
    int series[GEST_SERIES_LIMIT]; // indices of traces
    int series_count;
    gest_value_axis axis;
} gest_panel;

// Returns how many panels there are. A trace without points is in none. Only colour tells apart the series
// of one panel, so without it each has its own.
int gest_panels_arrange(const gest_trace *traces, int trace_count, bool colour,
                        gest_panel panels[GEST_SERIES_LIMIT]);

#endif
