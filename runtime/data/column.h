// Decides how a column is spelled. Numbers have a decimal point or a decimal comma, and dates have the day or
// the month first, so a cell has up to two readings. One that has only one settles it for the whole column.
#ifndef GEST_DATA_COLUMN_H
#define GEST_DATA_COLUMN_H

#include "data/data.h"
#include "data/dates.h"

typedef struct {
    gest_span text;
    size_t line; // 0 if there is no such cell
} gest_data_cell;

// Starts as zeros, apart from the first two members.
typedef struct {
    gest_span name;
    bool is_time;
    bool holds_dates;
    gest_data_cell first;
    gest_data_cell proofs[2]; // the first cell that has only that reading
    gest_data_cell doubtful;  // the first cell whose two readings differ
    double origin;            // what is subtracted from each number
    int reading;              // a gest_decimal_mark or a gest_date_order
    gest_date first_date;
    gest_date last_date;
    bool rules_out_year_first;
} gest_data_column;

// Takes each cell that is not missing, in order. Fails if it has no reading that the column allows.
bool gest_data_column_survey(gest_data_column *column, gest_data_cell cell, gest_data_fault *fault);

// The reading that the column's own cells prove, or else -1.
int gest_data_column_proof(const gest_data_column *column);

// Chooses the reading after the survey. `likely_mark` is the decimal mark that the rest of the file points
// to, or -1. Fails if the column is ambiguous.
bool gest_data_column_settle(gest_data_column *column, int likely_mark, gest_data_fault *fault);

// The value of a surveyed cell in a settled column. Dates count days from the first.
double gest_data_column_value(const gest_data_column *column, gest_span cell);

#endif
