// Gives as many rows as can be a column of their own, by augmenting paths (Kuhn, 1955). An earlier row is
// never left over for the sake of a later one.
#ifndef MATCHING_H
#define MATCHING_H

#include "constraints/incidence.h"

#define UNMATCHED SIZE_MAX

typedef struct {
    Incidence incidence;
    size_t *column_of; // by a row
    size_t *row_of;    // by a column
    // The rows that are left over, and all that they could take the place of. Together these have too few
    // columns.
    bool *is_crowded;
    size_t spare_rows;
    size_t spare_columns;
} Matching;

Matching match(Incidence incidence);

// Likewise the columns that are left over, and all that they could take the place of.
bool *find_loose_columns(const Matching *matching);

#endif
