// Pearson's chi-squared test of each distribution against its exact distribution function.
#include "gest/internal/random/random.h"
#include "runtime/setting.h"
#include "runtime/special.h"
#include "suites.h"

#include <stdlib.h>

typedef enum {
    UNIFORM,
    EXPONENTIAL,
    NORMAL,
    LOGNORMAL,
    TRIANGULAR,
    GAMMA,
    ERLANG,
    WEIBULL,
    BETA,
    BERNOULLI,
    BINOMIAL,
    POISSON,
    UNIFORM_INTEGER,
    CHOICE,
} Family;

typedef struct {
    Family family;
    double parameters[3];
} Law;

// The counts lie on both sides of each point at which a sampler changes its algorithm.
static const Law laws[] = {
    {UNIFORM, {-2, 5}},
    {EXPONENTIAL, {3}},
    {EXPONENTIAL, {1e-200}},
    {NORMAL, {10, 2}},
    {LOGNORMAL, {1, 0.5}},
    {LOGNORMAL, {-3, 20}},
    {TRIANGULAR, {1, 2, 7}},
    {TRIANGULAR, {1, 1, 7}},
    {TRIANGULAR, {-1, 7, 7}},
    {GAMMA, {0.01, 1}},
    {GAMMA, {0.5, 2}},
    {GAMMA, {0.999, 2}},
    {GAMMA, {1, 2}},
    {GAMMA, {2.5, 0.1}},
    {GAMMA, {1e8, 3}},
    {ERLANG, {1, 4}},
    {ERLANG, {3, 4}},
    {ERLANG, {5000, 4}},
    {WEIBULL, {0.05, 2}},
    {WEIBULL, {1.5, 2}},
    {WEIBULL, {300, 2}},
    {BETA, {0.01, 5}},
    {BETA, {0.2, 0.3}},
    {BETA, {1, 1}},
    {BETA, {2, 5}},
    {BETA, {1e6, 3e6}},
    {BERNOULLI, {0.3}},
    {BERNOULLI, {0.002}},
    {BINOMIAL, {1, 0.5}},
    {BINOMIAL, {16, 0.3}},
    {BINOMIAL, {17, 0.3}},
    {BINOMIAL, {100, 0.98}},
    {BINOMIAL, {1e6, 2e-6}},
    {BINOMIAL, {1e8, 0.4}},
    {POISSON, {0.01}},
    {POISSON, {3.5}},
    {POISSON, {16}},
    {POISSON, {16.5}},
    {POISSON, {250}},
    {POISSON, {1e8}},
    {UNIFORM_INTEGER, {1, 6}},
    {UNIFORM_INTEGER, {-4, 4}},
    {UNIFORM_INTEGER, {0, 1}},
    {UNIFORM_INTEGER, {-6e18, 7e18}},
    {CHOICE, {0.2, 0.5, 0.3}},
    {CHOICE, {0.4, 0, 0.6}},
};

static Setting setting;
static gest_random source;

static void create_streams(void) {
    static const gest_stream_place places[] = {{.key = 1, .count = 2}, {.key = 2, .count = 1}};
    source = (gest_random){0};
    gest_random_create(&source, set_up(&setting, 0, INFINITY), places, 2);
    gest_random_seed(&source, 0, 1);
}

static void destroy_streams(void) {
    gest_free_all(&setting.context);
}

static double draw(const Law *law) {
    const double a = law->parameters[0];
    const double b = law->parameters[1];
    switch (law->family) {
    case UNIFORM:
        return gest_draw_uniform(&source, 0, a, b, 0);
    case EXPONENTIAL:
        return gest_draw_exponential(&source, 0, a, 0);
    case NORMAL:
        return gest_draw_normal(&source, 0, a, b, 0);
    case LOGNORMAL:
        return gest_draw_lognormal(&source, 0, a, b, 0);
    case TRIANGULAR:
        return gest_draw_triangular(&source, 0, a, b, law->parameters[2], 0);
    case GAMMA:
        return gest_draw_gamma(&source, 0, a, b, 0);
    case ERLANG:
        return gest_draw_erlang(&source, 0, (int64_t)a, b, 0);
    case WEIBULL:
        return gest_draw_weibull(&source, 0, a, b, 0);
    case BETA:
        return gest_draw_beta(&source, 0, a, b, 0);
    case BERNOULLI:
        return gest_draw_bernoulli(&source, 0, a, 0);
    case BINOMIAL:
        return (double)gest_draw_binomial(&source, 0, (int64_t)a, b, 0);
    case POISSON:
        return (double)gest_draw_poisson(&source, 0, a, 0);
    case UNIFORM_INTEGER:
        return (double)gest_draw_uniform_integer(&source, 0, (int64_t)a, (int64_t)b, 0);
    default:
        return (double)gest_draw_choice(&source, 0, law->parameters, 3, 0);
    }
}

