// Neighbouring buckets of the trace are pooled, as few at a time as the limit allows.
#include "report/curve.h"

#include <stdlib.h>

// Returns false if the points do not fit.
static bool fill(gest_curve *curve, const gest_trace *trace, size_t pool_size, size_t limit) {
    gest_point previous = {0};
    curve->count = 0;
    for (size_t start = 0; start < GEST_TRACE_BUCKETS; start += pool_size) {
        const gest_bucket pool = gest_trace_pool(trace, start, pool_size);
        gest_point points[GEST_BUCKET_POINTS];
        const int count = gest_bucket_points(&pool, points);
        for (const gest_point *point = points; point < points + count; point++) {
            if (point->order <= previous.order) {
                continue;
            }
            if (curve->count == limit) {
                return false;
            }
            bool follows_gap = previous.order == 0 || point->stretch != previous.stretch;
            curve->vertices[curve->count++] = (gest_vertex){point->time, point->value, follows_gap};
            previous = *point;
        }
    }
    return true;
}

bool gest_curve_from_trace(gest_curve *curve, const gest_trace *trace, size_t limit) {
    *curve = (gest_curve){.vertices = calloc(limit, sizeof *curve->vertices)};
    if (!curve->vertices) {
        return false;
    }
    size_t pool_size = 1;
    while (!fill(curve, trace, pool_size, limit)) {
        pool_size += 1 + pool_size / 8;
    }
    return true;
}
