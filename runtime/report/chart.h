// The frame of a figure: its title, its legend, and an SVG with axes. They are written in that order.
//
// hover.js finds values in the markup. The SVG gives its axes in data-x and data-y. A series lists its values
// in data-points, and any other shape may carry a ready text in data-tip.
#ifndef GEST_REPORT_CHART_H
#define GEST_REPORT_CHART_H

#include "report/axis.h"
#include "report/palette.h"

#include <stdio.h>

// In pixels.
enum { GEST_CHARACTER_WIDTH = 7, GEST_LANE_LABEL_HEIGHT = 17, GEST_LANE_GAP = 5 };

typedef enum { GEST_CHART_WIDE, GEST_CHART_HALF } gest_chart_size;

typedef struct {
    FILE *stream;
    gest_chart_size size;
    gest_axis x;
    gest_axis y;        // all zero for a chart of lanes
    double plot_height; // 0 for the usual
    double left;        // 0 for just the room that the axis needs
    double right;       // this and the rest are set when the chart begins
    double top;
    double bottom;
} gest_chart;

// `range`, if not NULL, is stated beside the title.
void gest_figure_begin(FILE *stream, const char *title, const gest_extent *range);
void gest_figure_end(FILE *stream);

// `shape` is a class in page.css: line, dot, ring, swatch, event, or a band's.
void gest_figure_key(FILE *stream, const char *shape, gest_colour colour, const char *text);

// The key of one in a family of curves. A large family gets keys for only some.
void gest_figure_family_key(FILE *stream, size_t index, size_t count, const char *text);

void gest_chart_begin(gest_chart *chart, const char *title);
void gest_chart_end(const gest_chart *chart);

// From values to pixels.
double gest_chart_x(const gest_chart *chart, double value);
double gest_chart_y(const gest_chart *chart, double value);

// Begins a rectangle between two times, widened if it would be too thin to see. The caller goes on with the
// text of its tip, and ends with "\"/>".
void gest_chart_begin_span(const gest_chart *chart, double from, double to, double top, double height,
                           gest_colour colour);

// Begins the group that holds a series. The caller goes on with gest_chart_datum for each point, then "\">",
// the shapes and "</g>". `fields` names the numbers that follow x, between commas; if it is empty there is
// one, named after the axis.
void gest_chart_begin_series(const gest_chart *chart, const char *name, gest_colour colour,
                             const char *fields);
void gest_chart_datum(const gest_chart *chart, double x, const double *values, size_t count);

#endif
