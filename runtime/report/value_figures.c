// Numbers against time: a run's curve, a sweep's family of them, or the bands of replications.
#include "io/names.h"
#include "report/figures.h"

#include "report/html.h"
#include "report/series.h"

static const gest_axis_style panel_time_style = {.tick_limit = 7};

static gest_axis value_axis(const char *name, gest_extent extent, bool is_whole) {
    return gest_axis_linear(name, extent, (gest_axis_style){7, 0.05, is_whole});
}

static void write_model_keys(FILE *stream, const gest_tracks *tracks, bool has_overlay) {
    const gest_colour colour = gest_colour_distinct(0);
    if (tracks->ensemble_count > 0) {
        gest_figure_key(stream, "line", colour, "mean");
        gest_figure_key(stream, "inner swatch", colour, "25–75%");
        gest_figure_key(stream, "middle swatch", colour, "5–95%");
        gest_figure_key(stream, "outer swatch", colour, "all runs");
    } else if (has_overlay && tracks->run_labels[0].width == 0) {
        gest_figure_key(stream, "line", colour, "model");
    } else {
        for (size_t run = 0; run < tracks->curve_count; run++) {
            gest_figure_family_key(stream, run, tracks->curve_count, tracks->run_labels[run].text);
        }
    }
}

static void draw_model(const gest_chart *chart, const gest_tracks *tracks, const gest_track *track,
                       size_t point) {
    const bool holds = gest_track_holds(tracks, track);
    if (tracks->ensemble_count > 0) {
        gest_draw_ensemble(
            chart, &track->ensembles[point],
            (gest_series_style){tracks->point_labels[point].text, gest_colour_distinct(0), holds});
        return;
    }
    for (size_t run = 0; run < tracks->curve_count; run++) {
        const gest_colour colour = gest_colour_ordered(run, tracks->curve_count);
        gest_draw_curve(chart, &track->curves[run],
                        (gest_series_style){tracks->run_labels[run].text, colour, holds});
    }
}

static void write_chart(gest_chart chart, const gest_report *report, const gest_track *track, size_t point) {
    gest_chart_begin(&chart, track->name);
    gest_draw_event_marks(&chart, report->timeline);
    draw_model(&chart, report->tracks, track, point);
    for (const gest_overlay *each = gest_overlays_find(report->overlays, track->name); each;
         each = gest_overlays_find(each->next, track->name)) {
        gest_draw_observations(&chart, &each->curve);
    }
    gest_chart_end(&chart);
}

// Bands would hide each other, so each point of the sweep gets a small chart, all with the same axes.
static void write_panels(gest_chart chart, const gest_report *report, const gest_track *track) {
    chart.size = GEST_CHART_HALF;
    chart.plot_height = 150;
    chart.x =
        gest_axis_linear(chart.x.name, (gest_extent){true, chart.x.low, chart.x.high}, panel_time_style);
    gest_html(chart.stream, "<div class=\"pairs\">\n");
    for (size_t point = 0; point < report->tracks->ensemble_count; point++) {
        gest_html(chart.stream, "<div>\n<h4>$s</h4>\n", report->tracks->point_labels[point].text);
        write_chart(chart, report, track, point);
        gest_html(chart.stream, "</div>\n");
    }
    gest_html(chart.stream, "</div>\n");
}

static void write_overlay_caption(FILE *stream, const gest_overlay *overlay) {
    if (overlay->curve.count < overlay->total) {
        gest_html(stream,
                  "<p class=\"caption\">$z of $z observations are drawn, the extremes among them.</p>\n",
                  overlay->curve.count, overlay->total);
    }
}

void gest_write_value_figure(const gest_chart *blank, const gest_report *report, const gest_track *track) {
    const gest_overlay *first = gest_overlays_find(report->overlays, track->name);
    gest_extent extent = track->domain.extent;
    for (const gest_overlay *each = first; each; each = gest_overlays_find(each->next, track->name)) {
        gest_extent_join(&extent, each->domain.extent);
    }
    gest_chart chart = *blank;
    chart.y = value_axis(track->name, extent, !track->domain.has_reals);

    gest_figure_begin(chart.stream, track->name, &track->domain.extent);
    write_model_keys(chart.stream, report->tracks, first != NULL);
    if (first) {
        gest_figure_key(chart.stream, "ring", gest_colour_ink(), "observed");
    }
    gest_write_event_keys(chart.stream, report->timeline);
    if (report->tracks->points.total > 1) {
        write_panels(chart, report, track);
    } else {
        write_chart(chart, report, track, 0);
    }
    for (const gest_overlay *each = first; each; each = gest_overlays_find(each->next, track->name)) {
        write_overlay_caption(chart.stream, each);
    }
    gest_figure_end(chart.stream);
}

static gest_label array_name(const char *element) {
    char name[GEST_NAME_SIZE];
    gest_plain_name(name, element);
    return gest_label_from_text(name, GEST_LABEL_SIZE);
}

void gest_write_array_figure(const gest_chart *blank, const gest_report *report, const gest_track *elements,
                             size_t count) {
    const gest_label name = array_name(elements->name);
    gest_extent extent = {0};
    for (size_t index = 0; index < count; index++) {
        gest_extent_join(&extent, elements[index].domain.extent);
    }
    gest_chart chart = *blank;
    chart.y = value_axis(name.text, extent, !elements->domain.has_reals);

    gest_figure_begin(chart.stream, name.text, count == elements->place.array_size ? &extent : NULL);
    for (size_t index = 0; index < count; index++) {
        gest_figure_family_key(chart.stream, index, count, elements[index].name);
    }
    gest_write_event_keys(chart.stream, report->timeline);
    gest_chart_begin(&chart, name.text);
    gest_draw_event_marks(&chart, report->timeline);
    for (size_t index = 0; index < count; index++) {
        const gest_track *element = &elements[index];
        gest_draw_curve(&chart, &element->curves[0],
                        (gest_series_style){element->name, gest_colour_ordered(index, count),
                                            gest_track_holds(report->tracks, element)});
    }
    gest_chart_end(&chart);
    gest_figure_end(chart.stream);
}

void gest_write_overlay_figure(const gest_chart *blank, const gest_overlay *overlay) {
    gest_chart chart = *blank;
    chart.y = overlay->domain.has_names ? gest_axis_named(overlay->column, &overlay->domain)
                                        : value_axis(overlay->column, overlay->domain.extent, false);
    gest_figure_begin(chart.stream, overlay->column, NULL);
    gest_figure_key(chart.stream, "ring", gest_colour_ink(), "observed");
    gest_chart_begin(&chart, overlay->column);
    gest_draw_observations(&chart, &overlay->curve);
    gest_chart_end(&chart);
    write_overlay_caption(chart.stream, overlay);
    gest_html(chart.stream, "<p class=\"caption\">The charted trajectory has no values of this name.</p>\n");
    gest_figure_end(chart.stream);
}
