#include "report/series.h"

#include "report/html.h"

#include <math.h>

enum { SPARSE_POINT_LIMIT = 150 }; // more rings than this would hide the model

static void extend_path(const gest_chart *chart, gest_vertex vertex, bool holds) {
    const char *command = holds ? "H$pV$p" : "L$p $p";
    // A stroke of no length shows as a dot, should the point be alone.
    gest_html(chart->stream, vertex.follows_gap ? "M$p $ph0" : command, gest_chart_x(chart, vertex.x),
              gest_chart_y(chart, vertex.y));
}

static void begin_curve(const gest_chart *chart, const gest_curve *curve, gest_series_style style) {
    gest_chart_begin_series(chart, style.name, style.colour, "");
    for (size_t index = 0; index < curve->count; index++) {
        gest_chart_datum(chart, curve->vertices[index].x, &curve->vertices[index].y, 1);
    }
    gest_html(chart->stream, "\">");
}

void gest_draw_curve(const gest_chart *chart, const gest_curve *curve, gest_series_style style) {
    begin_curve(chart, curve, style);
    gest_html(chart->stream, "<path class=\"$s\" d=\"", curve->count == 1 ? "dots" : "line");
    for (size_t index = 0; index < curve->count; index++) {
        extend_path(chart, curve->vertices[index], style.holds);
    }
    gest_html(chart->stream, "\"/></g>\n");
}

void gest_draw_observations(const gest_chart *chart, const gest_curve *curve) {
    const double radius = curve->count <= SPARSE_POINT_LIMIT ? 3 : 1.2;
    begin_curve(chart, curve, (gest_series_style){.name = "observed", .colour = gest_colour_ink()});
    for (const gest_vertex *vertex = curve->vertices; vertex < curve->vertices + curve->count; vertex++) {
        gest_html(chart->stream, "<circle class=\"ring\" cx=\"$p\" cy=\"$p\" r=\"$p\"/>",
                  gest_chart_x(chart, vertex->x), gest_chart_y(chart, vertex->y), radius);
    }
    gest_html(chart->stream, "</g>\n");
}

typedef struct {
    const gest_chart *chart;
    bool holds;
    size_t count;
    gest_slice slices[GEST_ENSEMBLE_NODES];
} sliced_ensemble;

// The end of the unbroken stretch of a statistic that begins at `start`.
static size_t stretch_end(const sliced_ensemble *sliced, size_t start, gest_slice_statistic statistic) {
    size_t end = start;
    while (end < sliced->count && isfinite(sliced->slices[end].values[statistic]) &&
           (end == start || !sliced->slices[end].follows_gap)) {
        end++;
    }
    return end;
}

static void trace_forwards(const sliced_ensemble *sliced, size_t start, size_t end,
                           gest_slice_statistic statistic) {
    for (size_t index = start; index < end; index++) {
        const gest_slice *slice = &sliced->slices[index];
        extend_path(sliced->chart, (gest_vertex){slice->time, slice->values[statistic], index == start},
                    sliced->holds);
    }
}

static void trace_backwards(const sliced_ensemble *sliced, size_t start, size_t end,
                            gest_slice_statistic statistic) {
    for (size_t index = end; index > start; index--) {
        const double x = gest_chart_x(sliced->chart, sliced->slices[index - 1].time);
        const double y = gest_chart_y(sliced->chart, sliced->slices[index - 1].values[statistic]);
        if (sliced->holds) {
            gest_html(sliced->chart->stream, "V$pH$p", y, x);
        } else {
            gest_html(sliced->chart->stream, "L$p $p", x, y);
        }
    }
}

// A band between two statistics, or a line if they are the same one.
static void draw_between(const sliced_ensemble *sliced, const char *shape, gest_slice_statistic lower,
                         gest_slice_statistic upper) {
    gest_html(sliced->chart->stream, "<path class=\"$s\" d=\"", shape);
    for (size_t start = 0; start < sliced->count;) {
        const size_t end = stretch_end(sliced, start, upper);
        trace_forwards(sliced, start, end, upper);
        if (lower != upper) {
            trace_backwards(sliced, start, end, lower);
        }
        start = end > start ? end : start + 1;
    }
    gest_html(sliced->chart->stream, "\"/>");
}

void gest_draw_ensemble(const gest_chart *chart, const gest_ensemble *ensemble, gest_series_style style) {
    sliced_ensemble sliced = {.chart = chart, .holds = style.holds};
    sliced.count = gest_ensemble_slices(ensemble, sliced.slices);
    gest_chart_begin_series(chart, style.name, style.colour, "mean,min,5%,25%,75%,95%,max");
    for (size_t index = 0; index < sliced.count; index++) {
        gest_chart_datum(chart, sliced.slices[index].time, sliced.slices[index].values, GEST_SLICE_SIZE);
    }
    gest_html(chart->stream, "\">");
    draw_between(&sliced, "outer band", GEST_SLICE_LOWEST, GEST_SLICE_HIGHEST);
    draw_between(&sliced, "middle band", GEST_SLICE_5_PERCENT, GEST_SLICE_95_PERCENT);

    draw_between(&sliced, "inner band", GEST_SLICE_25_PERCENT, GEST_SLICE_75_PERCENT);
    draw_between(&sliced, sliced.count == 1 ? "dots" : "line", GEST_SLICE_MEAN, GEST_SLICE_MEAN);
    gest_html(chart->stream, "</g>\n");
}
