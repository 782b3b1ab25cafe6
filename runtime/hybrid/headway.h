// Ends a run that gets nowhere: in a loop of statements, or in events between which next to no time passes.
#ifndef GEST_HEADWAY_H
#define GEST_HEADWAY_H

#include "gest/internal/hybrid/run.h"

// Fails a run whose events are so dense that it would never reach its end.
void gest_review_headway(gest_run *run);

#endif