static double triangle_up_to(double low, double mode, double high, double x) {
    return x < mode ? (x - low) * (x - low) / ((high - low) * (mode - low))
                    : 1 - (high - x) * (high - x) / ((high - low) * (high - mode));
}

static double probability_up_to(const Law *law, double x) {
    const double a = law->parameters[0];
    const double b = law->parameters[1];
    switch (law->family) {
    case UNIFORM:
        return (x - a) / (b - a);
    case EXPONENTIAL:
        return -expm1(-x / a);
    case NORMAL:
        return erfc((a - x) / b / sqrt(2)) / 2;
    case LOGNORMAL:
        return erfc((a - log(x)) / b / sqrt(2)) / 2;
    case TRIANGULAR:
        return triangle_up_to(a, b, law->parameters[2], x);
    case GAMMA:
        return incomplete_gamma(a, x / b);
    case ERLANG:
        return incomplete_gamma(a, x * a / b);
    case WEIBULL:
        return -expm1(-pow(x / b, a));
    case BETA:
        return incomplete_beta(a, b, x);
    case BERNOULLI:
        return x < 1 ? 1 - a : 1;
    case BINOMIAL:
        return x < a ? 1 - incomplete_beta(x + 1, a - x, b) : 1;
    case POISSON:
        return 1 - incomplete_gamma(x + 1, a);
    case UNIFORM_INTEGER:
        return (x - a + 1) / (b - a + 1);
    default:
        return x < 2 ? a : x < 3 ? a + b : 1;
    }
}

enum { MOST_EDGES = 100 };

// A bin ends with its edge; the one after the last edge has no end.
typedef struct {
    double edges[MOST_EDGES];
    size_t edge_count;
    double counts[MOST_EDGES + 1];
} Histogram;

static void count_value(Histogram *histogram, double value) {
    size_t low = 0;
    size_t high = histogram->edge_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (value <= histogram->edges[middle]) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    histogram->counts[low]++;
}

// A right sampler fails for one seed in 100,000.
static void check_chi_squared(double statistic, double degrees) {
    ck_assert_msg(degrees >= 1 && incomplete_gamma(degrees / 2, statistic / 2) < 1 - 1e-5,
                  "chi-squared is %g on %g degrees of freedom", statistic, degrees);
}

