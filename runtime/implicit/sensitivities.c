// The rows of a group's unknowns in a Jacobian, by the implicit function theorem.
#include "implicit/factoring.h"
#include "implicit/newton.h"
#include "ode/method.h"

#include <stdlib.h>
#include <string.h>

// The sparse method needs its matrix only roughly. It does without a block that would fill more entries than
// this.
enum { MOST_ENTRIES = 1 << 22 };

// A row's partial derivative by one of the Jacobian's columns, through what the group is given.
typedef struct {
    size_t column;
    size_t place;
    double value;
} push;

// A block's derivatives: for each of some columns, a vector over its places.
typedef struct {
    size_t first_column;
    size_t column_count;
    size_t first_value;
    size_t first_place;
    size_t size;
} sheet;

struct gest_sensitivities {
    GEST_LIST(push) pushes;
    GEST_LIST(size_t) columns;
    GEST_LIST(double) values;
    sheet *sheets; // by a place
    double *vector;
    double *solution; // the slots, meanwhile
};

static struct gest_sensitivities *sensitivities_of(gest_group *group) {
    gest_context *context = &group->run->context;
    if (group->sensitivities == NULL) {
        struct gest_sensitivities *own = gest_allocate(context, 1, sizeof *own);
        own->sheets = gest_allocate(context, group->code->unknown_count, sizeof *own->sheets);
        own->vector = gest_allocate(context, group->code->unknown_count, sizeof *own->vector);
        own->solution = gest_allocate(context, gest_slot_count(group), sizeof *own->solution);
        group->sensitivities = own;
    }
    return group->sensitivities;
}

static const size_t time_column = SIZE_MAX;

static void add_pushes(gest_group *group, gest_jacobian *jacobian, size_t place, size_t first_given) {
    gest_context *context = &group->run->context;
    const gest_row row = gest_row_at(group, place)->partials;
    for (size_t index = row.first; index < row.end; index++) {
        const gest_entry entry = group->partials->entries[index];
        if (entry.column >= group->code->unknown_count) {
            gest_partial_by_term(jacobian, first_given + entry.column - group->code->unknown_count,
                                 -entry.value);
        }
    }
    const gest_row chained = gest_close_row(jacobian);
    for (size_t index = chained.first; index < chained.end; index++) {
        const gest_entry entry = jacobian->entries[index];
        GEST_APPEND(context, group->sensitivities->pushes, (push){entry.column, place, entry.value});
    }
    if (chained.by_time != 0) {
        GEST_APPEND(context, group->sensitivities->pushes, (push){time_column, place, chained.by_time});
    }
}

static int compare_pushes(const void *first, const void *second) {
    const size_t first_column = ((const push *)first)->column;
    const size_t second_column = ((const push *)second)->column;
    return (first_column > second_column) - (first_column < second_column);
}

// Sorts the pushes by their columns, and lists those.
static void list_columns(gest_group *group) {
    struct gest_sensitivities *own = group->sensitivities;
    if (own->pushes.count > 1) {
        qsort(own->pushes.items, own->pushes.count, sizeof(push), compare_pushes);
    }
    GEST_EACH (next, own->pushes) {
        if (next == own->pushes.items || next->column != next[-1].column) {
            GEST_APPEND(&group->run->context, own->columns, next->column);
        }
    }
}

static void fill_sheet(gest_group *group, gest_block *block, const sheet *made) {
    struct gest_sensitivities *own = group->sensitivities;
    size_t next = 0;
    GEST_SET_COUNT(&group->run->context, own->values, made->first_value + made->column_count * block->size);
    for (size_t number = 0; number < made->column_count; number++) {
        memset(own->vector + block->first, 0, block->size * sizeof *own->vector);
        for (; next < own->pushes.count &&
               own->pushes.items[next].column == own->columns.items[made->first_column + number];
             next++) {
            own->vector[own->pushes.items[next].place] = own->pushes.items[next].value;
        }
        gest_solve_block(group, block, own->vector);
        memcpy(own->values.items + made->first_value + number * block->size, own->vector + block->first,
               block->size * sizeof *own->vector);
    }
}

