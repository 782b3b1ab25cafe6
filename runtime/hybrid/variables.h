// A run's parameters and states: their memory, their initial values, and changes to them from outside.
#ifndef GEST_VARIABLES_H
#define GEST_VARIABLES_H

#include "gest/internal/hybrid/run.h"

void gest_variables_create(gest_run *run);
// From the settings, or else the defaults.
void gest_initialise_variables(gest_run *run);

#endif
