// The horizontal axis that all the panels of a plot share.
#ifndef GEST_TERMINAL_TIME_AXIS_H
#define GEST_TERMINAL_TIME_AXIS_H

#include "terminal/terminal.h"

typedef struct {
    double start;
    double end;       // far enough from the start that the range is not flat
    int margin;       // characters to the left of the vertical axis
    int column_count; // characters to its right, at most GEST_CANVAS_COLUMNS
} gest_time_axis;

int gest_time_axis_dot(const gest_time_axis *axis, double time);

// Prints the line with its ticks, their labels, and the name.
void gest_time_axis_print(const gest_time_axis *axis, const char *name, const gest_terminal *terminal);

#endif
