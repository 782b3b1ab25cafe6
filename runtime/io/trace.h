// One column against time, thinned to fixed memory without knowing when time ends. Time is cut into equal
// buckets, and each keeps its first, lowest, highest and last point, so peaks and jumps survive.
#ifndef GEST_IO_TRACE_H
#define GEST_IO_TRACE_H

#include "gest/internal/base/cell.h"
#include "io/label.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    GEST_TRACE_BUCKETS = 2048, // half or more are in use: several to a dot of the widest plot
    GEST_BUCKET_POINTS = 4,
    GEST_LEVEL_LIMIT = 24, // a name takes a line of the plot; with more, their numbers are drawn instead
};

typedef struct {
    double time;
    double value;
    uint64_t order;   // counts points from 1; 0 marks an empty bucket
    uint64_t stretch; // points are joined only within one stretch
} gest_point;

typedef struct {
    gest_point first;
    gest_point lowest;
    gest_point highest;
    gest_point last;
} gest_bucket;

// A member of an enumeration.
typedef struct {
    double value;
    gest_label name;
} gest_level;

// All zero is an empty trace.
typedef struct {
    uint64_t point_count;
    uint64_t stretch;
    double low; // of the values, once there is a point
    double high;
    bool has_reals;   // otherwise a value holds until the next
    bool has_unnamed; // otherwise every value is among the levels
    int level_count;
    gest_level levels[GEST_LEVEL_LIMIT]; // in ascending order
    double start;
    double bucket_width; // 0 until time has moved
    gest_bucket buckets[GEST_TRACE_BUCKETS];
} gest_trace;

// The number a cell stands for; NaN if it is empty.
double gest_trace_value_of(const gest_cell *cell);

// `time` is finite and never decreases. A cell that is empty or not finite leaves a gap.
void gest_trace_add(gest_trace *trace, double time, const gest_cell *cell);

// Gives a bucket's points in the order they came, and returns how many. Some may be the same point.
int gest_bucket_points(const gest_bucket *source, gest_point points[GEST_BUCKET_POINTS]);

// Neighbouring buckets as one.
gest_bucket gest_trace_pool(const gest_trace *trace, size_t first, size_t count);

// The place among the levels of the first that is not below `value`.
int gest_trace_level_of(const gest_trace *trace, double value);

#endif
