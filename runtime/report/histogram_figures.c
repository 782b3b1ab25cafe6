// How each measure scatters over the replications. The points of a sweep share the same bins.
#include "report/figures.h"

#include "io/ticks.h"
#include "report/html.h"

#include <float.h>
#include <math.h>

enum { BIN_LIMIT = 64, LEAST_BINS = 8 };

typedef struct {
    const gest_responses *responses;
    const gest_response *response;
    size_t bin_count;
    double edges[BIN_LIMIT + 1];
    bool is_by_value; // a bin holds one value, which is at its middle
    size_t counts[GEST_RESPONSE_GROUPS][BIN_LIMIT];
    gest_chart chart;
} histogram;

static void set_bins_by_value(histogram *bins, double first, size_t count, double width) {
    bins->is_by_value = true;
    bins->bin_count = count;
    for (size_t edge = 0; edge <= count; edge++) {
        bins->edges[edge] = fmax(-DBL_MAX, fmin(first + ((double)edge - 0.5) * width, DBL_MAX));
    }
}

// Returns false if there would be too many.
static bool set_round_bins(histogram *bins, gest_extent extent, gest_tick_step step, double limit) {
    const double width = gest_ticks_value(step, 1);
    int64_t first = (int64_t)floor(extent.low / width);
    const int64_t last = (int64_t)floor(extent.high / width);
    if ((double)(last - first) >= limit) {
        return false;
    }
    bins->bin_count = (size_t)(last - first) + 1;
    for (size_t edge = 0; edge <= bins->bin_count; edge++) {
        bins->edges[edge] = fmax(-DBL_MAX, fmin(gest_ticks_value(step, first++), DBL_MAX));
    }
    return true;
}

static void set_bins(histogram *bins, gest_extent extent) {
    // Twice the square-root rule, since rounding the width up takes away about half.
    const double runs = (double)(bins->responses->replications.count * bins->responses->groups.count);
    const double limit = fmin(fmax(2 * sqrt(runs), LEAST_BINS), BIN_LIMIT);
    const gest_domain *domain = &bins->response->domain;
    const double span = extent.high - extent.low;
    if (gest_ticks_is_flat(extent.low, extent.high)) {
        const bool has_scale = fabs(extent.low) > 1e-290 && !domain->has_names;
        set_bins_by_value(bins, extent.low, 1, has_scale ? fabs(extent.low) / 10 : 1);
    } else if (!domain->has_fractions && span < (domain->has_names ? BIN_LIMIT : limit)) {
        set_bins_by_value(bins, extent.low, (size_t)span + 1, 1);
    } else {
        gest_tick_step step = gest_ticks_finest(extent.low, extent.high);
        step.exponent--;
        while (!set_round_bins(bins, extent, step, limit)) {
            step = gest_ticks_coarser(step);
        }
    }
}

static size_t bin_of(const histogram *bins, double value) {
    size_t bin = 0;
    while (bin + 1 < bins->bin_count && value >= bins->edges[bin + 1]) {
        bin++;
    }
    return bin;
}

// Returns the range of the counts, from zero.
static gest_extent count_values(histogram *bins) {
    gest_extent counts = {.has_values = true};
    for (size_t group = 0; group < bins->responses->groups.count; group++) {
        const gest_scatter *scatter = &bins->response->groups[group];
        for (size_t index = 0; index < scatter->count; index++) {
            gest_extent_add(&counts,
                            1.05 * (double)++bins->counts[group][bin_of(bins, scatter->values[index])]);
        }
    }
    return counts;
}

static gest_extent extent_of(const gest_response *response) {
    gest_extent extent = {0};
    for (size_t group = 0; group < GEST_RESPONSE_GROUPS; group++) {
        for (size_t index = 0; index < response->groups[group].count; index++) {
            gest_extent_add(&extent, response->groups[group].values[index]);
        }
    }
    return extent;
}

static gest_axis value_axis(const histogram *bins) {
    const gest_response *response = bins->response;
    if (response->domain.has_names && bins->is_by_value) {
        return gest_axis_named(response->name, &response->domain);
    }
    const gest_extent edges = {true, bins->edges[0], bins->edges[bins->bin_count]};
    const double margin = bins->bin_count == 1 ? 2 : 0.03;
    return gest_axis_linear(response->name, edges,
                            (gest_axis_style){7, margin, !response->domain.has_fractions});
}

