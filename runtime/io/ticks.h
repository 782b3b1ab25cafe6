// Round numbers to mark an axis with: the multiples of a step of 1, 2 or 5 times a power of ten.
#ifndef GEST_IO_TICKS_H
#define GEST_IO_TICKS_H

#include "io/label.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int digit;
    int exponent;
} gest_tick_step;

// Whether a range is so narrow that it can only be rounding error. Such a range has no ticks.
bool gest_ticks_is_flat(double low, double high);

// A step finer than any axis over this range needs: a search goes on from it with gest_ticks_coarser.
gest_tick_step gest_ticks_finest(double low, double high);
gest_tick_step gest_ticks_coarser(gest_tick_step step);

// The double nearest to `multiple` steps.
double gest_ticks_value(gest_tick_step step, int64_t multiple);

// Labels of one step have equally many decimals, unless they need an exponent.
gest_label gest_ticks_label(gest_tick_step step, int64_t multiple);

#endif
