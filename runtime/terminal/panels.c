#include "terminal/panels.h"

#include <math.h>

// A series squeezed into less of its panel's height than this loses its shape.
static const double least_share_of_height = 0.25;

// A series that inks more of its own panel than this would bury any other.
static const double most_shared_ink = 0.2;

enum { BUCKETS_PER_SLICE = 32 }; // about a character of the plot

typedef struct {
    double low;
    double high;
} value_range;

static value_range range_of(const gest_panel *panel, const gest_trace *traces) {
    value_range range = {INFINITY, -INFINITY};
    for (int index = 0; index < panel->series_count; index++) {
        range.low = fmin(range.low, traces[panel->series[index]].low);
        range.high = fmax(range.high, traces[panel->series[index]].high);
    }
    return range;
}

static bool is_busy(const gest_trace *trace) {
    double ink = 0;
    int slice_count = 0;
    for (size_t bucket = 0; bucket < GEST_TRACE_BUCKETS; bucket += BUCKETS_PER_SLICE) {
        const gest_bucket slice = gest_trace_pool(trace, bucket, BUCKETS_PER_SLICE);
        if (slice.first.order != 0) {
            ink += (slice.highest.value - slice.lowest.value) / (trace->high - trace->low);
            slice_count++;
        }
    }
    return ink > most_shared_ink * slice_count;
}

// A series that stays above zero, such as a height, is another kind of quantity than one that swings well
// below it, and reads better with zero as its floor.
static bool loses_its_floor(const gest_trace *trace, value_range range) {
    const double slack = 1e-3; // a located event overshoots a little
    return trace->low >= -slack * trace->high && range.low < -least_share_of_height * trace->high;
}

static bool keeps_its_shape(const gest_trace *trace, value_range range) {
    return trace->high - trace->low >= least_share_of_height * (range.high - range.low) &&
           !loses_its_floor(trace, range);
}

// A constant, such as a set point, has no shape to lose, and may join any series that varies.
static bool is_readable(const gest_panel *panel, const gest_trace *traces) {
    value_range range = range_of(panel, traces);
    bool varies = false;
    for (int index = 0; index < panel->series_count; index++) {
        const gest_trace *trace = &traces[panel->series[index]];
        if (!trace->has_unnamed) {
            return false;
        }
        if (gest_ticks_is_flat(trace->low, trace->high)) {
            continue;
        }
        if (!keeps_its_shape(trace, range) || is_busy(trace)) {
            return false;
        }
        varies = true;
    }
    return varies;
}

static bool join_any(gest_panel *panels, int panel_count, const gest_trace *traces, int series) {
    for (int index = 0; index < panel_count; index++) {
        gest_panel joined = panels[index];
        joined.series[joined.series_count++] = series;
        if (is_readable(&joined, traces)) {
            panels[index] = joined;
            return true;
        }
    }
    return false;
}

static gest_value_axis axis_for(const gest_panel *panel, const gest_trace *traces, int row_limit) {
    const gest_trace *first = &traces[panel->series[0]];
    if (!first->has_unnamed) {
        return gest_value_axis_for_names(first);
    }
    bool whole = true;
    for (int index = 0; index < panel->series_count; index++) {
        whole = whole && !traces[panel->series[index]].has_reals;
    }
    value_range range = range_of(panel, traces);
    return gest_value_axis_for_numbers(range.low, range.high, whole, row_limit);
}

int gest_panels_arrange(const gest_trace *traces, int trace_count, bool colour,
                        gest_panel panels[GEST_SERIES_LIMIT]) {
    // By the number of panels, so that the stack stays near the height of a window.
    static const int row_limits[GEST_SERIES_LIMIT + 1] = {0, 17, 11, 9, 7, 7, 6};
    int panel_count = 0;
    for (int series = 0; series < trace_count; series++) {
        if (traces[series].point_count == 0) {
            continue;
        }
        if (!colour || !join_any(panels, panel_count, traces, series)) {
            panels[panel_count++] = (gest_panel){.series = {series}, .series_count = 1};
        }
    }
    for (int index = 0; index < panel_count; index++) {
        panels[index].axis = axis_for(&panels[index], traces, row_limits[panel_count]);
    }
    return panel_count;
}
