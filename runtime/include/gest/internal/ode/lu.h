// Dense LU factorisation. Inlined, so that a small system's size is a constant.
//
// The pivots are on the diagonal as far as may be. No choice of units changes those, and they never mix a
// state's row into that of a state which does not read it. So states that are exactly 0, and that nothing
// else feeds, stay exactly 0.
#ifndef GEST_ODE_LU_H
#define GEST_ODE_LU_H

#include "gest/internal/base/base.h"

// The diagonal is left only for a row whose state and this one drive each other far more than themselves, as
// those of a fast oscillator do. That ratio has no units.
GEST_INLINE size_t gest_lu_pivot(const double *matrix, size_t size, size_t column) {
    const double preference = 100;
    double best = preference * fabs(matrix[column * size + column]);
    size_t pivot = column;
    for (size_t row = column + 1; row < size; row++) {
        const double mutual = fabs(matrix[row * size + column] * matrix[column * size + row]);
        const double own = fabs(matrix[row * size + row]);
        if (GEST_UNLIKELY(mutual > best * own)) {
            best = mutual / own;
            pivot = row;
        }
    }
    // A pivot of 0 gives way to any other.
    for (size_t row = column + 1; GEST_UNLIKELY(best == 0) && row < size; row++) {
        if (matrix[row * size + column] != 0) {
            return row;
        }
    }
    return pivot;
}

GEST_INLINE void gest_lu_swap(double *matrix, size_t *order, size_t size, size_t first, size_t second) {
    for (size_t column = 0; column < size; column++) {
        const double entry = matrix[first * size + column];
        matrix[first * size + column] = matrix[second * size + column];
        matrix[second * size + column] = entry;
    }
    const size_t row = order[first];
    order[first] = order[second];
    order[second] = row;
}

// Below the pivot in row k and column k.
GEST_INLINE void gest_lu_eliminate(double *matrix, size_t size, size_t k) {
    const double reciprocal = 1 / matrix[k * size + k];
    matrix[k * size + k] = reciprocal;
    for (size_t row = k + 1; row < size; row++) {
        if (matrix[row * size + k] == 0) {
            continue;
        }
        const double factor = matrix[row * size + k] * reciprocal;
        matrix[row * size + k] = factor;
        for (size_t column = k + 1; column < size; column++) {
            matrix[row * size + column] -= factor * matrix[k * size + column];
        }
    }
}

// Factors a row-major matrix in place, keeping reciprocals on the diagonal; `order` receives the order of
// its rows. A singular matrix leaves infinities, which show in the solution.
GEST_INLINE void gest_lu_factor(double *matrix, size_t *order, size_t size) {
    for (size_t row = 0; row < size; row++) {
        order[row] = row;
    }
    for (size_t k = 0; k < size; k++) {
        const size_t pivot = gest_lu_pivot(matrix, size, k);
        if (pivot != k) {
            gest_lu_swap(matrix, order, size, k, pivot);
        }
        gest_lu_eliminate(matrix, size, k);
    }
}

GEST_INLINE void gest_lu_solve(const double *restrict matrix, const size_t *restrict order, size_t size,
                               const double *restrict right_side, double *restrict solution) {
    for (size_t row = 0; row < size; row++) {
        double sum = right_side[order[row]];
        for (size_t column = 0; column < row; column++) {
            sum -= matrix[row * size + column] * solution[column];
        }
        solution[row] = sum;
    }
    for (size_t row = size; row-- > 0;) {
        double sum = solution[row];
        for (size_t column = size - 1; column > row; column--) {
            sum -= matrix[row * size + column] * solution[column];
        }
        solution[row] = sum * matrix[row * size + row];
    }
}

#endif
