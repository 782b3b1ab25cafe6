// Sorts the rows of one table, from two trials, into the sets that can be held against each other.
#ifndef PAIRING_H
#define PAIRING_H

#include "verify/trial.h"

// The rows of one run that concern the same thing. The n-th of one trial goes with the n-th of the other.
typedef struct {
    const char *run;     // "k = 2, replication = 3", or empty
    const char *subject; // "time of bounce"; NULL if each column is a quantity
    Rows rows[2];
} Pair;

typedef struct {
    Strings names; // of the columns that hold values
    size_t first_value;
    VECTOR(Pair *) pairs;
} Pairing;

// For a table that both trials have. In the trajectory, the time is the column before the values.
Pairing pair_rows(const Plan *plan, const Trial trials[2], gest_table_kind table);

#endif
