// Draws values against time on a chart that has begun.
#ifndef GEST_REPORT_SERIES_H
#define GEST_REPORT_SERIES_H

#include "report/chart.h"
#include "report/curve.h"
#include "report/ensemble.h"

typedef struct {
    const char *name; // shown on hover; may be empty
    gest_colour colour;
    bool holds; // each value lasts until the next
} gest_series_style;

void gest_draw_curve(const gest_chart *chart, const gest_curve *curve, gest_series_style style);
void gest_draw_observations(const gest_chart *chart, const gest_curve *curve);

// The mean within bands.
void gest_draw_ensemble(const gest_chart *chart, const gest_ensemble *ensemble, gest_series_style style);

#endif
