// Observations, thinned like the trajectory that they are laid over.
#ifndef GEST_REPORT_OVERLAY_H
#define GEST_REPORT_OVERLAY_H

#include "data/data.h"
#include "report/curve.h"
#include "report/domain.h"

// A list; NULL is the empty one.
typedef struct gest_overlay {
    struct gest_overlay *next;
    char *column;
    size_t total; // before thinning
    gest_curve curve;
    gest_domain domain;
} gest_overlay;

// Copies what it needs to the end of the list. Returns false when memory runs out.
bool gest_overlays_add(gest_overlay **list, const char *column, const gest_data *data,
                       const char *const *names);
void gest_overlays_free(gest_overlay *list);

// The first in the list that belongs to the column, or NULL.
const gest_overlay *gest_overlays_find(const gest_overlay *list, const char *column);

#endif
