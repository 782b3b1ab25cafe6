// The range and the ticks of one side of a chart.
#ifndef GEST_REPORT_AXIS_H
#define GEST_REPORT_AXIS_H

#include "report/domain.h"

#include <stddef.h>

enum { GEST_AXIS_TICKS = 16 };

typedef enum { GEST_AXIS_LINEAR, GEST_AXIS_LOGARITHMIC, GEST_AXIS_NAMED } gest_axis_kind;

typedef struct {
    double value;
    gest_label label;
} gest_axis_tick;

typedef struct {
    const char *name; // may be empty
    double low;
    double high; // above low
    gest_axis_kind kind;
    size_t tick_count;
    gest_axis_tick ticks[GEST_AXIS_TICKS];
} gest_axis;

typedef struct {
    size_t tick_limit; // from 3 to GEST_AXIS_TICKS
    double margin;     // beyond the values at each end, as a share of their range
    bool is_whole;     // ticks fall only on whole numbers
} gest_axis_style;

gest_axis gest_axis_linear(const char *name, gest_extent extent, gest_axis_style style);

// The values are positive and span a decade or more.
gest_axis gest_axis_logarithmic(const char *name, gest_extent extent, gest_axis_style style);

// A place for each member of an enumeration.
gest_axis gest_axis_named(const char *name, const gest_domain *domain);

// 0 at the low end and 1 at the high end.
double gest_axis_fraction(const gest_axis *axis, double value);

// Whether rounding its values for reading would visibly move them.
bool gest_axis_is_narrow(const gest_axis *axis);

// In characters.
int gest_axis_label_width(const gest_axis *axis);

#endif
