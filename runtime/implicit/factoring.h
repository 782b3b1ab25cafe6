// Solves with the matrix of a block: the partial derivatives of its rows by its unknowns. Each row is scaled
// by its largest entry first, so the units of a constraint are no matter.
#ifndef GEST_FACTORING_H
#define GEST_FACTORING_H

#include "implicit/group.h"

// Its functions are handed the part of a vector that belongs to the block.
struct gest_factoring {
    int (*factor)(gest_group *group, gest_block *block); // returns the sign of the determinant
    void (*solve)(gest_group *group, gest_block *block, double *part);
    void (*release)(gest_block *block);
};

// The column of an entry in its block's matrix, or GEST_NO_PLACE.
static inline size_t gest_column_in(const gest_group *group, const gest_block *block, gest_entry entry) {
    const size_t place = entry.column < group->code->unknown_count
                             ? group->partition.unknown_places[entry.column]
                             : GEST_NO_PLACE;
    return place != GEST_NO_PLACE ? place - block->first : place;
}

// For the blocks as they have just been made, and before they are forgotten.
void gest_reserve_factors(gest_group *group);
void gest_release_factors(gest_group *group);

// Factors the matrix of the last evaluation, unless it has not changed. Returns false if it is singular, or
// so nearly that rounding would decide the solution.
bool gest_factor_block(gest_group *group, gest_block *block);

// With the last factors. The vector has an entry at each place, and only the block's own are changed.
void gest_solve_block(gest_group *group, gest_block *block, double *vector);

#endif
