// A series for a function that can only be sampled: the polynomial through its values at Chebyshev's points,
// with a remainder from the last terms (Trefethen, Approximation Theory and Approximation Practice, 2013).
// That is an estimate. The caller must know by other means that nothing hides between the points.
#ifndef GEST_INTERPOLATION_H
#define GEST_INTERPOLATION_H

#include "gest/internal/enclosure/series.h"

enum { GEST_NODE_COUNT = GEST_SERIES_DEGREE + 2, GEST_MIDDLE_NODE = GEST_NODE_COUNT / 2 };

// From -1 to 1, in order.
double gest_node(int node);
double gest_time_of_node(gest_window window, int node);

// The value at each node is `stride` after that at the one before.
gest_series gest_interpolating_series(const double *values, size_t stride, double noise);

#endif
