// Events against time: a lane for each kind in a single run, and otherwise a lane for each run.
#include "report/figures.h"

#include "report/html.h"

#include <math.h>

enum {
    MARKED_LIMIT = 60, // a kind that fires more often would clutter the charts of the variables
    RULED_LIMIT = 24,  // and up to this it also gets lines across them
};

// Kinds that share a lane each get a part of it, so that a frequent one does not cover the rest.
static size_t kinds_in_lane(const gest_timeline *timeline) {
    return gest_timeline_is_single(timeline) ? 1 : timeline->kind_count;
}

static double mark_height(const gest_timeline *timeline) {
    return fmax(14 / (double)kinds_in_lane(timeline), 6);
}

static double lane_height(const gest_timeline *timeline) {
    return GEST_LANE_LABEL_HEIGHT + mark_height(timeline) * (double)kinds_in_lane(timeline) + GEST_LANE_GAP;
}

// The first colour is the model's.
static gest_colour colour_of(size_t kind) {
    return gest_colour_distinct(kind + 1);
}

static void end_with_tip(FILE *stream, const gest_timeline *timeline, const gest_event_mark *mark) {
    gest_html(stream, "$s", timeline->kinds[mark->kind].name);
    if (mark->count > 1) {
        gest_html(stream, " × $u", mark->count);
    }
    gest_html(stream, "\ntime $g", mark->first);
    if (mark->last > mark->first) {
        gest_html(stream, " to $g", mark->last);
    }
    gest_html(stream, "\"/>");
}

static bool is_marked(const gest_timeline *timeline, size_t kind) {
    return gest_timeline_is_single(timeline) && timeline->kinds[kind].count <= MARKED_LIMIT;
}

void gest_write_event_keys(FILE *stream, const gest_timeline *timeline) {
    for (size_t kind = 0; timeline && kind < timeline->kind_count; kind++) {
        if (is_marked(timeline, kind)) {
            gest_figure_key(stream, "event", colour_of(kind), timeline->kinds[kind].name);
        }
    }
}

void gest_draw_event_marks(const gest_chart *chart, const gest_timeline *timeline) {
    for (size_t index = 0; timeline && index < timeline->runs[0].mark_count; index++) {
        const gest_event_mark *mark = &timeline->runs[0].marks[index];
        if (!is_marked(timeline, mark->kind)) {
            continue;
        }
        const double x = gest_chart_x(chart, mark->first);
        const gest_colour colour = colour_of(mark->kind);
        if (timeline->kinds[mark->kind].count <= RULED_LIMIT) {
            gest_html(chart->stream, "<path class=\"rule\" stroke=\"$s\" d=\"M$p $pV$p\"/>", colour.text, x,
                      chart->top, chart->bottom);
        }
        gest_html(chart->stream, "<path class=\"event\" fill=\"$s\" d=\"M$p $pl-4-7h8z\" data-tip=\"",
                  colour.text, x, chart->top);
        end_with_tip(chart->stream, timeline, mark);
    }
}

static void draw_lane(const gest_chart *chart, const gest_timeline *timeline, size_t lane) {
    const double top = chart->top + lane_height(timeline) * (double)lane;
    gest_html(chart->stream, "<rect class=\"lane\" x=\"$p\" y=\"$p\" width=\"$p\" height=\"$p\"/>",
              chart->left, top + GEST_LANE_LABEL_HEIGHT, chart->right - chart->left,
              lane_height(timeline) - GEST_LANE_LABEL_HEIGHT - GEST_LANE_GAP);
    gest_html(chart->stream, "<text x=\"$p\" y=\"$p\">", chart->left, top + 12);
    if (gest_timeline_is_single(timeline)) {
        gest_html(chart->stream, "$s × $u</text>", timeline->kinds[lane].name, timeline->kinds[lane].count);
    } else {
        gest_html(chart->stream, "$s</text>", timeline->runs[lane].label.text);
    }
}

static void draw_run(const gest_chart *chart, const gest_timeline *timeline, size_t run) {
    const double height = mark_height(timeline);
    const double kind_pitch = gest_timeline_is_single(timeline) ? lane_height(timeline) : height;
    const double top = chart->top + lane_height(timeline) * (double)run + GEST_LANE_LABEL_HEIGHT;
    for (size_t index = 0; index < timeline->runs[run].mark_count; index++) {
        const gest_event_mark *mark = &timeline->runs[run].marks[index];
        gest_chart_begin_span(chart, mark->first, mark->last, top + kind_pitch * (double)mark->kind, height,
                              colour_of(mark->kind));
        end_with_tip(chart->stream, timeline, mark);
    }
}

void gest_write_event_figure(const gest_chart *blank, const gest_timeline *timeline) {
    const bool is_single = gest_timeline_is_single(timeline);
    const size_t lane_count = is_single ? timeline->kind_count : timeline->run_count;
    gest_chart chart = *blank;
    chart.plot_height = lane_height(timeline) * (double)lane_count;
    gest_figure_begin(chart.stream, "Events", NULL);
    for (size_t kind = 0; !is_single && kind < timeline->kind_count; kind++) {
        gest_figure_key(chart.stream, "swatch", colour_of(kind), timeline->kinds[kind].name);
    }
    gest_chart_begin(&chart, "Events");
    for (size_t lane = 0; lane < lane_count; lane++) {
        draw_lane(&chart, timeline, lane);
    }
    for (size_t run = 0; run < timeline->run_count; run++) {
        draw_run(&chart, timeline, run);
    }
    gest_chart_end(&chart);
    if (timeline->run_count < timeline->counter.run_count) {
        gest_html(chart.stream,
                  "<p class=\"caption\">$z of the $u runs that have events, evenly spread.</p>\n",
                  timeline->run_count, timeline->counter.run_count);
    }
    gest_figure_end(chart.stream);
}
