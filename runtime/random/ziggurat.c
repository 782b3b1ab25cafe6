#include "random/ziggurat.h"

// Where the tails start, for 256 layers (Marsaglia and Tsang, 2000).
static const double exponential_tail = 7.69711747013104972;
static const double normal_tail = 3.6541528853610088;

static double exponential_density(double x) {
    return exp(-x);
}

static double exponential_inverse(double height) {
    return -log(height);
}

static double normal_density(double x) {
    return exp(-x * x / 2);
}

static double normal_inverse(double height) {
    return sqrt(-2 * log(height));
}

// The lowest layer holds the tail, as if it were a wider rectangle.
static void build(double *edges, double tail, double tail_area, double (*density)(double),
                  double (*inverse)(double)) {
    const double area = tail * density(tail) + tail_area;
    edges[0] = area / density(tail);
    edges[1] = tail;
    for (size_t layer = 1; layer + 1 < GEST_ZIGGURAT_LAYERS; layer++) {
        edges[layer + 1] = inverse(density(edges[layer]) + area / edges[layer]);
    }
    edges[GEST_ZIGGURAT_LAYERS] = 0;
}

void gest_build_ziggurats(gest_ziggurats *ziggurats) {
    const double root_of_half_pi = 1.2533141373155003;
    build(ziggurats->exponential, exponential_tail, exp(-exponential_tail), exponential_density,
          exponential_inverse);
    build(ziggurats->normal, normal_tail, root_of_half_pi * erfc(normal_tail / sqrt(2)), normal_density,
          normal_inverse);
}

static bool is_under_curve(gest_stream *stream, const double *edges, size_t layer, double x,
                           double (*density)(double)) {
    const double bottom = density(edges[layer]);
    return bottom + gest_unit_uniform(stream) * (density(edges[layer + 1]) - bottom) < density(x);
}

double gest_exponential_fringe(const gest_ziggurats *ziggurats, gest_stream *stream, size_t layer, double x) {
    if (layer == 0) {
        return exponential_tail + gest_unit_exponential(ziggurats, stream);
    }
    return is_under_curve(stream, ziggurats->exponential, layer, x, exponential_density)
               ? x
               : gest_unit_exponential(ziggurats, stream);
}

// Marsaglia (1964).
static double normal_beyond_tail(const gest_ziggurats *ziggurats, gest_stream *stream) {
    for (;;) {
        const double excess = gest_unit_exponential(ziggurats, stream) / normal_tail;
        if (2 * gest_unit_exponential(ziggurats, stream) > excess * excess) {
            return normal_tail + excess;
        }
    }
}

double gest_unit_normal(const gest_ziggurats *ziggurats, gest_stream *stream) {
    for (;;) {
        const uint64_t bits = gest_random_bits(stream);
        const size_t layer = bits % GEST_ZIGGURAT_LAYERS;
        const double sign = 1 - 2 * (double)(bits / GEST_ZIGGURAT_LAYERS % 2);
        const double x = gest_fraction_of(bits) * ziggurats->normal[layer];
        if (x < ziggurats->normal[layer + 1]) {
            return sign * x;
        }
        if (layer == 0) {
            return sign * normal_beyond_tail(ziggurats, stream);
        }
        if (is_under_curve(stream, ziggurats->normal, layer, x, normal_density)) {
            return sign * x;
        }
    }
}
