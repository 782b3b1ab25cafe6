#include "gest/internal/random/random.h"

#include "random/ziggurat.h"

#include <string.h>

void gest_random_create(gest_random *random, gest_context *context, const gest_stream_place *places,
                        size_t place_count) {
    random->context = context;
    random->places = places;
    random->place_count = place_count;
    for (size_t place = 0; place < place_count; place++) {
        random->stream_count += places[place].count;
    }
    random->streams = gest_allocate(context, random->stream_count, sizeof *random->streams);
    if (random->stream_count > 0) {
        gest_build_ziggurats(&random->ziggurats);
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

static void fill_streams(gest_random *random, uint64_t of_run) {
    gest_stream *stream = random->streams;
    for (size_t place = 0; place < random->place_count; place++) {
        const uint64_t of_place = combine(of_run, random->places[place].key);
        for (size_t element = 0; element < random->places[place].count; element++, stream++) {
            uint64_t state = combine(combine(of_place, element), 0);
            for (size_t word = 0; word < 4; word++) {
                stream->words[word] = split_mix(&state);
            }
        }
    }
}

void gest_random_seed(gest_random *random, uint64_t seed, uint64_t replication) {
    random->seed = seed;
    fill_streams(random, combine(seed, replication));
}

// The time goes in too, so that going back to an earlier seed does not repeat its numbers.
void gest_random_reseed(gest_random *random, uint64_t seed, uint64_t replication) {
    uint64_t moment = 0;
    memcpy(&moment, random->context->time, sizeof moment);
    random->seed = seed;
    fill_streams(random, combine(combine(seed, replication), moment));
}
