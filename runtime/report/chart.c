#include "report/chart.h"

#include "report/html.h"
#include "report/selection.h"

#include <math.h>

// In pixels, when the page has its full width.
static const double widths[] = {[GEST_CHART_WIDE] = 880, [GEST_CHART_HALF] = 428};
static const double plot_heights[] = {[GEST_CHART_WIDE] = 200, [GEST_CHART_HALF] = 210};
static const double least_left_margins[] = {[GEST_CHART_WIDE] = 72, [GEST_CHART_HALF] = 56};
static const double right_margin = 20;
static const double top_margin = 10;
static const double bottom_margin = 42;
static const double axis_name_room = 30;
static const double least_span = 1.5;

enum { FAMILY_KEY_LIMIT = 12, VERTICAL_NAME_WIDTH = 28, HORIZONTAL_NAME_WIDTH = 48 };

// A ball that stops at the floor should not be said to reach -1e-14.
static double without_noise(double value, const gest_extent *range) {
    const bool crosses_zero = range->low < 0 && range->high > 0;
    return crosses_zero && fabs(value) < 1e-12 * fmax(-range->low, range->high) ? 0 : value;
}

void gest_figure_begin(FILE *stream, const char *title, const gest_extent *range) {
    gest_html(stream, "<figure>\n<h3>$s", title);
    if (range && range->has_values) {
        gest_html(stream, " <small>min $g, max $g</small>", without_noise(range->low, range),
                  without_noise(range->high, range));
    }
    gest_html(stream, "</h3>\n");
}

void gest_figure_end(FILE *stream) {
    gest_html(stream, "</figure>\n");
}

void gest_figure_key(FILE *stream, const char *shape, gest_colour colour, const char *text) {
    gest_html(stream, "<span class=\"key\"><i class=\"$s\" style=\"color:$s\"></i>$s</span>\n", shape,
              colour.text, text);
}

void gest_figure_family_key(FILE *stream, size_t index, size_t count, const char *text) {
    if (*text && gest_spread_slot(gest_spread_of(count, FAMILY_KEY_LIMIT), index) != GEST_UNCHOSEN) {
        gest_figure_key(stream, "line", gest_colour_ordered(index, count), text);
    }
}

double gest_chart_x(const gest_chart *chart, double value) {
    return chart->left + gest_axis_fraction(&chart->x, value) * (chart->right - chart->left);
}

double gest_chart_y(const gest_chart *chart, double value) {
    return chart->bottom - gest_axis_fraction(&chart->y, value) * chart->plot_height;
}

static void lay_out(gest_chart *chart) {
    if (chart->plot_height == 0) {
        chart->plot_height = plot_heights[chart->size];
    }
    if (chart->left == 0) {
        chart->left = fmax(least_left_margins[chart->size],
                           axis_name_room + GEST_CHARACTER_WIDTH * gest_axis_label_width(&chart->y));
    }
    chart->right = widths[chart->size] - right_margin;
    chart->top = top_margin;
    chart->bottom = chart->top + chart->plot_height;
}

static void describe_axis(FILE *stream, const char *side, const gest_axis *axis, double from, double to) {
    static const char *const kinds[] = {
        [GEST_AXIS_LINEAR] = "linear", [GEST_AXIS_LOGARITHMIC] = "log", [GEST_AXIS_NAMED] = "named"};
    gest_html(stream, " data-$s=\"$e $e $p $p $s\" data-$s-name=\"$s\"", side, axis->low, axis->high, from,
              to, kinds[axis->kind], side, axis->name);
}

