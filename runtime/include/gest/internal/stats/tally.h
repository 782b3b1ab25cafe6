// Tallies take constant memory. For quantiles, values are counted in buckets that share a double's sign,
// exponent and first seven bits, so a quantile is within 1/128 of a value that was recorded at its rank.
#ifndef GEST_TALLY_H
#define GEST_TALLY_H

#include "gest/internal/base/context.h"
#include "gest/internal/base/facility.h"

enum { GEST_SKETCH_PAGES = 4096, GEST_SKETCH_BUCKETS = 128 };

typedef struct {
    int64_t count;
    double sum;
} gest_bucket;

// A page for each sign and exponent that has occurred, from the most negative up.
typedef struct {
    gest_bucket *pages[GEST_SKETCH_PAGES];
} gest_sketch;

typedef struct {
    int64_t count;
    // Sums are of the differences from the first value, which keeps the variance accurate.
    double origin;
    double sum;
    double squares;
    double least;
    double greatest;
    gest_sketch *sketch; // NULL unless a quantile is asked for
} gest_tally;

typedef struct {
    gest_tally *items;
    size_t count;
} gest_tallies;

void gest_tallies_create(gest_tallies *tallies, gest_context *context, const gest_facilities *families);
void gest_tallies_reset(gest_tallies *tallies);

GEST_INLINE gest_tally *gest_tally_at(const gest_tallies *tallies, int64_t tally) {
    return &tallies->items[tally];
}

void gest_sketch_add(gest_context *context, gest_tally *tally, double value);
GEST_COLD _Noreturn void gest_fail_record(gest_context *context, double value, gest_site_id site);

GEST_INLINE void gest_record(gest_context *context, gest_tally *tally, double value, gest_site_id site) {
    if (GEST_UNLIKELY(!(fabs(value) <= DBL_MAX))) {
        gest_fail_record(context, value, site);
    }
    if (GEST_UNLIKELY(tally->count++ == 0)) {
        tally->origin = value;
    }
    const double difference = value - tally->origin;
    tally->sum += difference;
    tally->squares += difference * difference;
    tally->least = gest_lesser(tally->least, value);
    tally->greatest = gest_larger(tally->greatest, value);
    if (tally->sketch != NULL) {
        gest_sketch_add(context, tally, value);
    }
}

GEST_INLINE int64_t gest_tally_count(const gest_tally *tally) {
    return tally->count;
}

// Each is NaN while the tally has too few values.
double gest_tally_sum(const gest_tally *tally);
double gest_tally_mean(const gest_tally *tally);
double gest_tally_stddev(const gest_tally *tally);
double gest_tally_minimum(const gest_tally *tally);
double gest_tally_maximum(const gest_tally *tally);
double gest_tally_quantile(gest_context *context, const gest_tally *tally, double probability,
                           gest_site_id site);

#endif
