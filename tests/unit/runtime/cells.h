// Cells to give to the screen and the report, and a count of what they write.
#ifndef CELLS_H
#define CELLS_H

#include "gest/internal/base/cell.h"

#include <string.h>

static inline gest_cell real(double value) {
    return (gest_cell){.kind = GEST_CELL_REAL, .real = value};
}

static inline gest_cell integer(int64_t value) {
    return (gest_cell){.kind = GEST_CELL_INTEGER, .integer = value};
}

static inline gest_cell named(int64_t place, const char *name) {
    return (gest_cell){.kind = GEST_CELL_NAME, .integer = place, .name = name};
}

static inline int count_of(const char *text, const char *part) {
    int count = 0;
    for (text = strstr(text, part); text; text = strstr(text + 1, part)) {
        count++;
    }
    return count;
}

#endif
