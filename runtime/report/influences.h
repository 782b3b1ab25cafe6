// What is kept of the sensitivity table: for the first measures, the parameters that matter most.
#ifndef GEST_REPORT_INFLUENCES_H
#define GEST_REPORT_INFLUENCES_H

#include "gest/internal/base/cell.h"
#include "io/label.h"

#include <stdbool.h>
#include <stddef.h>

enum { GEST_INFLUENCE_MEASURES = 24, GEST_INFLUENCE_PARAMETERS = 16 };

typedef struct {
    gest_label parameter;
    double elasticity;
} gest_influence;

typedef struct {
    gest_label measure;
    uint64_t total; // of the parameters that have an elasticity
    size_t count;
    gest_influence strongest[GEST_INFLUENCE_PARAMETERS]; // the strongest first
} gest_ranking;

// All zero is empty.
typedef struct {
    bool has_more; // measures than are kept
    size_t count;
    gest_ranking rankings[GEST_INFLUENCE_MEASURES];
} gest_influences;

void gest_influences_add_row(gest_influences *influences, const gest_cell *row);

#endif
