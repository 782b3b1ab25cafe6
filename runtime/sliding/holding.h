// The held terms as series: those on each side, mixed by the shares. So a narrow feature of a term shows,
// though no rate reads it.
#ifndef GEST_HOLDING_H
#define GEST_HOLDING_H

#include "sliding/slider.h"

// After gest_expand_mix, over the same window.
void gest_expand_held(gest_slider *slider, const gest_probes *probes);

#endif
