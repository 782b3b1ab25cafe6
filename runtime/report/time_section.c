// Decides which figures show the trajectory and the events, and states what they leave out.
#include "report/figures.h"

#include "report/html.h"

#include <string.h>

enum { LEAST_FOR_SHARED_CHART = 5 }; // the elements of a shorter array often differ in kind and scale

static const gest_axis_style time_style = {.tick_limit = 12};

static void add_overlay_times(gest_extent *times, const gest_overlay *overlay) {
    for (size_t index = 0; index < overlay->curve.count; index++) {
        gest_extent_add(times, overlay->curve.vertices[index].x);
    }
}

static gest_extent time_extent(const gest_report *report) {
    gest_extent times = {0};
    if (report->tracks) {
        gest_extent_join(&times, report->tracks->times);
    }
    if (report->timeline) {
        gest_extent_join(&times, report->timeline->times);
    }
    for (const gest_overlay *overlay = report->overlays; overlay; overlay = overlay->next) {
        add_overlay_times(&times, overlay);
    }
    return times;
}

// How many tracks from this one on share a chart.
static size_t sharing_count(const gest_report *report, const gest_track *first) {
    const gest_tracks *tracks = report->tracks;
    if (tracks->runs.total > 1 || first->domain.has_names ||
        first->place.array_size < LEAST_FOR_SHARED_CHART) {
        return 1;
    }
    const gest_track *end = first;
    while (end < tracks->tracks + tracks->track_count && end->place.array_start == first->place.array_start &&
           !gest_overlays_find(report->overlays, end->name)) {
        end++;
    }
    return end > first ? (size_t)(end - first) : 1;
}

static void write_track_figures(const gest_chart *blank, const gest_report *report) {
    for (size_t index = 0; index < report->tracks->track_count;) {
        const gest_track *track = &report->tracks->tracks[index];
        const size_t count = sharing_count(report, track);
        if (count > 1) {
            gest_write_array_figure(blank, report, track, count);
        } else if (track->domain.has_names) {
            gest_write_band_figure(blank, report, track);
        } else {
            gest_write_value_figure(blank, report, track);
        }
        index += count;
    }
}

static bool is_charted(const gest_tracks *tracks, const char *column) {
    for (size_t index = 0; tracks && index < tracks->track_count; index++) {
        if (strcmp(tracks->tracks[index].name, column) == 0) {
            return true;
        }
    }
    return false;
}

static void state_ensembles(FILE *stream, const gest_tracks *tracks) {
    if (tracks->points.count < tracks->points.total) {
        gest_html(stream, "$z of $u points of the sweep are drawn, evenly spread. ", tracks->ensemble_count,
                  tracks->points.total);
    }
    if (tracks->replications.count < tracks->replications.total) {
        gest_html(stream, "Means and percentiles are of $z of $u replications, evenly spread. ",
                  tracks->replications.count, tracks->replications.total);
    }
    gest_html(stream, "Means and bands are over the runs that have a value at that time. ");
}

static void state_selection(FILE *stream, const gest_tracks *tracks) {
    gest_html(stream, "<p class=\"caption\">");
    if (tracks->track_count < tracks->column_count) {
        gest_html(stream, "$z of $z columns are drawn, evenly spread. ", tracks->track_count,
                  tracks->column_count);
    }
    if (tracks->counter.run_count < tracks->runs.total) {
        gest_html(stream, "Only $u of $u runs have rows. ", tracks->counter.run_count, tracks->runs.total);
    }
    if (tracks->ensemble_count > 0) {
        state_ensembles(stream, tracks);
    } else if (tracks->curve_count < tracks->counter.run_count) {
        gest_html(stream, "$z of $u runs are drawn, evenly spread; min and max are over them all. ",
                  tracks->curve_count, tracks->counter.run_count);
    }
    gest_html(stream, "</p>\n");
}

void gest_write_time_section(FILE *stream, const gest_report *report) {
    const gest_extent times = time_extent(report);
    if (!times.has_values) {
        return;
    }
    const gest_chart blank = {.stream = stream, .x = gest_axis_linear("time", times, time_style)};
    gest_html(stream, "<section id=\"trajectory\">\n<h2>Over time</h2>\n");
    if (report->tracks) {
        state_selection(stream, report->tracks);
        write_track_figures(&blank, report);
    }
    for (const gest_overlay *overlay = report->overlays; overlay; overlay = overlay->next) {
        if (!is_charted(report->tracks, overlay->column)) {
            gest_write_overlay_figure(&blank, overlay);
        }
    }
    if (report->timeline && report->timeline->kind_count > 0) {
        gest_write_event_figure(&blank, report->timeline);
    }
    gest_html(stream, "</section>\n");
}
