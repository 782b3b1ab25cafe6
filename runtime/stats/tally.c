#include "gest/internal/stats/tally.h"

#include "gest/internal/arithmetic/arithmetic.h"

#include <string.h>

void gest_tallies_create(gest_tallies *tallies, gest_context *context, const gest_facilities *families) {
    tallies->items = gest_allocate(context, gest_facility_count(families), sizeof *tallies->items);
    for (size_t family = 0; family < families->count; family++) {
        for (size_t element = 0; element < families->items[family].count; element++) {
            gest_tally *tally = &tallies->items[tallies->count++];
            tally->sketch =
                families->items[family].is_ordered ? gest_allocate(context, 1, sizeof *tally->sketch) : NULL;
        }
    }
}

static void clear_sketch(gest_sketch *sketch) {
    for (size_t page = 0; sketch != NULL && page < GEST_SKETCH_PAGES; page++) {
        if (sketch->pages[page] != NULL) {
            gest_free(sketch->pages[page]);
            sketch->pages[page] = NULL;
        }
    }
}

void gest_tallies_reset(gest_tallies *tallies) {
    for (size_t index = 0; index < tallies->count; index++) {
        gest_tally *tally = &tallies->items[index];
        clear_sketch(tally->sketch);
        *tally = (gest_tally){.least = INFINITY, .greatest = -INFINITY, .sketch = tally->sketch};
    }
}

void gest_fail_record(gest_context *context, double value, gest_site_id site) {
    if (isnan(value)) {
        gest_fail_nan(context, "value", site);
    }
    gest_fail(context, site,
              "'%s' is given %g at time " GEST_TIME_FORMAT ", but a tally takes finite numbers",
              gest_subject(context, site), value, gest_now(context));
}

void gest_sketch_add(gest_context *context, gest_tally *tally, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    // Flipped so that the bits rise with the value.
    bits = value < 0 ? ~bits : bits | (uint64_t)1 << 63;
    gest_bucket **page = &tally->sketch->pages[bits >> 52];
    if (*page == NULL) {
        *page = gest_allocate(context, GEST_SKETCH_BUCKETS, sizeof **page);
    }
    gest_bucket *bucket = &(*page)[(bits >> 45) % GEST_SKETCH_BUCKETS];
    bucket->count++;
    bucket->sum += value;
}

double gest_tally_sum(const gest_tally *tally) {
    return tally->origin * (double)tally->count + tally->sum;
}

double gest_tally_mean(const gest_tally *tally) {
    return tally->count > 0 ? tally->origin + tally->sum / (double)tally->count : NAN;
}

double gest_tally_stddev(const gest_tally *tally) {
    const double count = (double)tally->count;
    return count > 1 ? sqrt(gest_larger(0, tally->squares - tally->sum * tally->sum / count) / (count - 1))
                     : NAN;
}

double gest_tally_minimum(const gest_tally *tally) {
    return tally->count > 0 ? tally->least : NAN;
}

double gest_tally_maximum(const gest_tally *tally) {
    return tally->count > 0 ? tally->greatest : NAN;
}

// A sum rounds, and may overflow; the mean must still lie among the values.
static double bucket_mean(const gest_tally *tally, const gest_bucket *bucket) {
    return gest_lesser(gest_larger(bucket->sum / (double)bucket->count, tally->least), tally->greatest);
}

double gest_tally_quantile(gest_context *context, const gest_tally *tally, double probability,
                           gest_site_id site) {
    gest_require(context, probability >= 0 && probability <= 1, "a probability from 0 to 1", probability,
                 site);
    int64_t rank = (int64_t)ceil(probability * (double)tally->count * (1 - 2 * DBL_EPSILON));
    if (rank <= 1 || rank >= tally->count) {
        return rank <= 1 ? gest_tally_minimum(tally) : tally->greatest;
    }
    for (size_t page = 0; page < GEST_SKETCH_PAGES; page++) {
        const gest_bucket *buckets = tally->sketch->pages[page];
        for (size_t bucket = 0; buckets != NULL && bucket < GEST_SKETCH_BUCKETS; bucket++) {
            rank -= buckets[bucket].count;
            if (rank <= 0) {
                return bucket_mean(tally, &buckets[bucket]);
            }
        }
    }
    return tally->greatest;
}
