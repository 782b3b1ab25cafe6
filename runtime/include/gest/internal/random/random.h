// Random draws. The generator is xoshiro256++ (Blackman and Vigna, 2021), and exponential and normal
// variates come from ziggurats (Marsaglia and Tsang, 2000).
#ifndef GEST_RANDOM_H
#define GEST_RANDOM_H

#include "gest/internal/hybrid/run.h"

GEST_INLINE uint64_t gest_rotate(uint64_t word, int places) {
    return word << places | word >> (64 - places);
}

GEST_INLINE uint64_t gest_random_bits(gest_stream *stream) {
    uint64_t *words = stream->words;
    const uint64_t result = gest_rotate(words[0] + words[3], 23) + words[0];
    const uint64_t shifted = words[1] << 17;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = gest_rotate(words[3], 45);
    return result;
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

GEST_COLD _Noreturn void gest_fail_draw(gest_run *run, const char *requirement, double given,
                                        gest_site_id site);

GEST_INLINE void gest_require(gest_run *run, bool holds, const char *requirement, double given,
                              gest_site_id site) {
    if (GEST_UNLIKELY(!holds)) {
        gest_fail_draw(run, requirement, given, site);
    }
}

GEST_INLINE double gest_draw_uniform(gest_run *run, size_t stream, double low, double high,
                                     gest_site_id site) {
    gest_require(run, high - low >= 0 && high - low <= DBL_MAX,
                 "an upper bound that is finite and not below the lower", high, site);
    return low + (high - low) * gest_unit_uniform(&run->streams[stream]);
}

GEST_INLINE double gest_draw_exponential(gest_run *run, size_t stream, double mean, gest_site_id site) {
    gest_require(run, mean > 0 && mean <= DBL_MAX, "a positive mean", mean, site);
    return mean * gest_unit_exponential(&run->ziggurats, &run->streams[stream]);
}

GEST_INLINE bool gest_draw_bernoulli(gest_run *run, size_t stream, double probability, gest_site_id site) {
    gest_require(run, probability >= 0 && probability <= 1, "a probability from 0 to 1", probability, site);
    return gest_unit_uniform(&run->streams[stream]) < probability;
}

double gest_draw_normal(gest_run *run, size_t stream, double mean, double deviation, gest_site_id site);
double gest_draw_lognormal(gest_run *run, size_t stream, double mu, double sigma, gest_site_id site);
double gest_draw_triangular(gest_run *run, size_t stream, double low, double mode, double high,
                            gest_site_id site);
double gest_draw_gamma(gest_run *run, size_t stream, double shape, double scale, gest_site_id site);
double gest_draw_erlang(gest_run *run, size_t stream, int64_t phases, double mean, gest_site_id site);
double gest_draw_weibull(gest_run *run, size_t stream, double shape, double scale, gest_site_id site);
double gest_draw_beta(gest_run *run, size_t stream, double a, double b, gest_site_id site);
int64_t gest_draw_binomial(gest_run *run, size_t stream, int64_t trials, double probability,
                           gest_site_id site);
int64_t gest_draw_poisson(gest_run *run, size_t stream, double mean, gest_site_id site);
int64_t gest_draw_uniform_integer(gest_run *run, size_t stream, int64_t low, int64_t high, gest_site_id site);

// How far the probabilities of a choice may be from adding up to 1: enough for thirds written as 0.333.
#define GEST_PROBABILITY_SLACK 2e-3

// A place, from 1.
int64_t gest_draw_choice(gest_run *run, size_t stream, const double *probabilities, size_t count,
                         gest_site_id site);

#endif
