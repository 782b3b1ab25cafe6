#include "terminal/plot.h"

#include "terminal/canvas.h"
#include "terminal/panels.h"
#include "terminal/time_axis.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_COLUMNS = 12,
    RIGHT_MARGIN = 2, // for the last time label to hang over
    KEY_WIDTH = 3,    // a legend's stroke and the space after it
    LEGEND_GAP = 3,
};

struct gest_plot {
    const char *const *names;
    size_t column_count;
    double start; // infinite until there is a row, as is the end
    double end;
    int trace_count;
    gest_trace traces[];
};

gest_plot *gest_plot_create(const char *const *names, size_t column_count) {
    size_t trace_count = column_count - 1 < GEST_SERIES_LIMIT ? column_count - 1 : GEST_SERIES_LIMIT;
    gest_plot *plot = calloc(1, sizeof *plot + trace_count * sizeof *plot->traces);
    if (!plot) {
        return NULL;
    }
    plot->names = names;
    plot->column_count = column_count;
    plot->start = INFINITY;
    plot->end = -INFINITY;
    plot->trace_count = (int)trace_count;
    return plot;
}

void gest_plot_free(gest_plot *plot) {
    free(plot);
}

void gest_plot_add_row(gest_plot *plot, const gest_cell *row) {
    double time = gest_trace_value_of(&row[0]);
    if (!isfinite(time)) {
        return;
    }
    if (isinf(plot->start)) {
        plot->start = time;
    }
    if (time > plot->end) {
        plot->end = time;
    }
    for (int series = 0; series < plot->trace_count; series++) {
        gest_trace_add(&plot->traces[series], plot->end, &row[series + 1]);
    }
}

static void draw_step(gest_canvas *canvas, gest_dot from, gest_dot to, int series) {
    gest_dot corner = {to.x, from.y};
    gest_canvas_draw_line(canvas, from, corner, series);
    gest_canvas_draw_line(canvas, corner, to, series);
}

static void draw_trace(gest_canvas *canvas, const gest_trace *trace, int series, const gest_time_axis *across,
                       const gest_value_axis *up) {
    gest_dot pen = {0, 0};
    uint64_t stretch = UINT64_MAX;
    for (size_t bucket = 0; bucket < GEST_TRACE_BUCKETS; bucket++) {
        gest_point points[GEST_BUCKET_POINTS];
        int count = gest_bucket_points(&trace->buckets[bucket], points);
        for (const gest_point *point = points; point < points + count; point++) {
            gest_dot dot = {gest_time_axis_dot(across, point->time), gest_value_axis_dot(up, point->value)};
            if (point->stretch != stretch) {
                pen = dot;
            }
            if (trace->has_reals) {
                gest_canvas_draw_line(canvas, pen, dot, series);
            } else {
                draw_step(canvas, pen, dot, series);
            }
            pen = dot;
            stretch = point->stretch;
        }
    }
}

static void print_legend(const gest_plot *plot, const gest_panel *panel, const gest_time_axis *across,
                         const gest_terminal *terminal) {
    int key_width = terminal->colour ? KEY_WIDTH : 0;
    int room = 0;
    for (int index = 0; index < panel->series_count; index++) {
        int series = panel->series[index];
        gest_label name = gest_label_from_text(plot->names[series + 1], across->column_count - key_width);
        if (LEGEND_GAP + key_width + name.width > room) {
            fputc('\n', terminal->stream);
            gest_terminal_pad(terminal, across->margin + 1);
            room = across->column_count;
        } else {
            gest_terminal_pad(terminal, LEGEND_GAP);
            room -= LEGEND_GAP;
        }
        if (terminal->colour) {
            gest_terminal_repeat(terminal, GEST_STYLE_SERIES + series, "━━ ", 1);
        }
        gest_terminal_repeat(terminal, GEST_STYLE_BOLD, name.text, 1);
        room -= key_width + name.width;
    }
    fputc('\n', terminal->stream);
}

static void print_panel(const gest_plot *plot, const gest_panel *panel, const gest_time_axis *across,
                        const gest_terminal *terminal) {
    gest_canvas canvas = {0};
    for (int index = 0; index < panel->series_count; index++) {
        int series = panel->series[index];
        draw_trace(&canvas, &plot->traces[series], series, across, &panel->axis);
    }
    print_legend(plot, panel, across, terminal);
    for (int row = panel->axis.row_count - 1; row >= 0; row--) {
        gest_label label = gest_value_axis_label(&panel->axis, row, across->margin - 1);
        gest_terminal_pad(terminal, across->margin - 1 - label.width);
        fprintf(terminal->stream, "%s ", label.text);
        gest_terminal_repeat(terminal, GEST_STYLE_FAINT, label.width > 0 ? "┤" : "│", 1);
        gest_canvas_print_row(&canvas, row, terminal);
        fputc('\n', terminal->stream);
    }
}

static gest_time_axis fit_time_axis(const gest_plot *plot, const gest_panel *panels, int panel_count,
                                    int width) {
    gest_time_axis axis = {.start = plot->start, .end = plot->end};
    for (const gest_panel *panel = panels; panel < panels + panel_count; panel++) {
        for (int row = 0; row < panel->axis.row_count; row++) {
            int margin = gest_value_axis_label(&panel->axis, row, width / 4).width + 1;
            if (margin > axis.margin) {
                axis.margin = margin;
            }
        }
    }
    int room = width - axis.margin - 1 - RIGHT_MARGIN;
    axis.column_count = room < GEST_CANVAS_COLUMNS ? room : GEST_CANVAS_COLUMNS;
    return axis;
}

static void note_omissions(const gest_plot *plot, const gest_terminal *terminal) {
    for (int series = 0; series < plot->trace_count; series++) {
        if (plot->traces[series].point_count > 0) {
            continue;
        }
        gest_label name = gest_label_from_text(plot->names[series + 1], terminal->width / 2);
        gest_terminal_note(terminal, "'%s' has no values to plot", name.text);
    }
    size_t omitted = plot->column_count - 1 - (size_t)plot->trace_count;
    if (omitted > 0) {
        gest_terminal_note(terminal, "⋯ %zu more %s not plotted", omitted,
                           omitted == 1 ? "column is" : "columns are");
    }
}

void gest_plot_print(const gest_plot *plot, const gest_terminal *terminal) {
    gest_panel panels[GEST_SERIES_LIMIT];
    int panel_count = gest_panels_arrange(plot->traces, plot->trace_count, terminal->colour, panels);
    if (panel_count == 0 || gest_ticks_is_flat(plot->start, plot->end)) {
        return;
    }
    gest_time_axis across = fit_time_axis(plot, panels, panel_count, terminal->width);
    if (across.column_count < LEAST_COLUMNS) {
        gest_terminal_note(terminal, "\ntoo narrow to plot");
        return;
    }
    for (int index = 0; index < panel_count; index++) {
        print_panel(plot, &panels[index], &across, terminal);
    }
    gest_time_axis_print(&across, plot->names[0], terminal);
    note_omissions(plot, terminal);
}
