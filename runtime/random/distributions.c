#include "gest/internal/random/random.h"

// Counts up to about this are drawn one by one; larger ones are first cut down by order statistics
// (Knuth, The Art of Computer Programming, volume 2, section 3.4.1).
enum { SMALL_COUNT = 16 };

static void require_positive(gest_random *random, const char *requirement, double given, gest_site_id site) {
    gest_require(random->context, given > 0 && given <= DBL_MAX, requirement, given, site);
}

double gest_draw_normal(gest_random *random, size_t stream, double mean, double deviation,
                        gest_site_id site) {
    gest_require(random->context, isfinite(mean), "a finite mean", mean, site);
    gest_require(random->context, deviation >= 0 && isfinite(deviation),
                 "a standard deviation that is not negative", deviation, site);
    return mean + deviation * gest_unit_normal(&random->ziggurats, &random->streams[stream]);
}

double gest_draw_lognormal(gest_random *random, size_t stream, double mu, double sigma, gest_site_id site) {
    return exp(gest_draw_normal(random, stream, mu, sigma, site));
}

double gest_draw_triangular(gest_random *random, size_t stream, double low, double mode, double high,
                            gest_site_id site) {
    gest_require(random->context, low <= mode && mode <= high && isfinite(high - low),
                 "a mode between its finite bounds", mode, site);
    const double fraction = gest_unit_uniform(&random->streams[stream]);
    const double width = high - low;
    return fraction * width < mode - low ? low + sqrt(fraction * width * (mode - low))
                                         : high - sqrt((1 - fraction) * width * (high - mode));
}

// Marsaglia and Tsang, "A simple method for generating gamma variables" (2000), for a shape from 1 up.
static double large_gamma(gest_random *random, gest_stream *stream, double shape) {
    const double centre = shape - 1.0 / 3;
    const double spread = 1 / sqrt(9 * centre);
    for (;;) {
        const double normal = gest_unit_normal(&random->ziggurats, stream);
        const double root = 1 + spread * normal;
        const double cube = root * root * root;
        const double fraction = gest_unit_uniform(stream);
        if (root > 0 && (fraction < 1 - 0.0331 * (normal * normal) * (normal * normal) ||
                         log(fraction) < normal * normal / 2 + centre * (1 - cube + log(cube)))) {
            return centre * cube;
        }
    }
}

// As a logarithm, because with a small shape the variate underflows.
static double log_gamma_variate(gest_random *random, gest_stream *stream, double shape) {
    if (shape >= 1) {
        return log(large_gamma(random, stream, shape));
    }
    const double larger = log(large_gamma(random, stream, shape + 1));
    return larger - gest_unit_exponential(&random->ziggurats, stream) / shape;
}

static double unit_beta(gest_random *random, gest_stream *stream, double a, double b) {
    const double first = log_gamma_variate(random, stream, a);
    return 1 / (1 + exp(log_gamma_variate(random, stream, b) - first));
}

double gest_draw_gamma(gest_random *random, size_t stream, double shape, double scale, gest_site_id site) {
    require_positive(random, "a positive shape", shape, site);
    require_positive(random, "a positive scale", scale, site);
    return scale * (shape >= 1 ? large_gamma(random, &random->streams[stream], shape)
                               : exp(log_gamma_variate(random, &random->streams[stream], shape)));
}

double gest_draw_erlang(gest_random *random, size_t stream, int64_t phases, double mean, gest_site_id site) {
    require_positive(random, "at least one phase", (double)phases, site);
    require_positive(random, "a positive mean", mean, site);
    return mean / (double)phases * large_gamma(random, &random->streams[stream], (double)phases);
}

double gest_draw_weibull(gest_random *random, size_t stream, double shape, double scale, gest_site_id site) {
    require_positive(random, "a positive shape", shape, site);
    require_positive(random, "a positive scale", scale, site);
    return scale * pow(gest_unit_exponential(&random->ziggurats, &random->streams[stream]), 1 / shape);
}

double gest_draw_beta(gest_random *random, size_t stream, double a, double b, gest_site_id site) {
    require_positive(random, "positive shapes", a, site);
    require_positive(random, "positive shapes", b, site);
    return unit_beta(random, &random->streams[stream], a, b);
}

// The middle one of the trials' uniform numbers has a beta distribution, and settles half of them.
static int64_t binomial(gest_random *random, gest_stream *stream, int64_t trials, double probability) {
    int64_t successes = 0;
    while (trials > SMALL_COUNT) {
        const int64_t rank = 1 + trials / 2;
        const double middle = unit_beta(random, stream, (double)rank, (double)(trials - rank + 1));
        const bool succeeds = middle < probability;
        successes += succeeds ? rank : 0;
        trials = succeeds ? trials - rank : rank - 1;
        probability = succeeds ? (probability - middle) / (1 - middle) : probability / middle;
    }
    for (; trials > 0; trials--) {
        successes += gest_unit_uniform(stream) < probability;
    }
    return successes;
}

int64_t gest_draw_binomial(gest_random *random, size_t stream, int64_t trials, double probability,
                           gest_site_id site) {
    gest_require(random->context, trials >= 0, "a number of trials that is not negative", (double)trials,
                 site);
    gest_require(random->context, probability >= 0 && probability <= 1, "a probability from 0 to 1",
                 probability, site);
    return binomial(random, &random->streams[stream], trials, probability);
}

// Counts the arrivals of a unit Poisson process before the time `mean`.
int64_t gest_draw_poisson(gest_random *random, size_t stream, double mean, gest_site_id site) {
    gest_require(random->context, mean >= 0 && mean < 1e18,
                 "a mean that is not negative, and fits an integer", mean, site);
    gest_stream *own = &random->streams[stream];
    int64_t count = 0;
    while (mean > SMALL_COUNT) {
        const int64_t leap = (int64_t)(mean * 7 / 8);
        const double arrival = large_gamma(random, own, (double)leap);
        if (arrival >= mean) {
            return count + binomial(random, own, leap - 1, mean / arrival);
        }
        count += leap;
        mean -= arrival;
    }
    while ((mean -= gest_unit_exponential(&random->ziggurats, own)) > 0) {
        count++;
    }
    return count;
}

int64_t gest_draw_uniform_integer(gest_random *random, size_t stream, int64_t low, int64_t high,
                                  gest_site_id site) {
    gest_require(random->context, high >= low, "an upper bound that is not below the lower", (double)high,
                 site);
    const uint64_t span = (uint64_t)high - (uint64_t)low;
    const int spare_bits = __builtin_clzll(span | 1);
    for (;;) {
        const uint64_t offset = gest_random_bits(&random->streams[stream]) >> spare_bits;
        if (offset <= span) {
            return (int64_t)((uint64_t)low + offset);
        }
    }
}

int64_t gest_draw_choice(gest_random *random, size_t stream, const double *probabilities, size_t count,
                         gest_site_id site) {
    double total = 0;
    size_t last_possible = 0;
    for (size_t place = 0; place < count; place++) {
        gest_require(random->context, probabilities[place] >= 0, "probabilities that are not negative",
                     probabilities[place], site);
        total += probabilities[place];
        last_possible = probabilities[place] > 0 ? place : last_possible;
    }
    gest_require(random->context, fabs(total - 1) < GEST_PROBABILITY_SLACK, "probabilities that add up to 1",
                 total, site);
    double remaining = total * gest_unit_uniform(&random->streams[stream]);
    size_t place = 0;
    while (place < last_possible && (remaining -= probabilities[place]) >= 0) {
        place++;
    }
    return (int64_t)place + 1;
}
