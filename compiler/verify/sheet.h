// A table of results, read back from the CSV that a run wrote.
#ifndef SHEET_H
#define SHEET_H

#include "support/text.h"

// A row is its first cell, and each further cell follows the end of the one before.
typedef Strings Rows;

typedef struct {
    Strings names; // none if the run wrote no such table
    Rows rows;
} Sheet;

// Both are empty if the file cannot be read.
char *read_whole(const char *path);
Sheet read_sheet(const char *path);

static inline const char *next_cell(const char *cell) {
    return cell + strlen(cell) + 1;
}

const char *cell_at(const char *row, size_t column);
// NaN for a name or an empty cell.
double number_in(const char *cell);
// The first column of this name from `first` on, which the sheet must have.
size_t find_column(Sheet sheet, size_t first, const char *name);

#endif
