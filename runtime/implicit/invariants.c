#include "implicit/invariants.h"

#include "arithmetic/envelope.h"
#include "implicit/faults.h"
#include "ode/scales.h"

#include <string.h>

// Between the ends of a step, and so at an event, the states may have departed by some tolerances.
static const double tolerances_at_event = 1000;
// The positions, once they are right, give way only if the velocities cannot.
static const double weight_once_placed = 1e-6;

typedef struct {
    gest_row partials;
    double value;
    double noise;
} departure;

// A row that reads a state, in a list of those that do.
typedef struct {
    size_t line;
    double slope;
    size_t next; // from 1
} reader;

struct gest_invariants {
    gest_jacobian *rows;
    departure *departures;
    gest_probes probes;
    size_t row_count;
    int highest_order;

    GEST_LIST(size_t) lines; // the rows of one order
    GEST_LIST(reader) readers;
    gest_envelope matrix;
    double *multipliers;
    // By a state.
    size_t *first_readers;
    double *scales;
    double *weights;
    double *shifts;
};

struct gest_invariants *gest_new_invariants(gest_run *run) {
    gest_context *context = &run->context;
    const gest_implicit_code *code = &run->model->implicit;
    const size_t size = run->model->dynamics.size;
    struct gest_invariants *own = gest_allocate(context, 1, sizeof *own);
    for (const gest_constraint *invariant = code->invariants;
         invariant < code->invariants + code->invariant_count; invariant++) {
        own->row_count += invariant->count;
        own->highest_order = invariant->order > own->highest_order ? invariant->order : own->highest_order;
    }
    own->rows = gest_new_rows(&run->solver, size, code->term_count);
    own->departures = gest_allocate(context, own->row_count, sizeof *own->departures);
    own->probes = (gest_probes){.context = context, .expand = code->expand_departures};
    gest_probes_reserve(&own->probes, own->row_count);
    own->matrix.context = context;
    own->multipliers = gest_allocate(context, own->row_count, sizeof *own->multipliers);
    own->first_readers = gest_allocate(context, size, sizeof *own->first_readers);
    own->scales = gest_allocate(context, size, sizeof *own->scales);
    own->weights = gest_allocate(context, size, sizeof *own->weights);
    own->shifts = gest_allocate(context, size, sizeof *own->shifts);
    return own;
}

void gest_put_departure(gest_run *run, size_t row, double value) {
    struct gest_invariants *own = run->implicit->invariants;
    own->departures[row] = (departure){gest_close_row(own->rows), value, own->departures[row].noise};
}

static void find_departures(gest_run *run, double time, const double *state) {
    struct gest_invariants *own = run->implicit->invariants;
    gest_clear_rows(own->rows);
    run->model->implicit.find_departures(run, time, state, own->rows);
}

// Only a series knows the rounding within an expression, which in 1 - cos(time) may be all of its value.
static void find_noises(gest_run *run, double time, const double *state) {
    struct gest_invariants *own = run->implicit->invariants;
    for (size_t row = 0; row < own->row_count; row++) {
        own->probes.list[row] = row;
    }
    own->probes.point = state;
    gest_expand_listed(&own->probes, own->row_count, (gest_window){time, nextafter(time, INFINITY)},
                       GEST_DOUBT_NOTHING);
    for (size_t row = 0; row < own->row_count; row++) {
        own->departures[row].noise = own->probes.series[row].noise;
    }
}

// The solver does not control a state below this, so it is no measure there.
static double least_scale_of(const gest_run *run, size_t state) {
    const gest_problem *dynamics = &run->model->dynamics;
    return dynamics->absolute_tolerance > 0 ? dynamics->absolute_tolerance / dynamics->relative_tolerance
           : run->solver.scales->has_seeds  ? run->solver.scales->seeds[state]
                                            : 0;
}

static void find_scales(gest_run *run, const double *state) {
    for (size_t index = 0; index < run->model->dynamics.size; index++) {
        run->implicit->invariants->scales[index] =
            gest_larger(run->solver.scales->peaks[index], fabs(state[index])) + least_scale_of(run, index);
    }
}

// How far a row would depart if each state were off by its tolerance.
static double tolerance_of(const gest_run *run, gest_row row) {
    const struct gest_invariants *own = run->implicit->invariants;
    double sum = 0;
    for (size_t index = row.first; index < row.end; index++) {
        const gest_entry entry = own->rows->entries[index];
        sum += fabs(entry.value) * own->scales[entry.column];
    }
    return run->model->dynamics.relative_tolerance * sum;
}

static _Noreturn void fail_broken(gest_run *run, const gest_constraint *invariant, double value) {
    const bool is_initial = run->instant.cause == GEST_AT_START;
    gest_advise(&run->context, "%s",
                invariant->order == 0
                    ? "it holds the states themselves, so their values must meet it within the tolerance"
                    : "its two sides must also change alike, so velocities must be along what it allows");
    gest_fail(&run->context, invariant->site,
              "%s this constraint at time " GEST_TIME_FORMAT ": %s differ by %.3g",
              is_initial ? "the initial values break" : "a jump breaks", run->time,
              invariant->order == 0   ? "its sides"
              : invariant->order == 1 ? "the rates of its sides"
                                      : "higher derivatives of its sides",
              fabs(value));
}

