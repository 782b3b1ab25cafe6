// What one cell of a data file can mean, before the rest of its column is known.
#ifndef GEST_DATA_CELLS_H
#define GEST_DATA_CELLS_H

#include "data/span.h"

typedef enum { GEST_DECIMAL_POINT, GEST_DECIMAL_COMMA } gest_decimal_mark;

// Estimates the cell's value under each gest_decimal_mark, or NaN. Returns whether there is any.
bool gest_data_read_number(gest_span cell, double readings[2]);
bool gest_data_is_number(gest_span cell);

// Empty, or NA in one of its spellings.
bool gest_data_is_missing(gest_span cell);

// The names "false" and "true" also answer to no and yes, 0 and 1, and the like.
bool gest_data_find_name(gest_span cell, const char *const *names, size_t *place);

#endif
