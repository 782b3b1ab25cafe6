// Each side has its own guards to watch, since a limit may be reached on one side only. So every pass after
// the base has a *twin* of each guard that steers.
#ifndef GEST_PASSES_H
#define GEST_PASSES_H

#include "sliding/slider.h"

// Takes the twins for the passes, and a guard for each margin.
void gest_lay_guards(gest_slider *slider);

// How far the numbers of a pass's guards are above the model's own.
static inline size_t gest_shift_of(const gest_slider *slider, size_t pass) {
    return pass > 0 ? slider->first_twins.items[pass - 1] : 0;
}

// Between these two, generated code reads the branches of a pass.
void gest_enter_pass(gest_slider *slider, size_t pass);
void gest_leave_pass(gest_slider *slider);

// Scratch probes, of which none is wanted, for as many as the given ones.
gest_probes gest_spare_probes(gest_slider *slider, const gest_probes *probes, size_t count);

#endif
