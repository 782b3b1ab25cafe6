#include "terminal/time_axis.h"

#include "io/ticks.h"
#include "terminal/canvas.h"

#include <math.h>

enum { LEAST_TICK_SPACING = 7, LEAST_LABEL_GAP = 3 };

typedef struct {
    gest_tick_step step;
    int64_t first; // multiples of the step
    int64_t last;
} tick_run;

// Halving first keeps the differences from overflowing.
static double share_of(const gest_time_axis *axis, double time) {
    return (time / 2 - axis->start / 2) / (axis->end / 2 - axis->start / 2);
}

int gest_time_axis_dot(const gest_time_axis *axis, double time) {
    return (int)lround(share_of(axis, time) * (axis->column_count * GEST_DOTS_ACROSS - 1));
}

static int column_of(const gest_time_axis *axis, gest_tick_step step, int64_t multiple) {
    return gest_time_axis_dot(axis, gest_ticks_value(step, multiple)) / GEST_DOTS_ACROSS;
}

static tick_run ticks_within(const gest_time_axis *axis, gest_tick_step step) {
    const double slack = 1e-4; // a time summed from many steps may just miss its round end
    double size = gest_ticks_value(step, 1);
    double first = ceil(axis->start / size - slack);
    double last = floor(axis->end / size + slack);
    return (tick_run){step, (int64_t)first, (int64_t)last};
}

static bool is_crowded(const gest_time_axis *axis, tick_run ticks) {
    for (int64_t tick = ticks.first; tick < ticks.last; tick++) {
        int spacing = column_of(axis, ticks.step, tick + 1) - column_of(axis, ticks.step, tick);
        int left_width = gest_ticks_label(ticks.step, tick).width;
        int right_width = gest_ticks_label(ticks.step, tick + 1).width;
        if (spacing < LEAST_TICK_SPACING || spacing < (left_width + right_width) / 2 + LEAST_LABEL_GAP) {
            return true;
        }
    }
    return false;
}

static tick_run choose_ticks(const gest_time_axis *axis) {
    tick_run ticks = ticks_within(axis, gest_ticks_finest(axis->start, axis->end));
    while (is_crowded(axis, ticks)) {
        ticks = ticks_within(axis, gest_ticks_coarser(ticks.step));
    }
    return ticks;
}

static void print_line(const gest_time_axis *axis, tick_run ticks, const gest_terminal *terminal) {
    gest_terminal_pad(terminal, axis->margin);
    gest_terminal_style(terminal, GEST_STYLE_FAINT);
    fputs("└", terminal->stream);
    int64_t tick = ticks.first;
    for (int column = 0; column < axis->column_count; column++) {
        bool marked = tick <= ticks.last && column == column_of(axis, ticks.step, tick);
        fputs(marked ? "┬" : "─", terminal->stream);
        tick += marked;
    }
    gest_terminal_style(terminal, GEST_STYLE_PLAIN);
    fputc('\n', terminal->stream);
}

static void print_labels(const gest_time_axis *axis, tick_run ticks, const gest_terminal *terminal) {
    int printed = 0;
    for (int64_t tick = ticks.first; tick <= ticks.last; tick++) {
        gest_label label = gest_ticks_label(ticks.step, tick);
        int start = axis->margin + 1 + column_of(axis, ticks.step, tick) - label.width / 2;
        if (start + label.width > terminal->width) {
            start = terminal->width - label.width;
        }
        if (start < 0) {
            start = 0;
        }
        if (printed > 0 && start <= printed) { // an edge pushed two labels together
            continue;
        }
        gest_terminal_pad(terminal, start - printed);
        fputs(label.text, terminal->stream);
        printed = start + label.width;
    }
    fputc('\n', terminal->stream);
}

void gest_time_axis_print(const gest_time_axis *axis, const char *name, const gest_terminal *terminal) {
    tick_run ticks = choose_ticks(axis);
    print_line(axis, ticks, terminal);
    print_labels(axis, ticks, terminal);

    gest_label label = gest_label_from_text(name, axis->column_count);
    gest_terminal_pad(terminal, axis->margin + 1 + (axis->column_count - label.width) / 2);
    gest_terminal_note(terminal, "%s", label.text);
}
