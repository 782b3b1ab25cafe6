#include "implicit/expansion.h"

#include "enclosure/interpolation.h"
#include "enclosure/polynomial.h"
#include "enclosure/series.h"
#include "implicit/factoring.h"
#include "implicit/solution.h"

#include <string.h>

// The terms of a polynomial through rounded samples add up to this many roundings.
static const double sampling_noise = 256;

struct gest_group_series {
    gest_series *slots;
    gest_series *way;
    gest_series *residuals;
    bool is_known;
    double *samples; // the slots at each node
    // By a place.
    double *vector;
    double *misses; // of a row, beyond its noise
    double *noises;
    double *errors; // of an unknown
    double *doubts;
    double *orientations; // of a block at the first node
};

static struct gest_group_series *series_of(gest_group *group) {
    gest_context *context = &group->run->context;
    const size_t count = group->code->unknown_count;
    if (group->series == NULL) {
        struct gest_group_series *own = gest_allocate(context, 1, sizeof *own);
        own->slots = gest_allocate(context, gest_slot_count(group), sizeof *own->slots);
        own->way = gest_allocate(context, gest_slot_count(group), sizeof *own->way);
        own->residuals = gest_allocate(context, group->code->row_count, sizeof *own->residuals);
        own->samples = gest_allocate(context, GEST_NODE_COUNT * gest_slot_count(group), sizeof *own->samples);
        double **vectors[] = {&own->vector, &own->misses, &own->noises,
                              &own->errors, &own->doubts, &own->orientations};
        for (size_t index = 0; index < sizeof vectors / sizeof *vectors; index++) {
            *vectors[index] = gest_allocate(context, count, sizeof(double));
        }
        group->series = own;
    }
    return group->series;
}

void gest_forget_series(gest_group *group) {
    if (group->series != NULL) {
        group->series->is_known = false;
    }
}

const gest_series *gest_known_series(const gest_group *group) {
    return group->series != NULL && group->series->is_known ? group->series->slots : NULL;
}

static gest_series way_between(double first, double second) {
    return (gest_series){.terms = {first / 2 + second / 2, second / 2 - first / 2},
                         .degree = first != second,
                         .range = gest_interval_between(first, second)};
}

void gest_expand_residuals_from(gest_group *group, const double *unknowns) {
    struct gest_group_series *own = series_of(group);
    for (size_t slot = 0; slot < gest_slot_count(group); slot++) {
        own->way[slot] = way_between((slot < group->code->unknown_count ? unknowns : group->slots)[slot],
                                     group->slots[slot]);
    }
    group->code->expand_residuals(group->run, own->way, own->residuals);
}

const gest_series *gest_residual_at(const gest_group *group, size_t place) {
    return &group->series->residuals[group->partition.rows[place]];
}

static double *sample_at(const gest_group *group, int node) {
    return group->series->samples + (size_t)node * gest_slot_count(group);
}

static bool solve_at(gest_group *group, int node) {
    for (size_t slot = group->code->unknown_count; slot < gest_slot_count(group); slot++) {
        const gest_series *given = &group->series->slots[slot];
        const double value = gest_polynomial_value(given->terms, given->degree, gest_node(node));
        group->slots[slot] = fmin(fmax(value, given->range.low), given->range.high);
    }
    const bool is_solved = gest_solve_slots(group);
    memcpy(sample_at(group, node), group->slots, gest_slot_count(group) * sizeof *group->slots);
    return is_solved;
}

// At an instant the windows are so short that one correction gives the slopes.
static bool needs_nodes(const gest_group *group) {
    bool moves = false;
    for (size_t slot = group->code->unknown_count; slot < gest_slot_count(group); slot++) {
        moves |= group->series->slots[slot].degree > 0;
    }
    return moves && group->code->linearity != GEST_STEADY && group->run->instant.flows_on;
}

