// Sets up a run's random streams.
#ifndef GEST_STREAMS_H
#define GEST_STREAMS_H

#include "gest/internal/random/random.h"

void gest_streams_create(gest_run *run);

// Each stream is fixed by the run's seed and replication, its place in the model, and its component.
void gest_streams_seed(gest_run *run);
// Gives a run that is under way other numbers from now on.
void gest_streams_reseed(gest_run *run, uint64_t seed);

#endif
