// How well least-squares estimates are determined by their data.
#ifndef GEST_COVARIANCE_H
#define GEST_COVARIANCE_H

#include <stdbool.h>
#include <stddef.h>

// Given the Jacobian of the residuals, a column after another, finds the diagonal of the inverse of J'J:
// each estimate's variance for residuals of variance 1. It is infinite for an estimate that the data
// cannot tell from a combination of the others. Returns false if memory runs out.
bool gest_unit_variances(const double *jacobian, size_t residual_count, size_t estimate_count,
                         double *variances);

#endif
