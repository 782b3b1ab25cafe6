// A group's unknowns as series. The polynomials through solutions at Chebyshev's points are put into the
// constraints, as Taylor models. What is left of those, carried back through the matrix, bounds the error: so
// a narrow feature between the points shows, and so does a jump to another branch.
#ifndef GEST_EXPANSION_H
#define GEST_EXPANSION_H

#include "implicit/group.h"

// When the anchor has moved, or anything that the constraints read in place may have changed.
void gest_forget_series(gest_group *group);

// The series of the unknowns from the last expansion since then, or NULL.
const gest_series *gest_known_series(const gest_group *group);

// Expands the residuals along the straight way from some values of the unknowns to those in the slots.
void gest_expand_residuals_from(gest_group *group, const double *unknowns);
// Of the row at a place, from the last expansion.
const gest_series *gest_residual_at(const gest_group *group, size_t place);

#endif
