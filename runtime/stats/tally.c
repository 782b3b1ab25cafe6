#include "stats/tally.h"

#include "gest/internal/random/random.h"
#include "hybrid/failure.h"

#include <stdlib.h>
#include <string.h>

void gest_tallies_create(gest_run *run) {
    const gest_facilities *families = &run->model->tallies;
    run->tallies = gest_allocate(run, gest_facility_count(families), sizeof *run->tallies);
    for (size_t family = 0; family < families->count; family++) {
        for (size_t element = 0; element < families->items[family].count; element++) {
            gest_tally *tally = &run->tallies[run->tally_count++];
            tally->sketch =
                families->items[family].is_ordered ? gest_allocate(run, 1, sizeof *tally->sketch) : NULL;
        }
    }
}

static void clear_sketch(struct gest_sketch *sketch) {
    for (size_t page = 0; sketch != NULL && page < GEST_SKETCH_PAGES; page++) {
        if (sketch->pages[page] != NULL) {
            free(sketch->pages[page]);
            sketch->pages[page] = NULL;
        }
    }
}

void gest_tallies_destroy(gest_run *run) {
    for (size_t index = 0; index < run->tally_count; index++) {
        clear_sketch(run->tallies[index].sketch);
        free(run->tallies[index].sketch);
    }
    free(run->tallies);
}

void gest_tallies_reset(gest_run *run) {
    for (size_t index = 0; index < run->tally_count; index++) {
        gest_tally *tally = &run->tallies[index];
        clear_sketch(tally->sketch);
        *tally = (gest_tally){.least = INFINITY, .greatest = -INFINITY, .sketch = tally->sketch};
    }
}

void gest_fail_record(gest_run *run, double value, gest_site_id site) {
    if (isnan(value)) {
        gest_fail(run, site, "the value in '%s' is not a number at time " GEST_TIME_FORMAT,
                  gest_subject(run, site), run->time);
    }
    gest_fail(run, site, "'%s' is given %g at time " GEST_TIME_FORMAT ", but a tally takes finite numbers",
              gest_subject(run, site), value, run->time);
}

void gest_sketch_add(gest_run *run, gest_tally *tally, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    // Flipped so that the bits rise with the value.
    bits = value < 0 ? ~bits : bits | (uint64_t)1 << 63;
    gest_bucket **page = &tally->sketch->pages[bits >> 52];
    if (*page == NULL) {
        *page = gest_allocate(run, GEST_SKETCH_BUCKETS, sizeof **page);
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
    return count > 1 ? sqrt(gest_greater(0, tally->squares - tally->sum * tally->sum / count) / (count - 1))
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
    return gest_lesser(gest_greater(bucket->sum / (double)bucket->count, tally->least), tally->greatest);
}

double gest_tally_quantile(gest_run *run, const gest_tally *tally, double probability, gest_site_id site) {
    gest_require(run, probability >= 0 && probability <= 1, "a probability from 0 to 1", probability, site);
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
