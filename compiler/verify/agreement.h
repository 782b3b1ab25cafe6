// How far the tables of two trials agree.
#ifndef AGREEMENT_H
#define AGREEMENT_H

#include "verify/trial.h"

// Two values of one quantity. The texts are as the tables have them.
typedef struct {
    double share; // their difference, as a share of the quantity's scale
    const char *name;
    const char *run;  // "k = 2, replication = 3", or empty
    const char *time; // NULL unless it is an observation
    const char *values[2];
} Difference;

// A quantity, or all the elements of an array, over all runs.
typedef struct {
    const char *name;
    gest_table_kind table;
    bool has_elements;
    Difference widest;
    Difference unexpected; // the first that the tolerance does not explain; its share is 0 if there is none
} Finding;

// Rows, or events, of which the trials have different numbers.
typedef struct {
    const char *subject;
    const char *run;
    uint64_t counts[2];
} Miscount;

typedef VECTOR(Finding *) Findings;

typedef struct {
    Findings findings;
    VECTOR(Miscount) miscounts;
} Agreement;

// The plan is that of the first trial. The two must have been observed at the same times.
Agreement find_agreement(const Plan *plan, const Trial trials[2]);

// verdict.c
void print_agreement(const Agreement *agreement);
// Returns whether there was any.
bool warn_of_disagreement(const Agreement *agreement, bool has_failure);

#endif