// Gives the unknowns polynomials without remainders. Returns false if a node has no solution.
static bool draw_polynomials(gest_group *group, bool uses_nodes) {
    for (int node = 0; node < GEST_NODE_COUNT; node++) {
        if ((uses_nodes || node == GEST_MIDDLE_NODE) && !solve_at(group, node)) {
            return false;
        }
    }
    for (size_t unknown = 0; unknown < group->code->unknown_count; unknown++) {
        const double middle = sample_at(group, GEST_MIDDLE_NODE)[unknown];
        gest_series *series = &group->series->slots[unknown];
        *series = uses_nodes ? gest_interpolating_series(sample_at(group, 0) + unknown,
                                                         gest_slot_count(group), DBL_EPSILON * fabs(middle))
                             : gest_series_constant(middle);
        series->remainder = 0;
        series->noise = DBL_EPSILON * fabs(middle);
        series->range = gest_polynomial_range(series->terms, series->degree);
    }
    return true;
}

// One correction makes a steady group's polynomials exact.
static void measure_residuals(gest_group *group) {
    struct gest_group_series *own = group->series;
    group->code->expand_residuals(group->run, own->slots, own->residuals);
    for (size_t place = 0; place < group->partition.unknown_count; place++) {
        const gest_series *residual = gest_residual_at(group, place);
        const double left = group->code->linearity == GEST_STEADY
                                ? 0
                                : gest_polynomial_norm(residual->terms, residual->degree, 1);
        own->misses[place] = gest_larger(0, residual->remainder + left - sampling_noise * residual->noise);
        own->noises[place] = residual->noise;
        own->errors[place] = 0;
        own->doubts[place] = 0;
    }
}

// Raises `effects` to what errors of these sizes in the rows do to the unknowns, with some patterns of their
// signs.
static void carry_back(gest_group *group, gest_block *block, const double *sizes, double *effects) {
    enum { MOST_PATTERNS = 4 };
    double *vector = group->series->vector;
    for (size_t pattern = 0; pattern < MOST_PATTERNS && pattern < block->size; pattern++) {
        for (size_t line = 0; line < block->size; line++) {
            const bool is_negative = pattern > 0 && (line >> (pattern - 1) & 1) != 0;
            vector[block->first + line] =
                is_negative ? -sizes[block->first + line] : sizes[block->first + line];
        }
        gest_solve_block(group, block, vector);
        for (size_t place = block->first; place < block->first + block->size; place++) {
            effects[place] =
                isnan(vector[place]) ? INFINITY : gest_larger(effects[place], fabs(vector[place]));
        }
    }
}

// Where the matrix is singular, as that of q*abs(q) is at rest, only a residual of nothing says anything.
static void bound_singular(gest_group *group, gest_block *block) {
    bool misses = false;
    for (size_t place = block->first; place < block->first + block->size; place++) {
        misses |= !(group->series->misses[place] <= group->series->noises[place]);
    }
    for (size_t place = block->first; misses && place < block->first + block->size; place++) {
        group->series->errors[place] = INFINITY;
    }
}

// One step of Newton's method for each term. It finds slopes that are too small to show in the samples.
static void correct_polynomials(gest_group *group, gest_block *block) {
    struct gest_group_series *own = group->series;
    int degree = 0;
    for (size_t place = block->first; place < block->first + block->size; place++) {
        degree =
            gest_residual_at(group, place)->degree > degree ? gest_residual_at(group, place)->degree : degree;
    }
    for (int power = 0; power <= degree; power++) {
        for (size_t place = block->first; place < block->first + block->size; place++) {
            own->vector[place] = gest_residual_at(group, place)->terms[power];
        }
        gest_solve_block(group, block, own->vector);
        for (size_t place = block->first; place < block->first + block->size; place++) {
            gest_series *series = &own->slots[group->partition.unknowns[place]];
            series->terms[power] -= own->vector[place];
            series->degree = power > series->degree && own->vector[place] != 0 ? power : series->degree;
        }
    }
}

