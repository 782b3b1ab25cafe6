#include "io/trace.h"

#include <float.h>
#include <math.h>
#include <string.h>

static bool is_empty(const gest_bucket *bucket) {
    return bucket->first.order == 0;
}

static void add_point(gest_bucket *bucket, gest_point point) {
    if (is_empty(bucket)) {
        *bucket = (gest_bucket){point, point, point, point};
        return;
    }
    if (point.value < bucket->lowest.value) {
        bucket->lowest = point;
    }
    if (point.value > bucket->highest.value) {
        bucket->highest = point;
    }
    bucket->last = point;
}

gest_bucket gest_trace_pool(const gest_trace *trace, size_t first, size_t count) {
    gest_bucket pool = {0};
    for (size_t bucket = first; bucket < first + count && bucket < GEST_TRACE_BUCKETS; bucket++) {
        gest_point points[GEST_BUCKET_POINTS];
        const int point_count = gest_bucket_points(&trace->buckets[bucket], points);
        for (int index = 0; index < point_count; index++) {
            add_point(&pool, points[index]);
        }
    }
    return pool;
}

static void widen_buckets(gest_trace *trace) {
    const size_t half = GEST_TRACE_BUCKETS / 2;
    for (size_t index = 0; index < half; index++) {
        trace->buckets[index] = gest_trace_pool(trace, 2 * index, 2);
    }
    memset(trace->buckets + half, 0, half * sizeof *trace->buckets);
    trace->bucket_width *= 2;
}

static gest_bucket *bucket_at(gest_trace *trace, double time) {
    double elapsed = fmin(time - trace->start, DBL_MAX);
    if (elapsed <= 0) {
        return &trace->buckets[0];
    }
    if (trace->bucket_width == 0) {
        trace->bucket_width = fmax(elapsed / GEST_TRACE_BUCKETS, DBL_MIN);
    }
    while (elapsed / trace->bucket_width >= GEST_TRACE_BUCKETS) {
        widen_buckets(trace);
    }
    return &trace->buckets[(size_t)(elapsed / trace->bucket_width)];
}

// Returns false when there is no room for another level.
static bool remember_level(gest_trace *trace, double value, const char *name) {
    int place = gest_trace_level_of(trace, value);
    gest_level *level = &trace->levels[place];
    if (place < trace->level_count && level->value == value) {
        return true;
    }
    if (trace->level_count == GEST_LEVEL_LIMIT) {
        return false;
    }
    memmove(level + 1, level, (size_t)(trace->level_count - place) * sizeof *level);
    *level = (gest_level){value, gest_label_from_text(name, GEST_LABEL_SIZE)};
    trace->level_count++;
    return true;
}

double gest_trace_value_of(const gest_cell *cell) {
    if (cell->kind == GEST_CELL_EMPTY) {
        return NAN;
    }
    return cell->kind == GEST_CELL_REAL ? cell->real : (double)cell->integer;
}

void gest_trace_add(gest_trace *trace, double time, const gest_cell *cell) {
    double value = gest_trace_value_of(cell);
    if (!isfinite(value)) {
        trace->stretch++;
        return;
    }
    if (trace->point_count == 0) {
        trace->start = time;
    }
    if (trace->point_count == 0 || value < trace->low) {
        trace->low = value;
    }
    if (trace->point_count == 0 || value > trace->high) {
        trace->high = value;
    }
    if (cell->kind == GEST_CELL_REAL) {
        trace->has_reals = true;
    }
    if (cell->kind != GEST_CELL_NAME || !remember_level(trace, value, cell->name)) {
        trace->has_unnamed = true;
    }
    trace->point_count++;
    add_point(bucket_at(trace, time), (gest_point){time, value, trace->point_count, trace->stretch});
}

int gest_bucket_points(const gest_bucket *source, gest_point points[GEST_BUCKET_POINTS]) {
    if (is_empty(source)) {
        return 0;
    }
    bool rising = source->lowest.order < source->highest.order;
    points[0] = source->first;
    points[1] = rising ? source->lowest : source->highest;
    points[2] = rising ? source->highest : source->lowest;
    points[3] = source->last;
    return GEST_BUCKET_POINTS;
}

int gest_trace_level_of(const gest_trace *trace, double value) {
    int place = 0;
    while (place < trace->level_count && trace->levels[place].value < value) {
        place++;
    }
    return place;
}
