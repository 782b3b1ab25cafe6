// Clocks give the times of `at`, `every` and `observe`. Their ticks are the times that a person would
// write: the third tick of a period of 0.1 is 0.3, because it is computed as 3 / 10.
#ifndef GEST_CLOCK_H
#define GEST_CLOCK_H

#include "gest/internal/base/base.h"

typedef struct {
    double next;   // infinite once a single time has passed
    double period; // as given; 0 for a single time
    double from;   // as given
    // Tick k falls at (origin + k * stride) / scale, all whole numbers where that can be arranged.
    double origin;
    double stride;
    double scale;
    double tick;   // the number of the next tick
    double passed; // the last instant at which it was due
    bool is_set;
    bool is_due; // tells the transitions which of them to make
} gest_clock;

GEST_INLINE double gest_clock_time(const gest_clock *clock, double tick) {
    return (clock->origin + tick * clock->stride) / clock->scale;
}

// Makes a clock whose tick 0 falls at `from`, and whose next tick is `first_tick`.
gest_clock gest_clock_periodic(double period, double from, double first_tick);

// Drops the ticks that lie before `time` by more than rounding.
void gest_clock_catch_up(gest_clock *clock, double time);

// Drops the ticks up to `time`, and those within rounding of it.
void gest_clock_pass(gest_clock *clock, double time);

#endif
