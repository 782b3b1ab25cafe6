// While the solution slides, the solver, the guards and the signals are given routines that mix the sides, in
// the place of the model's own. So a model pays nothing for sliding while it does not.
#ifndef GEST_MOTION_H
#define GEST_MOTION_H

#include "sliding/slider.h"

void gest_start_sliding(gest_slider *slider);
void gest_stop_sliding(gest_run *run);

#endif