// A singular block has infinite slopes, which count as 0 as any such do.
static sheet make_sheet(gest_group *group, gest_block *block, gest_jacobian *jacobian, size_t first_given) {
    struct gest_sensitivities *own = group->sensitivities;
    sheet made = {own->columns.count, .first_value = own->values.count, block->first, block->size};
    if (!gest_factor_block(group, block)) {
        return made;
    }
    own->pushes.count = 0;
    for (size_t place = block->first; place < block->first + block->size; place++) {
        add_pushes(group, jacobian, place, first_given);
    }
    list_columns(group);
    const size_t column_count = own->columns.count - made.first_column;
    if (gest_may_be_rough(jacobian) && column_count * block->size > MOST_ENTRIES) {
        return made;
    }
    made.column_count = column_count;
    fill_sheet(group, block, &made);
    return made;
}

// How far the absolute tolerances of the states leave one of the given values open, in the direction in which
// they move it.
static double floor_of_given(const gest_jacobian *jacobian, size_t term) {
    const gest_solver *solver = jacobian->solver;
    const gest_row row = jacobian->rows[jacobian->first_term + term];
    double floor = 0;
    double rate = 0;
    for (size_t index = row.first; index < row.end; index++) {
        const gest_entry entry = jacobian->entries[index];
        const bool is_position = jacobian->is_packed || entry.column >= solver->problem->size;
        const size_t position = is_position ? entry.column : gest_position_of(solver, entry.column);
        if (position < solver->size) {
            floor += fabs(entry.value) * gest_vector_of(solver, GEST_FLOOR)[position];
            rate += entry.value * gest_vector_of(solver, GEST_END_RATE)[position];
        }
    }
    return rate != 0 ? copysign(floor, rate) : 0;
}

// At a multiple root, as in a tank that has run dry, the slopes are vast, but only over far less than the
// tolerance. A stiff method would take them to damp any inflow. So on the way out they are taken a tolerance
// away, as a chord's would be.
static void step_aside(gest_group *group, const gest_jacobian *jacobian, size_t first_given) {
    double *given = group->slots + group->code->unknown_count;
    bool has_moved = false;
    for (size_t index = 0; index < group->code->given_count; index++) {
        const double floor = floor_of_given(jacobian, first_given + index);
        if (fabs(floor) > fabs(given[index]) && (given[index] == 0 || (floor > 0) == (given[index] > 0))) {
            given[index] = floor;
            has_moved = true;
        }
    }
    if (has_moved) {
        gest_iterate(group, 0);
    }
    gest_evaluate_group(group);
}

void gest_differentiate_group(gest_run *run, gest_jacobian *jacobian, size_t number, size_t first_given) {
    gest_group *group = gest_group_at(run, number);
    struct gest_sensitivities *own = sensitivities_of(group);
    own->columns.count = 0;
    own->values.count = 0;
    const size_t size = gest_slot_count(group) * sizeof *group->slots;
    memcpy(own->solution, group->slots, size);
    if (group->is_solved && group->code->linearity == GEST_NONLINEAR && gest_is_stiff(&run->solver)) {
        step_aside(group, jacobian, first_given);
    }
    for (size_t index = 0; group->is_solved && index < group->partition.blocks.count; index++) {
        gest_block *block = &group->partition.blocks.items[index];
        const sheet made = make_sheet(group, block, jacobian, first_given);
        for (size_t place = block->first; place < block->first + block->size; place++) {
            own->sheets[place] = made;
        }
    }
    memcpy(group->slots, own->solution, size);
}

void gest_partial_by_unknown(gest_run *run, gest_jacobian *jacobian, size_t number, size_t unknown,
                             double value) {
    const gest_group *group = gest_group_at(run, number);
    const size_t place = group->is_solved ? group->partition.unknown_places[unknown] : GEST_NO_PLACE;
    if (place == GEST_NO_PLACE) {
        return;
    }
    const struct gest_sensitivities *own = group->sensitivities;
    const sheet *made = &own->sheets[place];
    for (size_t index = 0; index < made->column_count; index++) {
        const size_t column = own->columns.items[made->first_column + index];
        const double slope =
            value * own->values.items[made->first_value + index * made->size + place - made->first_place];
        if (column == time_column) {
            gest_partial_by_time(jacobian, slope);
        } else {
            gest_add_entry(jacobian, column, slope);
        }
    }
}
