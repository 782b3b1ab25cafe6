// A sparse square matrix that needs no pivoting, such as one that is positive definite. It is stored and
// factored within its envelope (George and Liu, Computer Solution of Large Sparse Positive Definite Systems,
// chapter 4), so a chain costs in proportion to its length.
#ifndef GEST_ENVELOPE_H
#define GEST_ENVELOPE_H

#include "base/list.h"

typedef struct {
    size_t row;
    size_t column;
    double value;
} gest_triple;

// Row i left of the diagonal, and column i above it, reach back equally far.
typedef struct {
    size_t first;
    size_t offset; // of the pair for `first`
    double diagonal;
} gest_envelope_line;

typedef struct {
    double lower; // in the line's row
    double upper; // in its column
} gest_envelope_pair;

// It starts as all zeros but for its context.
typedef struct {
    gest_context *context;
    size_t size;
    GEST_LIST(gest_triple) triples;
    GEST_LIST(gest_envelope_line) lines;
    GEST_LIST(gest_envelope_pair) pairs;
} gest_envelope;

void gest_envelope_clear(gest_envelope *matrix, size_t size);
// Entries in one place add up.
void gest_envelope_add(gest_envelope *matrix, size_t row, size_t column, double value);

// Into a lower factor with a unit diagonal, and an upper one whose diagonal holds the pivots.
void gest_envelope_factor(gest_envelope *matrix);

// For `earlier` from the line's `first` up to the line itself.
static inline gest_envelope_pair *gest_envelope_at(const gest_envelope *matrix, size_t line, size_t earlier) {
    const gest_envelope_line *own = &matrix->lines.items[line];
    return &matrix->pairs.items[own->offset + earlier - own->first];
}

static inline double gest_envelope_pivot(const gest_envelope *matrix, size_t line) {
    return matrix->lines.items[line].diagonal;
}

// In place. An unknown whose pivot is 0 is given 0. `numerators` may be NULL; it gets each unknown times its
// pivot, which has a value even then.
void gest_envelope_solve(const gest_envelope *matrix, double *vector, double *numerators);

#endif
