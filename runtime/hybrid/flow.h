// The passing of time between two instants.
#ifndef GEST_FLOW_H
#define GEST_FLOW_H

#include "gest/internal/hybrid/run.h"

// Moves the run on to `limit`, where an instant is planned, or to the first event before it, and opens that
// instant. Returns false if it came to `target` first, was interrupted, or yielded.
bool gest_flow(gest_run *run, double limit, double target);

#endif
