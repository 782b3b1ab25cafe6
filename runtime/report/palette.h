// The colours of the charts.
#ifndef GEST_REPORT_PALETTE_H
#define GEST_REPORT_PALETTE_H

#include <stddef.h>

typedef struct {
    char text[sizeof "#rrggbb"];
} gest_colour;

// For things that have no order. The colours repeat after a dozen.
gest_colour gest_colour_distinct(size_t index);

// For one of `count` things that have an order.
gest_colour gest_colour_ordered(size_t index, size_t count);

// A light version, to lie behind text.
gest_colour gest_colour_tint(size_t index);

gest_colour gest_colour_ink(void);

#endif
