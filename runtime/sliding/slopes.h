// The Jacobian of the mixed rates, for the stiff methods.
#ifndef GEST_SLOPES_H
#define GEST_SLOPES_H

#include "sliding/slider.h"

void gest_sliding_jacobian(void *user, double time, const double *state, gest_jacobian *jacobian);

#endif
