#include "random/streams.h"

#include "hybrid/failure.h"
#include "random/ziggurat.h"

#include <string.h>

void gest_streams_create(gest_run *run) {
    for (size_t place = 0; place < run->model->stream_place_count; place++) {
        run->stream_count += run->model->stream_places[place].count;
    }
    run->streams = gest_allocate(run, run->stream_count, sizeof *run->streams);
    if (run->stream_count > 0) {
        gest_build_ziggurats(&run->ziggurats);
    }
}

// SplitMix64 (Steele, Lea and Flood, 2014), which xoshiro's authors advise for seeding it.
static uint64_t split_mix(uint64_t *state) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

static uint64_t combine(uint64_t hash, uint64_t more) {
    return split_mix(&hash) ^ more;
}

static void fill_streams(gest_run *run, uint64_t of_run) {
    gest_stream *stream = run->streams;
    for (size_t place = 0; place < run->model->stream_place_count; place++) {
        const uint64_t of_place = combine(of_run, run->model->stream_places[place].key);
        for (size_t element = 0; element < run->model->stream_places[place].count; element++, stream++) {
            uint64_t state = combine(combine(of_place, element), 0);
            for (size_t word = 0; word < 4; word++) {
                stream->words[word] = split_mix(&state);
            }
        }
    }
}

void gest_streams_seed(gest_run *run) {
    run->stream_seed = run->seed;
    fill_streams(run, combine(run->seed, run->replication));
}

// The time goes in too, so that going back to an earlier seed does not repeat its numbers.
void gest_streams_reseed(gest_run *run, uint64_t seed) {
    uint64_t moment = 0;
    memcpy(&moment, &run->time, sizeof moment);
    run->stream_seed = seed;
    fill_streams(run, combine(combine(seed, run->replication), moment));
}
