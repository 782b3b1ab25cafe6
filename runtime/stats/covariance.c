// An estimate's variance is 1 over the squared length of what is left of its column, once the part that the
// other columns can explain is taken out.
#include "stats/covariance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The Jacobian comes from differences, and what is left below this fraction of a column is their noise.
static const double noise = 1e-5;

static double dot(const double *a, const double *b, size_t length) {
    double sum = 0;
    for (size_t index = 0; index < length; index++) {
        sum += a[index] * b[index];
    }
    return sum;
}

// Gram-Schmidt: makes `column` orthogonal to the first `count` of `basis`, and of length 1. Returns the
// length that it had left, or 0 if that was noise.
static double orthonormalise(double *column, const double *basis, size_t count, size_t length) {
    const double original = sqrt(dot(column, column, length));
    for (const double *other = basis; other < basis + count * length; other += length) {
        const double shared = dot(column, other, length);
        for (size_t index = 0; index < length; index++) {
            column[index] -= shared * other[index];
        }
    }
    const double left = sqrt(dot(column, column, length));
    for (size_t index = 0; index < length && left > noise * original; index++) {
        column[index] /= left;
    }
    return left > noise * original ? left : 0;
}

bool gest_unit_variances(const double *jacobian, size_t residual_count, size_t estimate_count,
                         double *variances) {
    double *basis = calloc(residual_count * estimate_count, sizeof *basis);
    if (basis == NULL) {
        return false;
    }
    for (size_t estimate = 0; estimate < estimate_count; estimate++) {
        size_t count = 0;
        double left = 0;
        // Its own column comes last.
        for (size_t turn = 1; turn <= estimate_count; turn++) {
            double *column = basis + count * residual_count;
            memcpy(column, jacobian + (estimate + turn) % estimate_count * residual_count,
                   residual_count * sizeof *column);
            left = orthonormalise(column, basis, count, residual_count);
            count += left > 0;
        }
        variances[estimate] = left > 0 ? 1 / (left * left) : INFINITY;
    }
    free(basis);
    return true;
}