void gest_check_invariants(gest_run *run) {
    const struct gest_invariants *own = run->implicit->invariants;
    const bool are_as_written =
        run->instant.cause == GEST_AT_START && (run->model->settle == NULL || run->course.is_settling);
    const double tolerances = are_as_written ? 1 : tolerances_at_event;
    find_noises(run, run->time, run->state);
    find_departures(run, run->time, run->state);
    find_scales(run, run->state);
    for (size_t row = 0; row < own->row_count; row++) {
        const departure *found = &own->departures[row];
        const double allowed = tolerance_of(run, found->partials) + gest_beyond_noise * found->noise;
        if (!(fabs(found->value) <= tolerances * allowed)) {
            fail_broken(run, gest_constraint_of(run->model->implicit.invariants, row), found->value);
        }
    }
}

static void list_lines(gest_run *run, int order) {
    struct gest_invariants *own = run->implicit->invariants;
    const gest_constraint *invariant = run->model->implicit.invariants;
    own->lines.count = 0;
    for (size_t first = 0; first < own->row_count; first += invariant++->count) {
        for (size_t row = first; invariant->order == order && row < first + invariant->count; row++) {
            GEST_APPEND(&run->context, own->lines, row);
        }
    }
}

// The rows, times the weights, times the rows again.
static void fill_matrix(gest_run *run) {
    struct gest_invariants *own = run->implicit->invariants;
    gest_envelope_clear(&own->matrix, own->lines.count);
    memset(own->first_readers, 0, run->model->dynamics.size * sizeof *own->first_readers);
    own->readers.count = 0;
    for (size_t line = 0; line < own->lines.count; line++) {
        const gest_row row = own->departures[own->lines.items[line]].partials;
        for (size_t index = row.first; index < row.end; index++) {
            const gest_entry entry = own->rows->entries[index];
            const double weighted = entry.value * own->weights[entry.column];
            gest_envelope_add(&own->matrix, line, line, weighted * entry.value);
            for (size_t next = own->first_readers[entry.column]; next != 0;
                 next = own->readers.items[next - 1].next) {
                const reader *other = &own->readers.items[next - 1];
                gest_envelope_add(&own->matrix, line, other->line, weighted * other->slope);
                gest_envelope_add(&own->matrix, other->line, line, weighted * other->slope);
            }
            GEST_APPEND(&run->context, own->readers,
                        (reader){line, entry.value, own->first_readers[entry.column]});
            own->first_readers[entry.column] = own->readers.count;
        }
    }
}

// A departure that is only rounding is left alone.
static void find_shifts(gest_run *run) {
    struct gest_invariants *own = run->implicit->invariants;
    for (size_t line = 0; line < own->lines.count; line++) {
        const departure *found = &own->departures[own->lines.items[line]];
        own->multipliers[line] = fabs(found->value) > found->noise ? -found->value : 0;
    }
    fill_matrix(run);
    gest_envelope_factor(&own->matrix);
    gest_envelope_solve(&own->matrix, own->multipliers, NULL);
    for (size_t index = 0; index < run->model->dynamics.size; index++) {
        own->shifts[index] = 0;
        for (size_t next = own->first_readers[index]; next != 0; next = own->readers.items[next - 1].next) {
            const reader *row = &own->readers.items[next - 1];
            own->shifts[index] += own->weights[index] * row->slope * own->multipliers[row->line];
        }
    }
}

// A very short step must not be outweighed by what earlier ones have left, so it mends only a share of that.
static double share_of_shifts(const gest_run *run, const double *start_state, const double *state) {
    const struct gest_invariants *own = run->implicit->invariants;
    double move = 0;
    double shift = 0;
    for (size_t index = 0; index < run->model->dynamics.size; index++) {
        if (own->weights[index] > 0) {
            move = gest_larger(move, fabs(state[index] - start_state[index]) / own->scales[index]);
            shift = gest_larger(shift, fabs(own->shifts[index]) / own->scales[index]);
        }
    }
    return !gest_are_finite(own->shifts, run->model->dynamics.size) ? 0
           : 2 * shift > move                                       ? move / (2 * shift)
                                                                    : 1;
}

// Distances are measured against the states' scales. One that the step has not moved stays where it is.
void gest_keep_constraints(void *user, double time, const double *start_state, double *state) {
    gest_run *run = user;
    struct gest_invariants *own = run->implicit->invariants;
    const size_t size = run->model->dynamics.size;
    find_noises(run, time, state);
    find_scales(run, state);
    for (size_t index = 0; index < size; index++) {
        own->weights[index] =
            state[index] != start_state[index] ? own->scales[index] * own->scales[index] : 0;
    }
    for (int order = 0; order <= own->highest_order; order++) {
        find_departures(run, time, state);
        list_lines(run, order);
        find_shifts(run);
        const double share = share_of_shifts(run, start_state, state);
        for (size_t index = 0; index < size; index++) {
            state[index] += share > 0 ? share * own->shifts[index] : 0;
            own->weights[index] *= own->first_readers[index] != 0 ? weight_once_placed : 1;
        }
    }
}
