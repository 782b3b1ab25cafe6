// Tallies take constant memory. For quantiles, values are counted in buckets that share a double's sign,
// exponent and first seven bits, so a quantile is within 1/128 of a value that was recorded at its rank.
#ifndef GEST_TALLY_H
#define GEST_TALLY_H

#include "gest/internal/discrete/processes.h"

enum { GEST_SKETCH_PAGES = 4096, GEST_SKETCH_BUCKETS = 128 };

typedef struct {
    int64_t count;
    double sum;
} gest_bucket;

// A page for each sign and exponent that has occurred, from the most negative up.
struct gest_sketch {
    gest_bucket *pages[GEST_SKETCH_PAGES];
};

void gest_tallies_create(gest_run *run);
void gest_tallies_destroy(gest_run *run);
void gest_tallies_reset(gest_run *run);

#endif
