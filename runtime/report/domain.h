// What a column's values turn out to be, learnt as its cells go by: their range, and their names if they
// belong to an enumeration.
#ifndef GEST_REPORT_DOMAIN_H
#define GEST_REPORT_DOMAIN_H

#include "gest/internal/base/cell.h"
#include "io/label.h"

#include <stdbool.h>

// All zero is an empty range.
typedef struct {
    bool has_values;
    double low;
    double high;
} gest_extent;

// Values that are not finite are passed over.
void gest_extent_add(gest_extent *extent, double value);
void gest_extent_join(gest_extent *extent, gest_extent other);

enum { GEST_DOMAIN_NAMES = 64 }; // later members of an enumeration go by their numbers

// All zero is an empty domain.
typedef struct {
    gest_extent extent;
    bool has_reals;
    bool has_fractions;
    bool has_names;
    char *names[GEST_DOMAIN_NAMES]; // by value; NULL for those not met
} gest_domain;

// Returns false when memory runs out.
bool gest_domain_add(gest_domain *domain, const gest_cell *cell);
void gest_domain_free(gest_domain *domain);

// The value's name, or else the number.
gest_label gest_domain_label(const gest_domain *domain, double value);

#endif
