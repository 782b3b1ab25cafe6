// A bar for the elasticity of a measure to each parameter, the strongest at the top.
#include "report/figures.h"

#include "report/html.h"

#include <math.h>

enum { NAME_WIDTH = 16 };

static const double lane_height = 26;
static const double bar_height = 16;

static void draw_bar(const gest_chart *chart, const gest_influence *influence, double top) {
    const double value = influence->elasticity;
    gest_html(chart->stream, "<text class=\"before\" x=\"$p\" y=\"$p\">$s</text>", chart->left - 8, top + 12,
              gest_label_from_text(influence->parameter.text, NAME_WIDTH).text);
    gest_chart_begin_span(chart, fmin(value, 0), fmax(value, 0), top, bar_height,
                          gest_colour_distinct(value < 0));
    gest_html(chart->stream, "$s\nelasticity $g\"/>\n", influence->parameter.text, value);
}

static gest_chart plan_chart(FILE *stream, const gest_ranking *ranking) {
    gest_extent extent = {.has_values = true};
    double name_width = 4;
    for (size_t index = 0; index < ranking->count; index++) {
        gest_extent_add(&extent, ranking->strongest[index].elasticity);
        name_width = fmax(name_width, fmin(ranking->strongest[index].parameter.width, NAME_WIDTH));
    }
    return (gest_chart){
        .stream = stream,
        .size = GEST_CHART_HALF,
        .x = gest_axis_linear("elasticity", extent, (gest_axis_style){7, 0.05, false}),
        .plot_height = lane_height * (double)ranking->count,
        .left = GEST_CHARACTER_WIDTH * (name_width + 2),
    };
}

static void write_figure(FILE *stream, const gest_ranking *ranking) {
    gest_chart chart = plan_chart(stream, ranking);
    gest_figure_begin(stream, ranking->measure.text, NULL);
    gest_chart_begin(&chart, ranking->measure.text);
    for (size_t index = 0; index < ranking->count; index++) {
        draw_bar(&chart, &ranking->strongest[index], chart.top + 3 + lane_height * (double)index);
    }
    gest_html(stream, "<path class=\"zero\" d=\"M$p $pV$p\"/>", gest_chart_x(&chart, 0), chart.top,
              chart.bottom);
    gest_chart_end(&chart);
    if (ranking->count < ranking->total) {
        gest_html(stream, "<p class=\"caption\">The strongest $z of $u parameters.</p>\n", ranking->count,
                  ranking->total);
    }
    gest_figure_end(stream);
}

void gest_write_elasticity_section(FILE *stream, const gest_influences *influences) {
    if (influences->count == 0) {
        return;
    }
    gest_html(stream, "<section id=\"sensitivity\">\n<h2>Elasticities</h2>\n<p class=\"caption\">"
                      "The percentage by which a measure changes when a parameter grows by 1%. ");
    if (influences->has_more) {
        gest_html(stream, "The first $z measures are drawn.", influences->count);
    }
    gest_html(stream, "</p>\n<div class=\"pairs\">\n");
    for (size_t index = 0; index < influences->count; index++) {
        write_figure(stream, &influences->rankings[index]);
    }
    gest_html(stream, "</div>\n</section>\n");
}
