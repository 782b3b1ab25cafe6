// A result such as `log10(cells)` reads the digits of a state that has sunk too far to have any.
#ifndef GEST_REMNANTS_H
#define GEST_REMNANTS_H

#include "gest/internal/hybrid/run.h"

// Each warns, once in a run, if what it reads would change visibly with the errors of the lost states.
void gest_check_readout(gest_run *run, const gest_readout *readout);
void gest_check_statistics(gest_run *run);

#endif
