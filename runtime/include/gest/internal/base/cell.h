// One value in a row of results.
#ifndef GEST_CELL_H
#define GEST_CELL_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { GEST_CELL_EMPTY, GEST_CELL_REAL, GEST_CELL_INTEGER, GEST_CELL_NAME } gest_cell_kind;

typedef struct {
    gest_cell_kind kind;
    double real;
    int64_t integer;  // for a name, its place in its enumeration from 0; false and true are 0 and 1
    const char *name; // owned by whoever made the row
} gest_cell;

// A name counts as its place.
static inline double gest_cell_number(const gest_cell *cell) {
    return cell->kind == GEST_CELL_REAL ? cell->real : (double)cell->integer;
}

// For two cells of one kind.
static inline bool gest_cells_differ(gest_cell a, gest_cell b) {
    return a.kind == GEST_CELL_REAL ? a.real != b.real : a.integer != b.integer;
}

#endif