static void draw_x_axis(const gest_chart *chart) {
    FILE *stream = chart->stream;
    const double room = (chart->right - chart->left) / fmax(1, (double)chart->x.tick_count);
    const bool is_crowded = GEST_CHARACTER_WIDTH * gest_axis_label_width(&chart->x) > room;
    gest_html(stream, "<g class=\"x axis\"><path d=\"M$p $pH$p\"/>", chart->left, chart->bottom,
              chart->right);
    for (size_t index = 0; index < chart->x.tick_count; index++) {
        const gest_axis_tick *tick = &chart->x.ticks[index];
        const double x = gest_chart_x(chart, tick->value);
        const double drop = is_crowded && index % 2 == 1 ? 29 : 18;
        gest_html(stream, "<path d=\"M$p $pv4\"/><text x=\"$p\" y=\"$p\" data-value=\"$e\">$s</text>", x,
                  chart->bottom, x, chart->bottom + drop, tick->value, tick->label.text);
    }
    gest_html(stream, "<text class=\"name\" x=\"$p\" y=\"$p\">$s</text></g>\n",
              (chart->left + chart->right) / 2, chart->bottom + (is_crowded ? 43 : 36),
              gest_label_from_text(chart->x.name, HORIZONTAL_NAME_WIDTH).text);
}

static void draw_y_axis(const gest_chart *chart) {
    FILE *stream = chart->stream;
    gest_html(stream, "<g class=\"y axis\"><path d=\"M$p $pV$p\"/>", chart->left, chart->top, chart->bottom);
    for (size_t index = 0; index < chart->y.tick_count; index++) {
        const gest_axis_tick *tick = &chart->y.ticks[index];
        const double y = gest_chart_y(chart, tick->value);
        gest_html(stream, "<path class=\"grid\" d=\"M$p $pH$p\"/><path d=\"M$p $ph-4\"/>", chart->left, y,
                  chart->right, chart->left, y);
        gest_html(stream, "<text x=\"$p\" y=\"$p\" data-value=\"$e\">$s</text>", chart->left - 8, y + 4,
                  tick->value, tick->label.text);
    }
    gest_html(stream, "<text class=\"name\" transform=\"translate(13 $p) rotate(-90)\">$s</text></g>\n",
              (chart->top + chart->bottom) / 2,
              gest_label_from_text(chart->y.name, VERTICAL_NAME_WIDTH).text);
}

void gest_chart_begin(gest_chart *chart, const char *title) {
    const bool has_y_axis = chart->y.name != NULL;
    lay_out(chart);
    gest_html(chart->stream, "<svg viewBox=\"0 0 $p $p\" role=\"img\" aria-label=\"$s\"", widths[chart->size],
              chart->bottom + bottom_margin, title);
    describe_axis(chart->stream, "x", &chart->x, chart->left, chart->right);
    if (has_y_axis) {
        describe_axis(chart->stream, "y", &chart->y, chart->bottom, chart->top);
    }
    gest_html(chart->stream, ">\n");
    if (has_y_axis) {
        draw_y_axis(chart);
    }
    draw_x_axis(chart);
}

void gest_chart_end(const gest_chart *chart) {
    gest_html(chart->stream, "</svg>\n");
}

void gest_chart_begin_span(const gest_chart *chart, double from, double to, double top, double height,
                           gest_colour colour) {
    const double left = gest_chart_x(chart, from);
    const double right = gest_chart_x(chart, to);
    const double width = fmax(right - left, least_span);
    gest_html(chart->stream, "<rect x=\"$p\" y=\"$p\" width=\"$p\" height=\"$p\" fill=\"$s\" data-tip=\"",
              (left + right - width) / 2, top, width, height, colour.text);
}

void gest_chart_begin_series(const gest_chart *chart, const char *name, gest_colour colour,
                             const char *fields) {
    gest_html(chart->stream,
              "<g class=\"series\" color=\"$s\" data-name=\"$s\" data-fields=\"$s\" data-points=\"",
              colour.text, name, fields);
}

void gest_chart_datum(const gest_chart *chart, double x, const double *values, size_t count) {
    gest_html(chart->stream, gest_axis_is_narrow(&chart->x) ? " $e" : " $g", x);
    for (size_t index = 0; index < count; index++) {
        gest_html(chart->stream, gest_axis_is_narrow(&chart->y) ? ",$e" : ",$g", values[index]);
    }
}