// A matrix that passes through a singular one shows a pole, even in a window so short that all else is noise.
static void check_orientation(gest_group *group, gest_block *block, int node) {
    struct gest_group_series *own = group->series;
    own->orientations[block->first] = node == 0 ? block->orientation : own->orientations[block->first];
    for (size_t line = 0; block->orientation * own->orientations[block->first] < 0 && line < block->size;
         line++) {
        own->errors[block->first + line] = INFINITY;
    }
}

// Returns false if the blocks change, and with them the places.
static bool bound_errors_at(gest_group *group, int node) {
    struct gest_group_series *own = group->series;
    memcpy(group->slots, sample_at(group, node), gest_slot_count(group) * sizeof *group->slots);
    if (!gest_evaluate_group(group)) {
        return false;
    }
    GEST_EACH (block, group->partition.blocks) {
        if (gest_factor_block(group, block)) {
            carry_back(group, block, own->misses, own->errors);
            carry_back(group, block, own->noises, own->doubts);
        }
        if (node == GEST_MIDDLE_NODE) {
            (block->orientation != 0 ? correct_polynomials : bound_singular)(group, block);
        } else {
            check_orientation(group, block, node);
        }
    }
    return true;
}

// The margin is for the matrix between the nodes, and for the signs that were not tried.
static void add_errors(gest_group *group) {
    const struct gest_group_series *own = group->series;
    for (size_t place = 0; place < group->partition.unknown_count; place++) {
        gest_series *series = &own->slots[group->partition.unknowns[place]];
        series->remainder = 2 * own->errors[place];
        series->noise += own->doubts[place];
        *series = gest_series_confine(*series, (gest_interval){-INFINITY, INFINITY});
    }
}

static bool expand(gest_group *group) {
    const bool uses_nodes = needs_nodes(group);
    if (!draw_polynomials(group, uses_nodes)) {
        return false;
    }
    measure_residuals(group);
    if ((uses_nodes && !(bound_errors_at(group, 0) && bound_errors_at(group, GEST_NODE_COUNT - 1))) ||
        !bound_errors_at(group, GEST_MIDDLE_NODE)) {
        return false;
    }
    add_errors(group);
    return true;
}

static bool are_alike(const gest_series *first, const gest_series *second) {
    return gest_are_equal(first->terms, second->terms, GEST_SERIES_DEGREE + 1) &&
           first->remainder == second->remainder && first->noise == second->noise &&
           first->range.low == second->range.low && first->range.high == second->range.high;
}

// Returns whether it was given just the same the last time.
static bool take_given(gest_group *group, const gest_series *given) {
    gest_series *own_given = group->series->slots + group->code->unknown_count;
    bool is_same = group->series->is_known && group->run->instant.flows_on;
    for (size_t index = 0; index < group->code->given_count; index++) {
        is_same = is_same && are_alike(&given[index], &own_given[index]);
        own_given[index] = given[index];
    }
    return is_same;
}

static bool is_bounded(const gest_series *given, size_t count) {
    bool are_finite = true;
    for (size_t index = 0; index < count; index++) {
        are_finite &= isfinite(given[index].remainder) != 0;
    }
    return are_finite;
}

gest_series gest_series_solve(gest_run *run, size_t number, const gest_series *given) {
    gest_group *group = gest_group_at(run, number);
    struct gest_group_series *own = series_of(group);
    if (!take_given(group, given) && !(is_bounded(given, group->code->given_count) && expand(group))) {
        for (size_t unknown = 0; unknown < group->code->unknown_count; unknown++) {
            own->slots[unknown] = gest_series_within((gest_interval){-INFINITY, INFINITY});
        }
    }
    own->is_known = true;
    return gest_series_constant(0);
}

gest_series gest_series_solved(const gest_run *run, size_t group, size_t unknown,
                               GEST_UNUSED gest_series token) {
    return gest_group_at(run, group)->series->slots[unknown];
}
