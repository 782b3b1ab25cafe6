// The points of a finished series, few enough to draw, with its peaks, jumps and gaps.
#ifndef GEST_REPORT_CURVE_H
#define GEST_REPORT_CURVE_H

#include "io/trace.h"

typedef struct {
    double x;
    double y;
    bool follows_gap; // true of the first point too
} gest_vertex;

// All zero is an empty curve. Its owner frees the vertices.
typedef struct {
    gest_vertex *vertices;
    size_t count;
} gest_curve;

// Keeps at most `limit` points, which is GEST_BUCKET_POINTS or more. Returns false when memory runs out.
bool gest_curve_from_trace(gest_curve *curve, const gest_trace *trace, size_t limit);

#endif
