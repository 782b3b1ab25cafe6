#include "ode/jacobian.h"

#include "ode/method.h"

#include <string.h>

// One more unknown costs the sparse method about as much as this many entries do.
enum { ENTRIES_PER_UNKNOWN = 16 };

gest_jacobian *gest_new_rows(gest_solver *solver, size_t column_count, size_t term_count) {
    gest_jacobian *jacobian = gest_allocate(solver->context, 1, sizeof *jacobian);
    jacobian->solver = solver;
    jacobian->first_term = column_count;
    jacobian->row_count = column_count + term_count;
    jacobian->rows = gest_allocate(solver->context, jacobian->row_count, sizeof *jacobian->rows);
    jacobian->slots = gest_allocate(solver->context, jacobian->row_count, sizeof *jacobian->slots);
    jacobian->widest_chain = SIZE_MAX;
    return jacobian;
}

static gest_jacobian *new_jacobian(gest_solver *solver) {
    const gest_problem *problem = solver->problem;
    gest_context *context = solver->context;
    gest_jacobian *jacobian = gest_new_rows(solver, problem->size, problem->term_count);
    jacobian->is_packed = problem->packs;
    jacobian->kept = gest_allocate(context, problem->term_count, sizeof *jacobian->kept);
    jacobian->places = gest_allocate(context, problem->term_count, sizeof *jacobian->places);
    jacobian->scratch =
        gest_allocate(context, problem->size + jacobian->row_count, sizeof *jacobian->scratch);
    jacobian->widest_chain = problem->stiff.method->needs_matrix ? SIZE_MAX : ENTRIES_PER_UNKNOWN;
    return jacobian;
}

void gest_jacobian_create(gest_solver *solver) {
    solver->jacobian = new_jacobian(solver);
}

// The slope of a square root at zero is infinite. Error control copes with a missing entry; with an
// infinite one no step could be taken.
static double finite_or_zero(double value) {
    return fabs(value) <= DBL_MAX ? value : 0;
}

void gest_add_entry(gest_jacobian *jacobian, size_t column, double value) {
    const size_t slot = jacobian->slots[column];
    if (slot >= jacobian->open_row.first && slot < jacobian->count &&
        jacobian->entries[slot].column == column) {
        jacobian->entries[slot].value += finite_or_zero(value);
        return;
    }
    if (jacobian->count == jacobian->capacity) {
        jacobian->entries =
            gest_grow(jacobian->solver->context, jacobian->entries, &jacobian->capacity, sizeof(gest_entry));
    }
    jacobian->slots[column] = jacobian->count;
    jacobian->entries[jacobian->count++] = (gest_entry){column, finite_or_zero(value)};
}

void gest_partial(gest_jacobian *jacobian, size_t state, double value) {
    const size_t column = jacobian->is_packed ? gest_position_of(jacobian->solver, state) : state;
    if (column != GEST_NOT_PACKED) {
        gest_add_entry(jacobian, column, value);
    }
}

void gest_partial_by_time(gest_jacobian *jacobian, double value) {
    jacobian->open_row.by_time += finite_or_zero(value);
}

// A term becomes an unknown when it is first read. Returns its column.
static size_t keep(gest_jacobian *jacobian, size_t term) {
    const size_t place = jacobian->places[term];
    if (place >= jacobian->kept_count || jacobian->kept[place] != term) {
        jacobian->places[term] = jacobian->kept_count;
        jacobian->kept[jacobian->kept_count++] = term;
    }
    return jacobian->solver->size + jacobian->places[term];
}

void gest_add_row(gest_jacobian *jacobian, gest_row row, double weight) {
    gest_partial_by_time(jacobian, weight * row.by_time);
    for (size_t entry = row.first; entry < row.end; entry++) {
        gest_add_entry(jacobian, jacobian->entries[entry].column, weight * jacobian->entries[entry].value);
    }
}

void gest_copy_row(gest_jacobian *jacobian, const gest_jacobian *source, gest_row row, double weight) {
    gest_partial_by_time(jacobian, weight * row.by_time);
    for (size_t entry = row.first; entry < row.end; entry++) {
        gest_partial(jacobian, source->entries[entry].column, weight * source->entries[entry].value);
    }
}

void gest_partial_by_term(gest_jacobian *jacobian, size_t term, double value) {
    const gest_row row = jacobian->rows[jacobian->first_term + term];
    if (row.end - row.first > jacobian->widest_chain) {
        gest_partial_by_time(jacobian, value * row.by_time);
        gest_add_entry(jacobian, keep(jacobian, term), value);
    } else {
        gest_add_row(jacobian, row, value);
    }
}

