// Splits a group into *blocks*, whose rows read no unknown of another. Each has its own matrix and its own
// iteration, so a thousand diodes cost a thousand times what one does.
#ifndef GEST_BLOCKS_H
#define GEST_BLOCKS_H

#include "base/list.h"
#include "gest/internal/hybrid/implicit.h"

typedef struct {
    size_t first; // its rows and its unknowns have the *places* from here
    size_t size;
    size_t dense_offset;
    struct gest_klu *sparse;
    uint64_t factored; // a hash of the matrix whose factors it has
    int orientation;   // the sign of its determinant; 0 if it is singular
    int anchor_orientation;
} gest_block;

#define GEST_NO_PLACE SIZE_MAX

typedef struct {
    GEST_LIST(gest_block) blocks;
    bool is_known;
    bool is_square;   // otherwise there is one block, which holds all and is not to be factored
    size_t row_count; // those in force
    size_t unknown_count;
    size_t *rows; // by a place
    size_t *unknowns;
    size_t *row_places; // by a row
    size_t *unknown_places;

    // A forest over the unknowns and then the rows, with a tree for each block.
    size_t *parents;
    ptrdiff_t *counts;

    // For implicit/factoring.c.
    GEST_LIST(double) matrices;
    size_t *pivots;
    double *row_scales;
    double *scratch;
} gest_partition;

void gest_partition_create(gest_group *group);
void gest_forget_blocks(gest_group *group);

// After an evaluation. Returns whether the blocks still hold. What a row reads may depend on the unknowns, so
// blocks that have once been joined stay so, until other rows are in force.
bool gest_review_blocks(gest_group *group);

#endif
