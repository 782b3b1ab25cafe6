// Tells many events from endless ones. The test is whether rounding still lets them be told apart, so it
// needs no threshold in the model's units.
#ifndef GEST_CADENCE_H
#define GEST_CADENCE_H

#include "gest/internal/hybrid/run.h"

// Rounding can feed a lossy ball just enough to keep it going, so blurred gaps are counted too.
enum { GEST_MOST_BLURRED = 2000 };

typedef enum {
    GEST_FINITE,
    GEST_ACCUMULATING, // the gaps shrink towards a point in time
    GEST_CHATTERING,   // the gaps are nothing but rounding
    GEST_RUNNING_AWAY, // the rate has grown so long and so far that the run cannot end
} gest_verdict;

// Notes an occurrence at the current instant.
gest_verdict gest_cadence_note(const gest_run *run, gest_cadence *cadence);

// All the gaps still to come, as a multiple of the latest.
double gest_cadence_remainder(const gest_cadence *cadence);

#endif
