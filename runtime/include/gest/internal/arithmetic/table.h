// Functions given by knots: linear or stepwise between them, flat outside them.
#ifndef GEST_TABLE_H
#define GEST_TABLE_H

#include "gest/internal/base/base.h"

typedef struct {
    size_t count;
    const double *inputs; // strictly increasing
    const double *outputs;
    bool stepwise;
} gest_table;

// The number of knots at or below x. Piece 0 lies before the first knot, piece `count` after the last.
size_t gest_table_piece(const gest_table *table, double x);

// On a piece the function is base + slope * (x - origin).
double gest_table_base(const gest_table *table, size_t piece);
double gest_table_slope(const gest_table *table, size_t piece);
double gest_table_origin(const gest_table *table, size_t piece);

double gest_table_value(const gest_table *table, double x);

#endif