static void check_fit(const Law *law, Histogram *histogram, int draws) {
    for (int count = 0; count < draws; count++) {
        count_value(histogram, draw(law));
    }
    double statistic = 0;
    double degrees = -1;
    double below = 0;
    for (size_t bin = 0; bin <= histogram->edge_count; bin++) {
        const double up_to = bin < histogram->edge_count ? probability_up_to(law, histogram->edges[bin]) : 1;
        const double expected = draws * (up_to - below);
        if (expected != 0 || histogram->counts[bin] != 0) {
            statistic += pow(histogram->counts[bin] - expected, 2) / fabs(expected);
            degrees++;
        }
        below = up_to;
    }
    check_chi_squared(statistic, degrees);
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// Any edges make a valid test. Those from a pilot sample suit every scale, and whole numbers too.
static Histogram bins_for(const Law *law) {
    enum { PILOT_SIZE = 1000, SPACING = 20 };
    double pilot[PILOT_SIZE];
    for (size_t index = 0; index < PILOT_SIZE; index++) {
        pilot[index] = draw(law);
    }
    qsort(pilot, PILOT_SIZE, sizeof *pilot, compare_doubles);
    Histogram histogram = {0};
    for (size_t index = SPACING / 2; index < PILOT_SIZE; index += SPACING) {
        histogram.edges[histogram.edge_count++] = pilot[index];
    }
    return histogram;
}

START_TEST(fits_its_distribution_function) {
    Histogram histogram = bins_for(&laws[_i]);
    check_fit(&laws[_i], &histogram, 100000);
}
END_TEST

static Histogram even_bins(double first, double last, size_t edge_count) {
    Histogram histogram = {.edge_count = edge_count};
    for (size_t edge = 0; edge < edge_count; edge++) {
        histogram.edges[edge] = first + (last - first) * (double)edge / (double)(edge_count - 1);
    }
    return histogram;
}

// The ziggurats' tails start at 3.65 and 7.70. Few bins keep the test keen on them.
START_TEST(normal_ziggurat_fits_in_its_wedges_and_tails) {
    Histogram histogram = even_bins(-4.5, 4.5, 37);
    check_fit(&(Law){NORMAL, {0, 1}}, &histogram, 10000000);
}
END_TEST

START_TEST(exponential_ziggurat_fits_in_its_wedges_and_tail) {
    Histogram histogram = even_bins(0.05, 12.05, 31);
    check_fit(&(Law){EXPONENTIAL, {1}}, &histogram, 10000000);
}
END_TEST

START_TEST(certain_outcomes_are_certain) {
    for (int count = 0; count < 200; count++) {
        ck_assert_int_eq(gest_draw_binomial(&source, 0, 1000, 0, 0), 0);
        ck_assert_int_eq(gest_draw_binomial(&source, 0, 1000, 1, 0), 1000);
        ck_assert_int_eq(gest_draw_binomial(&source, 0, 0, 0.5, 0), 0);
        ck_assert_int_eq(gest_draw_poisson(&source, 0, 0, 0), 0);
        ck_assert_int_eq(gest_draw_uniform_integer(&source, 0, -7, -7, 0), -7);
        ck_assert_double_eq(gest_draw_normal(&source, 0, 3, 0, 0), 3);
        ck_assert_double_eq(gest_draw_triangular(&source, 0, 2, 2, 2, 0), 2);
    }
}
END_TEST

// The first outputs of the authors' reference code from this state.
START_TEST(generator_is_xoshiro256_plus_plus) {
    gest_stream stream = {{1, 2, 3, 4}};
    ck_assert_uint_eq(gest_random_bits(&stream), 41943041);
    ck_assert_uint_eq(gest_random_bits(&stream), 58720359);
    ck_assert_uint_eq(gest_random_bits(&stream), 3588806011781223);
    ck_assert_uint_eq(gest_random_bits(&stream), 3591011842654386);
}
END_TEST

typedef struct {
    uint64_t seed;
    uint64_t replication;
    size_t stream;
} Origin;

static const Origin neighbours[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 2}};

static size_t first_octal_digit(Origin origin) {
    gest_random_seed(&source, origin.seed, origin.replication);
    return (size_t)(8 * gest_unit_uniform(&source.streams[origin.stream]));
}

// Weak seeding shows in the first draws of streams that differ by one in seed, replication or place.
START_TEST(neighbouring_streams_are_independent) {
    enum { CELLS = 64, EXPECTED = 500 };
    const Origin shift = neighbours[_i];
    double counts[CELLS] = {0};
    for (uint64_t pair = 0; pair < (uint64_t)CELLS * EXPECTED; pair++) {
        const Origin first = {2 * (pair % 200), 2 * (pair / 200), 0};
        const Origin second = {first.seed + shift.seed, first.replication + shift.replication, shift.stream};
        counts[8 * first_octal_digit(first) + first_octal_digit(second)]++;
    }
    double statistic = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        statistic += pow(counts[cell] - EXPECTED, 2) / EXPECTED;
    }
    check_chi_squared(statistic, CELLS - 1);
}
END_TEST

Suite *distributions_suite(void) {
    Suite *suite = suite_create("distributions");
    TCase *cases = tcase_create("distributions");
    tcase_add_checked_fixture(cases, create_streams, destroy_streams);
    tcase_add_loop_test(cases, fits_its_distribution_function, 0, sizeof laws / sizeof *laws);
    tcase_add_test(cases, normal_ziggurat_fits_in_its_wedges_and_tails);
    tcase_add_test(cases, exponential_ziggurat_fits_in_its_wedges_and_tail);
    tcase_add_test(cases, certain_outcomes_are_certain);
    tcase_add_test(cases, generator_is_xoshiro256_plus_plus);
    tcase_add_loop_test(cases, neighbouring_streams_are_independent, 0,
                        sizeof neighbours / sizeof *neighbours);
    suite_add_tcase(suite, cases);
    return suite;
}
