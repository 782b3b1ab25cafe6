// An enumeration against time: a lane for each run, coloured by the value.
#include "report/figures.h"

#include "report/html.h"

static const double band_height = 22;
static const double brief_width = 2; // in pixels

// A time over which the value stays the same.
typedef struct {
    double from;
    double to;
    double value;
} stretch;

static gest_colour colour_of(double value) {
    return gest_colour_tint((size_t)value);
}

static stretch read_stretch(const gest_curve *curve, size_t *next) {
    const gest_vertex *first = &curve->vertices[(*next)++];
    stretch found = {first->x, first->x, first->y};
    for (; *next < curve->count && !curve->vertices[*next].follows_gap; ++*next) {
        found.to = curve->vertices[*next].x;
        if (curve->vertices[*next].y != found.value) {
            break;
        }
    }
    return found;
}

static double width_of(const gest_chart *chart, stretch part) {
    return gest_chart_x(chart, part.to) - gest_chart_x(chart, part.from);
}

static void draw_stretch(const gest_chart *chart, const gest_domain *domain, stretch part, double top) {
    const gest_label name = gest_domain_label(domain, part.value);
    gest_chart_begin_span(chart, part.from, part.to, top, band_height, colour_of(part.value));
    gest_html(chart->stream, "$s\ntime $g to $g\"/>", name.text, part.from, part.to);
    if (width_of(chart, part) > GEST_CHARACTER_WIDTH * (name.width + 1)) {
        gest_html(chart->stream, "<text class=\"inside\" x=\"$p\" y=\"$p\">$s</text>",
                  gest_chart_x(chart, part.from) + width_of(chart, part) / 2, top + 15, name.text);
    }
}

static void draw_stretches(const gest_chart *chart, const gest_domain *domain, const gest_curve *curve,
                           double top, bool brief) {
    for (size_t next = 0; next < curve->count;) {
        const stretch part = read_stretch(curve, &next);
        if ((width_of(chart, part) < brief_width) == brief) {
            draw_stretch(chart, domain, part, top);
        }
    }
}

// Returns the top of the band below the label.
static double draw_label(const gest_chart *chart, const char *label, double top) {
    gest_html(chart->stream, "<text x=\"$p\" y=\"$p\">$s</text>", chart->left, top + 12, label);
    return top + GEST_LANE_LABEL_HEIGHT;
}

static void draw_observed(const gest_chart *chart, const gest_overlay *overlay, double top) {
    for (size_t index = 0; index < overlay->curve.count; index++) {
        const gest_vertex *vertex = &overlay->curve.vertices[index];
        gest_html(chart->stream,
                  "<circle class=\"sample\" cx=\"$p\" cy=\"$p\" r=\"5\" fill=\"$s\" "
                  "data-tip=\"observed $s\ntime $g\"/>",
                  gest_chart_x(chart, vertex->x), top + band_height / 2, colour_of(vertex->y).text,
                  gest_domain_label(&overlay->domain, vertex->y).text, vertex->x);
    }
}

static void write_keys(FILE *stream, const gest_domain *domain, const gest_overlay *overlay) {
    for (size_t value = 0; value < GEST_DOMAIN_NAMES; value++) {
        const char *name =
            domain->names[value] || !overlay ? domain->names[value] : overlay->domain.names[value];
        if (name) {
            gest_figure_key(stream, "swatch", colour_of((double)value), name);
        }
    }
}

static void draw_lanes(gest_chart *chart, const gest_tracks *tracks, const gest_track *track,
                       gest_spread lanes, const gest_overlay *overlay) {
    const bool has_labels = overlay || tracks->run_labels[0].width > 0;
    const double lane_height = band_height + GEST_LANE_GAP + (has_labels ? GEST_LANE_LABEL_HEIGHT : 0);
    chart->plot_height = lane_height * (double)(lanes.count + (overlay != NULL));
    gest_chart_begin(chart, track->name);
    for (size_t lane = 0; lane < lanes.count; lane++) {
        const size_t run = (size_t)gest_spread_index(lanes, lane);
        const gest_label *label = &tracks->run_labels[run];
        double top = chart->top + lane_height * (double)lane;
        if (has_labels) {
            top = draw_label(chart, label->width > 0 ? label->text : "model", top);
        }
        // Brief stretches are widened to be seen, so they go on top.
        draw_stretches(chart, &track->domain, &track->curves[run], top, false);
        draw_stretches(chart, &track->domain, &track->curves[run], top, true);
    }
    if (overlay) {
        draw_observed(chart, overlay, draw_label(chart, "observed", chart->bottom - lane_height));
    }
    gest_chart_end(chart);
}

void gest_write_band_figure(const gest_chart *blank, const gest_report *report, const gest_track *track) {
    const gest_tracks *tracks = report->tracks;
    const gest_overlay *overlay = gest_overlays_find(report->overlays, track->name);
    const gest_spread lanes = gest_spread_of(tracks->curve_count, tracks->lane_count);
    gest_chart chart = *blank;
    gest_figure_begin(chart.stream, track->name, NULL);
    write_keys(chart.stream, &track->domain, overlay);
    draw_lanes(&chart, tracks, track, lanes, overlay);
    if (lanes.count < tracks->counter.run_count) {
        gest_html(chart.stream, "<p class=\"caption\">$z of $u runs, evenly spread.</p>\n", lanes.count,
                  tracks->counter.run_count);
    }
    gest_figure_end(chart.stream);
}
