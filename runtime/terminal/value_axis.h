// The vertical axis of a panel. Every tick falls exactly on a row of text, so a label is true of the dots
// beside it. Rows and dots are counted from the bottom.
#ifndef GEST_TERMINAL_VALUE_AXIS_H
#define GEST_TERMINAL_VALUE_AXIS_H

#include "io/ticks.h"
#include "io/trace.h"

typedef enum { GEST_VALUES_FLAT, GEST_VALUES_NUMBERS, GEST_VALUES_NAMES } gest_value_axis_kind;

typedef struct {
    gest_value_axis_kind kind;
    int row_count;
    int rows_per_tick;
    double constant;         // flat
    gest_tick_step step;     // numbers
    double row_height;       // numbers
    int64_t bottom_row;      // numbers: in rows above zero
    const gest_trace *named; // names
} gest_value_axis;

// Covers `low` to `high` in at most `row_limit` rows, which is 5 or more. `whole` keeps ticks to integers.
gest_value_axis gest_value_axis_for_numbers(double low, double high, bool whole, int row_limit);

// Spaces the trace's levels evenly. The trace outlives the axis.
gest_value_axis gest_value_axis_for_names(const gest_trace *trace);

int gest_value_axis_dot(const gest_value_axis *axis, double value);

// Empty for a row without a tick. Only names are cut to `width_limit`.
gest_label gest_value_axis_label(const gest_value_axis *axis, int row, int width_limit);

#endif
