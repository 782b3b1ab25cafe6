// Streams of random numbers, and draws from them. Exponential and normal variates come from ziggurats
// (Marsaglia and Tsang, 2000).
#ifndef GEST_RANDOM_H
#define GEST_RANDOM_H

#include "gest/internal/arithmetic/arithmetic.h"

#define BITS uint64_t
#define WIDE(name) gest_##name
#include "gest/internal/any_width/generator.h"
#undef BITS
#undef WIDE

// One place that draws, with a stream for each component.
typedef struct {
    uint64_t key;
    size_t count;
} gest_stream_place;

typedef struct {
    uint64_t words[4];
} gest_stream;

enum { GEST_ZIGGURAT_LAYERS = 256 };

// The right edges of the layers.
typedef struct {
    double exponential[GEST_ZIGGURAT_LAYERS + 1];
    double normal[GEST_ZIGGURAT_LAYERS + 1];
} gest_ziggurats;

typedef struct {
    gest_context *context;
    const gest_stream_place *places;
    size_t place_count;
    gest_stream *streams;
    size_t stream_count;
    uint64_t seed; // that the streams were last given
    gest_ziggurats ziggurats;
} gest_random;

void gest_random_create(gest_random *random, gest_context *context, const gest_stream_place *places,
                        size_t place_count);
// Each stream is fixed by the seed, the replication, its place in the model, and its component.
void gest_random_seed(gest_random *random, uint64_t seed, uint64_t replication);
// Gives streams that are in use other numbers from now on.
void gest_random_reseed(gest_random *random, uint64_t seed, uint64_t replication);

GEST_INLINE uint64_t gest_random_bits(gest_stream *stream) {
    const uint64_t bits = gest_xoshiro_output(stream->words[0], stream->words[3]);
    gest_xoshiro_advance(stream->words);
    return bits;
}

// From the top 53 bits: at least 0 and less than 1.
GEST_INLINE double gest_fraction_of(uint64_t bits) {
    return (double)(int64_t)(bits >> 11) * 0x1p-53;
}

GEST_INLINE double gest_unit_uniform(gest_stream *stream) {
    return gest_fraction_of(gest_random_bits(stream));
}

// For the one point in a hundred that falls beyond the next layer's edge.
GEST_COLD double gest_exponential_fringe(const gest_ziggurats *ziggurats, gest_stream *stream, size_t layer,
                                         double x);
double gest_unit_normal(const gest_ziggurats *ziggurats, gest_stream *stream);

GEST_INLINE double gest_unit_exponential(const gest_ziggurats *ziggurats, gest_stream *stream) {
    const uint64_t bits = gest_random_bits(stream);
    const size_t layer = bits % GEST_ZIGGURAT_LAYERS;
    const double x = gest_fraction_of(bits) * ziggurats->exponential[layer];
    return GEST_UNLIKELY(x >= ziggurats->exponential[layer + 1])
               ? gest_exponential_fringe(ziggurats, stream, layer, x)
               : x;
}

GEST_INLINE double gest_draw_uniform(gest_random *random, size_t stream, double low, double high,
                                     gest_site_id site) {
    gest_require(random->context, high - low >= 0 && high - low <= DBL_MAX,
                 "an upper bound that is finite and not below the lower", high, site);
    return low + (high - low) * gest_unit_uniform(&random->streams[stream]);
}

GEST_INLINE double gest_draw_exponential(gest_random *random, size_t stream, double mean, gest_site_id site) {
    gest_require(random->context, mean > 0 && mean <= DBL_MAX, "a positive mean", mean, site);
    return mean * gest_unit_exponential(&random->ziggurats, &random->streams[stream]);
}

GEST_INLINE bool gest_draw_bernoulli(gest_random *random, size_t stream, double probability,
                                     gest_site_id site) {
    gest_require(random->context, probability >= 0 && probability <= 1, "a probability from 0 to 1",
                 probability, site);
    return gest_unit_uniform(&random->streams[stream]) < probability;
}

double gest_draw_normal(gest_random *random, size_t stream, double mean, double deviation, gest_site_id site);
double gest_draw_lognormal(gest_random *random, size_t stream, double mu, double sigma, gest_site_id site);
double gest_draw_triangular(gest_random *random, size_t stream, double low, double mode, double high,
                            gest_site_id site);
double gest_draw_gamma(gest_random *random, size_t stream, double shape, double scale, gest_site_id site);
double gest_draw_erlang(gest_random *random, size_t stream, int64_t phases, double mean, gest_site_id site);
double gest_draw_weibull(gest_random *random, size_t stream, double shape, double scale, gest_site_id site);
double gest_draw_beta(gest_random *random, size_t stream, double a, double b, gest_site_id site);
int64_t gest_draw_binomial(gest_random *random, size_t stream, int64_t trials, double probability,
                           gest_site_id site);
int64_t gest_draw_poisson(gest_random *random, size_t stream, double mean, gest_site_id site);
int64_t gest_draw_uniform_integer(gest_random *random, size_t stream, int64_t low, int64_t high,
                                  gest_site_id site);

// How far the probabilities of a choice may be from adding up to 1: enough for thirds written as 0.333.
#define GEST_PROBABILITY_SLACK 2e-3

// A place, from 1.
int64_t gest_draw_choice(gest_random *random, size_t stream, const double *probabilities, size_t count,
                         gest_site_id site);

#endif