static void draw_bar(const histogram *bins, size_t group, size_t bin) {
    const gest_chart *chart = &bins->chart;
    const size_t count = bins->counts[group][bin];
    const double from = bins->edges[bin];
    const double to = bins->edges[bin + 1];
    // One run in a million must still show.
    const double height = fmax(chart->bottom - gest_chart_y(chart, (double)count), 1.5);
    gest_chart_begin_span(chart, from, to, chart->bottom - height, height, gest_colour_distinct(group));
    if (bins->responses->group_labels[group].width > 0) {
        gest_html(chart->stream, "$s\n", bins->responses->group_labels[group].text);
    }
    if (bins->is_by_value) {
        gest_html(chart->stream, "$s", gest_domain_label(&bins->response->domain, from / 2 + to / 2).text);
    } else {
        gest_html(chart->stream, "$e to under $e", from, to);
    }
    gest_html(chart->stream, "\n$z $s\"/>", count, count == 1 ? "run" : "runs");
}

static void draw_outline(const histogram *bins, size_t group) {
    const gest_chart *chart = &bins->chart;
    gest_html(chart->stream, "<path class=\"outline\" stroke=\"$s\" d=\"", gest_colour_distinct(group).text);
    for (size_t bin = 0; bin < bins->bin_count; bin++) {
        const size_t *count = &bins->counts[group][bin];
        if (*count == 0) {
            continue;
        }
        if (bin == 0 || count[-1] == 0) {
            gest_html(chart->stream, "M$p $p", gest_chart_x(chart, bins->edges[bin]), chart->bottom);
        }
        gest_html(chart->stream, "V$pH$p", gest_chart_y(chart, (double)*count),
                  gest_chart_x(chart, bins->edges[bin + 1]));
        if (bin + 1 == bins->bin_count || count[1] == 0) {
            gest_html(chart->stream, "V$p", chart->bottom);
        }
    }
    gest_html(chart->stream, "\"/>");
}

static void draw_group(const histogram *bins, size_t group) {
    const bool is_overlaid = bins->responses->groups.count > 1;
    gest_html(bins->chart.stream, "<g class=\"$s\">", is_overlaid ? "overlaid histogram" : "histogram");
    for (size_t bin = 0; bin < bins->bin_count; bin++) {
        if (bins->counts[group][bin] > 0) {
            draw_bar(bins, group, bin);
        }
    }
    if (is_overlaid) {
        draw_outline(bins, group);
    }
    gest_html(bins->chart.stream, "</g>\n");
}

static void write_figure(FILE *stream, const gest_responses *responses, const gest_response *response) {
    const gest_extent extent = extent_of(response);
    if (!extent.has_values) {
        return;
    }
    histogram bins = {.responses = responses, .response = response};
    set_bins(&bins, extent);
    const gest_axis runs = gest_axis_linear("runs", count_values(&bins), (gest_axis_style){7, 0, true});
    bins.chart = (gest_chart){.stream = stream, .size = GEST_CHART_HALF, .x = value_axis(&bins), .y = runs};
    gest_figure_begin(stream, response->name, response->domain.has_names ? NULL : &response->domain.extent);
    for (size_t group = 0; group < responses->groups.count; group++) {
        if (responses->group_labels[group].width > 0) {
            gest_figure_key(stream, "line", gest_colour_distinct(group), responses->group_labels[group].text);
        }
    }
    gest_chart_begin(&bins.chart, response->name);
    for (size_t group = 0; group < responses->groups.count; group++) {
        draw_group(&bins, group);
    }
    gest_chart_end(&bins.chart);
    gest_figure_end(stream);
}

static void state_selection(FILE *stream, const gest_responses *responses) {
    const size_t measure_count = responses->heading->column_count - gest_key_count(responses->heading);
    gest_html(stream, "<p class=\"caption\">");
    if (responses->response_count < measure_count) {
        gest_html(stream, "$z of $z measures are drawn, evenly spread. ", responses->response_count,
                  measure_count);
    }
    if (responses->groups.count < responses->groups.total) {
        gest_html(stream, "$z of $u points of the sweep are drawn, evenly spread. ", responses->groups.count,
                  responses->groups.total);
    }
    if (responses->replications.count < responses->replications.total) {
        gest_html(stream, "$z of $u replications are counted, evenly spread; min and max are over them all. ",
                  responses->replications.count, responses->replications.total);
    }
    gest_html(stream, "</p>\n");
}

void gest_write_histogram_section(FILE *stream, const gest_responses *responses) {
    bool has_values = false;
    for (size_t index = 0; index < responses->response_count; index++) {
        has_values = has_values || responses->responses[index].domain.extent.has_values;
    }
    if (!has_values || responses->groups.count == 0) {
        return;
    }
    gest_html(stream, "<section id=\"replications\">\n<h2>Across the replications</h2>\n");
    state_selection(stream, responses);
    gest_html(stream, "<div class=\"pairs\">\n");
    for (size_t index = 0; index < responses->response_count; index++) {
        write_figure(stream, responses, &responses->responses[index]);
    }
    gest_html(stream, "</div>\n</section>\n");
}
