// The draws of random/random.h in lanes. Each lane has its run's streams, and takes from them the very
// numbers that the run would take alone. `applies` is 1 in the lanes that come to the draw, and 0 in the
// others.
#ifndef GEST_LANES_RANDOM_H
#define GEST_LANES_RANDOM_H

#include "gest/internal/hybrid/run.h"
#include "gest/internal/lanes/vector.h"

// Puts a unit variate from the scalar code in each of the given lanes of a row.
void gest_draw_singly(const gest_ziggurats *ziggurats, gest_lane_stream *rows, unsigned lanes, bool is_normal,
                      gest_lane_row *variates);

#define BITS gest_lane_bits
#define WIDE(name) gest_lanes_##name
#include "gest/internal/any_width/generator.h"
#undef BITS
#undef WIDE

GEST_INLINE gest_lane_bits gest_lanes_peek_bits(const gest_lane_stream *stream) {
    return gest_lanes_xoshiro_output((gest_lane_bits)stream->words[0].all,
                                     (gest_lane_bits)stream->words[3].all);
}

// The next bits of every lane. The stream moves on only in the given lanes.
GEST_INLINE gest_lane_bits gest_lanes_random_bits(gest_lane_stream *stream, gest_lane_mask lanes) {
    gest_lane_bits words[4];
    for (int word = 0; word < 4; word++) {
        words[word] = (gest_lane_bits)stream->words[word].all;
    }
    const gest_lane_bits bits = gest_lanes_peek_bits(stream);
    gest_lanes_xoshiro_advance(words);
    for (int word = 0; word < 4; word++) {
        gest_put_in(lanes, &stream->words[word].all, (gest_lanes)words[word]);
    }
    return bits;
}

// For a whole number below 2^52. AVX2 has no instruction for it.
GEST_INLINE gest_lanes gest_lanes_from_whole(gest_lane_bits whole) {
    return (gest_lanes)(whole | (gest_lane_bits)gest_lanes_constant(0x1p52)) - 0x1p52;
}

GEST_INLINE gest_lanes gest_lanes_fraction_of(gest_lane_bits bits) {
    return gest_lanes_from_whole(bits >> 12) * 0x1p-52 + gest_lanes_from_whole(bits >> 11 & 1) * 0x1p-53;
}

// Returns the lanes that are to draw. One that may not is spoilt: the run alone will say what is wrong.
GEST_INLINE gest_lane_mask gest_lanes_require(gest_bank *bank, gest_lanes applies, gest_lane_mask holds) {
    const gest_lane_mask lanes = (applies != 0) & (bank->controls->is_busy.all != 0);
    gest_set_in(lanes & ~holds, &bank->controls->is_spoilt.all, 1);
    return lanes & holds;
}

GEST_INLINE gest_lane_mask gest_lanes_is_finite(gest_lanes x) {
    return gest_lanes_abs(x) <= DBL_MAX;
}

GEST_INLINE gest_lane_mask gest_lanes_is_positive(gest_lanes x) {
    return (x > 0) & (x <= DBL_MAX);
}

GEST_INLINE gest_lanes gest_lanes_unit_uniform(gest_bank *bank, size_t stream, gest_lane_mask lanes) {
    return gest_lanes_fraction_of(gest_lanes_random_bits(&bank->streams[stream], lanes));
}

// The point in a hundred that falls beyond the next layer's edge is drawn again by the scalar code.
GEST_INLINE gest_lanes gest_lanes_ziggurat(gest_bank *bank, size_t stream, gest_lane_mask lanes,
                                           bool is_normal) {
    const gest_ziggurats *ziggurats = &bank->runs[0]->random.ziggurats;
    const double *edges = is_normal ? ziggurats->normal : ziggurats->exponential;
    const gest_lane_bits bits = gest_lanes_peek_bits(&bank->streams[stream]);
    const gest_lane_bits layer = bits % GEST_ZIGGURAT_LAYERS;
    const gest_lane_bits sign = is_normal ? (bits / GEST_ZIGGURAT_LAYERS) << 63 : (gest_lane_bits){0};
    const gest_lanes x = gest_lanes_fraction_of(bits) * gest_lanes_gather(edges, layer);
    const gest_lane_mask is_inside = x < gest_lanes_gather(edges + 1, layer);
    gest_lanes_random_bits(&bank->streams[stream], lanes & is_inside);
    const gest_lanes variates = (gest_lanes)((gest_lane_bits)x | sign);
    const unsigned fringe = gest_lanes_in(lanes & ~is_inside);
    if (GEST_UNLIKELY(fringe != 0)) {
        gest_lane_row row = {.all = variates};
        gest_draw_singly(ziggurats, &bank->streams[stream], fringe, is_normal, &row);
        return row.all;
    }
    return variates;
}

GEST_INLINE gest_lanes gest_lanes_draw_uniform(gest_bank *bank, size_t stream, gest_lanes applies,
                                               gest_lanes low, gest_lanes high) {
    const gest_lane_mask lanes =
        gest_lanes_require(bank, applies, (high >= low) & gest_lanes_is_finite(high - low));
    return low + (high - low) * gest_lanes_unit_uniform(bank, stream, lanes);
}