gest_row gest_close_row(gest_jacobian *jacobian) {
    const gest_row row = {jacobian->open_row.first, jacobian->count, jacobian->open_row.by_time};
    jacobian->open_row = (gest_row){.first = jacobian->count};
    return row;
}

void gest_finish_state(gest_jacobian *jacobian, size_t state) {
    jacobian->rows[state] = gest_close_row(jacobian);
}

void gest_finish_term(gest_jacobian *jacobian, size_t term) {
    gest_finish_state(jacobian, jacobian->first_term + term);
}

// An equation that is not in force leaves its row empty.
void gest_forget_rows(gest_jacobian *jacobian) {
    memset(jacobian->rows, 0, jacobian->row_count * sizeof *jacobian->rows);
}

void gest_clear_rows(gest_jacobian *jacobian) {
    jacobian->count = 0;
    jacobian->open_row = (gest_row){0};
    jacobian->kept_count = 0;
    gest_forget_rows(jacobian);
}

void gest_evaluate_jacobian(gest_solver *solver, double time, const double *state) {
    gest_clear_rows(solver->jacobian);
    solver->problem->jacobian(solver->user, time, gest_unpacked(solver, state), solver->jacobian);
}

void gest_dense_jacobian(gest_solver *solver, double time, const double *state, double *matrix,
                         double *by_time) {
    const gest_jacobian *jacobian = solver->jacobian;
    const size_t size = solver->size;
    gest_evaluate_jacobian(solver, time, state);
    memset(matrix, 0, size * size * sizeof *matrix);
    for (size_t i = 0; i < size; i++) {
        const gest_row row = jacobian->rows[gest_state_at(solver, i)];
        by_time[i] = solver->holds_time ? 0 : row.by_time;
        for (size_t entry = row.first; entry < row.end; entry++) {
            matrix[i * size + jacobian->entries[entry].column] = jacobian->entries[entry].value;
        }
    }
}

// How strongly a state's rate depends on the state itself. What comes back through a kept term is not worked
// out, and counts as if the term were the state.
static double damping_of(const gest_solver *solver, size_t position) {
    const gest_row row = gest_row_of(solver, position);
    double damping = 0;
    for (size_t number = row.first; number < row.end; number++) {
        const gest_entry entry = solver->jacobian->entries[number];
        damping += entry.column == position || entry.column >= solver->size ? fabs(entry.value) : 0;
    }
    return damping;
}

double gest_memory_of(const gest_solver *solver, size_t position, double duration) {
    return gest_is_stiff(solver) ? duration / (1 + duration * damping_of(solver, position)) : duration;
}

static double row_times(const gest_solver *solver, size_t unknown, const double *vector) {
    const gest_entry *entries = solver->jacobian->entries;
    const gest_row row = gest_row_of(solver, unknown);
    double sum = 0;
    for (size_t entry = row.first; entry < row.end; entry++) {
        sum += entries[entry].value * vector[entries[entry].column];
    }
    return sum;
}

// Multiplies the vector by the Jacobian, scales the result to length 1, and returns the length it had.
static double iterate(const gest_solver *solver, double *vector, double *product) {
    for (size_t term = solver->size; term < gest_unknown_count(solver); term++) {
        vector[term] = row_times(solver, term, vector);
    }
    double length = DBL_MIN;
    for (size_t i = 0; i < solver->size; i++) {
        product[i] = row_times(solver, i, vector);
        length = gest_larger(length, fabs(product[i]));
    }
    for (size_t i = 0; i < solver->size; i++) {
        vector[i] = product[i] / length;
    }
    return length;
}

// The power method. The last two growths are averaged, because a complex pair makes them alternate.
double gest_spectral_radius(const gest_solver *solver) {
    enum { SETTLING_ITERATIONS = 4 };
    double *vector = solver->jacobian->scratch;
    double *product = vector + gest_unknown_count(solver);
    for (size_t i = 0; i < solver->size; i++) {
        vector[i] = gest_irregular(i); // to hold every mode
    }
    for (int iteration = 0; iteration < SETTLING_ITERATIONS; iteration++) {
        iterate(solver, vector, product);
    }
    const double first = iterate(solver, vector, product);
    return sqrt(first) * sqrt(iterate(solver, vector, product));
}

double gest_fastest_rate(gest_solver *solver) {
    gest_jacobian *in_use = solver->jacobian;
    in_use->spare = in_use->spare != NULL ? in_use->spare : new_jacobian(solver);
    solver->jacobian = in_use->spare;
    gest_evaluate_jacobian(solver, solver->end, gest_vector_of(solver, GEST_END_STATE));
    const double rate = gest_spectral_radius(solver);
    solver->jacobian = in_use;
    return rate;
}
