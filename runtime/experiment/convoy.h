// Makes a stretch of runs in lanes. A lane whose run is over takes the next, and the results are put back
// in order at the end.
#ifndef GEST_CONVOY_H
#define GEST_CONVOY_H

#include "experiment/worker.h"

typedef struct gest_convoy gest_convoy;

// NULL if this session's runs go in lanes, and otherwise why not.
const char *gest_why_no_lanes(const gest_session *session);

// Returns NULL when memory runs out. No stretch may be longer than `most_runs`.
gest_convoy *gest_convoy_create(gest_session *session, size_t most_runs);
void gest_convoy_destroy(gest_convoy *convoy);

// Adds what the runs give to a parcel. Returns false if it was stopped.
bool gest_convoy_run(gest_convoy *convoy, uint64_t first, uint64_t end, gest_parcel *parcel);

#endif
