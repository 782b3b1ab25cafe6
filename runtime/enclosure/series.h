// What the functions on series are built from.
#ifndef GEST_ENCLOSURE_SERIES_H
#define GEST_ENCLOSURE_SERIES_H

#include "gest/internal/enclosure/series.h"

// A series that knows only the range.
gest_series gest_series_within(gest_interval range);

// Narrows a series by a range that is known to enclose it. If the range alone says more, it replaces it.
gest_series gest_series_confine(gest_series series, gest_interval enclosure);

// The polynomial with the given terms, of a series.
gest_series gest_series_compose(const double *terms, int degree, gest_series argument);

#endif
