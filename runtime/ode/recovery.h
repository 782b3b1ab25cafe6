// What follows a rejected step.
#ifndef GEST_RECOVERY_H
#define GEST_RECOVERY_H

#include "gest/internal/hybrid/run.h"

// Takes the step back and shortens the next attempt, or fails the run if no step can succeed.
// Returns true if it took a step of its own instead.
bool gest_recover(gest_run *run);

#endif