GEST_INLINE gest_lanes gest_lanes_draw_bernoulli(gest_bank *bank, size_t stream, gest_lanes applies,
                                                 gest_lanes probability) {
    const gest_lane_mask lanes = gest_lanes_require(bank, applies, (probability >= 0) & (probability <= 1));
    return gest_lanes_less(gest_lanes_unit_uniform(bank, stream, lanes), probability);
}

GEST_INLINE gest_lanes gest_lanes_draw_exponential(gest_bank *bank, size_t stream, gest_lanes applies,
                                                   gest_lanes mean) {
    const gest_lane_mask lanes = gest_lanes_require(bank, applies, gest_lanes_is_positive(mean));
    return mean * gest_lanes_ziggurat(bank, stream, lanes, false);
}

GEST_INLINE gest_lanes gest_lanes_draw_weibull(gest_bank *bank, size_t stream, gest_lanes applies,
                                               gest_lanes shape, gest_lanes scale) {
    const gest_lane_mask lanes =
        gest_lanes_require(bank, applies, gest_lanes_is_positive(shape) & gest_lanes_is_positive(scale));
    return scale * gest_lanes_pow(gest_lanes_ziggurat(bank, stream, lanes, false), 1 / shape);
}

GEST_INLINE gest_lanes gest_lanes_draw_normal(gest_bank *bank, size_t stream, gest_lanes applies,
                                              gest_lanes mean, gest_lanes deviation) {
    const gest_lane_mask lanes = gest_lanes_require(
        bank, applies, gest_lanes_is_finite(mean) & (deviation >= 0) & gest_lanes_is_finite(deviation));
    return mean + deviation * gest_lanes_ziggurat(bank, stream, lanes, true);
}

GEST_INLINE gest_lanes gest_lanes_draw_lognormal(gest_bank *bank, size_t stream, gest_lanes applies,
                                                 gest_lanes mu, gest_lanes sigma) {
    return gest_lanes_exp(gest_lanes_draw_normal(bank, stream, applies, mu, sigma));
}

GEST_INLINE gest_lanes gest_lanes_draw_triangular(gest_bank *bank, size_t stream, gest_lanes applies,
                                                  gest_lanes low, gest_lanes mode, gest_lanes high) {
    const gest_lanes width = high - low;
    const gest_lane_mask lanes =
        gest_lanes_require(bank, applies, (low <= mode) & (mode <= high) & gest_lanes_is_finite(width));
    const gest_lanes fraction = gest_lanes_unit_uniform(bank, stream, lanes);
    return gest_lanes_select(fraction * width < mode - low,
                             low + gest_lanes_sqrt(fraction * width * (mode - low)),
                             high - gest_lanes_sqrt((1 - fraction) * width * (high - mode)));
}

GEST_INLINE gest_lanes gest_lanes_draw_uniform_integer(gest_bank *bank, size_t stream, gest_lanes applies,
                                                       gest_lanes low, gest_lanes high) {
    enum { EXPONENT_OF_ONE = 1023 };
    const gest_lanes span = high - low;
    const gest_lane_mask is_exact = (low >= -GEST_LARGEST_LANE_INTEGER) & (high <= GEST_LARGEST_LANE_INTEGER);
    const gest_lane_bits exponent = (gest_lane_bits)gest_lanes_larger(span, gest_lanes_constant(1)) >> 52;
    const gest_lane_bits spare_bits = (63 + EXPONENT_OF_ONE - exponent) % 64;
    gest_lanes offset = {0};
    for (gest_lane_mask lanes = gest_lanes_require(bank, applies, (span >= 0) & is_exact);
         gest_lanes_any(lanes); lanes &= offset > span) {
        const gest_lane_bits bits = gest_lanes_random_bits(&bank->streams[stream], lanes);
        gest_put_in(lanes, &offset, gest_lanes_from_whole(bits >> spare_bits));
    }
    return low + offset;
}

GEST_INLINE gest_lanes gest_lanes_draw_choice(gest_bank *bank, size_t stream, gest_lanes applies,
                                              const gest_lanes *probabilities, size_t count) {
    gest_lanes total = {0};
    gest_lanes last_possible = gest_lanes_constant(1);
    gest_lane_mask is_valid = ~(gest_lane_mask){0};
    for (size_t place = 0; place < count; place++) {
        is_valid &= probabilities[place] >= 0;
        total += probabilities[place];
        gest_set_in(probabilities[place] > 0, &last_possible, (double)place + 1);
    }
    is_valid &= gest_lanes_abs(total - 1) < GEST_PROBABILITY_SLACK;
    gest_lanes remaining =
        total * gest_lanes_unit_uniform(bank, stream, gest_lanes_require(bank, applies, is_valid));
    gest_lanes chosen = gest_lanes_constant(1);
    for (size_t place = 0; place < count; place++) {
        remaining -= probabilities[place];
        chosen += gest_lanes_truth(remaining >= 0);
    }
    return gest_lanes_lesser(chosen, last_possible);
}

#endif
