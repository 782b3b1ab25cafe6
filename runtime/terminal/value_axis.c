#include "terminal/value_axis.h"

#include "terminal/canvas.h"

#include <math.h>

enum {
    TICK_DOT = 2, // the dot of a row that lies nearest a tick mark
    STEPS_TRIED = 8,
    MOST_ROWS_PER_TICK = 5,
    MOST_SPACED_LEVELS = 4, // more names than this get no blank rows between them
};

// In dots above the bottom of the row that holds zero.
static double height_of(double value, double row_height) {
    return round(value / row_height * GEST_DOTS_UP) + TICK_DOT;
}

static int64_t row_of(double value, double row_height) {
    return (int64_t)floor(height_of(value, row_height) / GEST_DOTS_UP);
}

static bool has_tick(const gest_value_axis *axis, int row) {
    return (axis->bottom_row + row) % axis->rows_per_tick == 0;
}

static int count_ticks(const gest_value_axis *axis) {
    int count = 0;
    for (int row = 0; row < axis->row_count; row++) {
        count += has_tick(axis, row);
    }
    return count;
}

static gest_value_axis scale(double low, double high, gest_tick_step step, int rows_per_tick) {
    gest_value_axis axis = {.kind = GEST_VALUES_NUMBERS, .step = step, .rows_per_tick = rows_per_tick};
    axis.row_height = gest_ticks_value(step, 1) / rows_per_tick;
    axis.bottom_row = row_of(low, axis.row_height);
    axis.row_count = (int)(row_of(high, axis.row_height) - axis.bottom_row) + 1;
    return axis;
}

// An end one row short of a tick grows to reach it, if there is room.
static void reach_ticks(gest_value_axis *axis, int row_limit) {
    if (axis->row_count < row_limit && !has_tick(axis, 0) && has_tick(axis, -1)) {
        axis->bottom_row--;
        axis->row_count++;
    }
    if (axis->row_count < row_limit && !has_tick(axis, axis->row_count - 1) &&
        has_tick(axis, axis->row_count)) {
        axis->row_count++;
    }
}

// The taller the curve the better, but one tick gives no scale, two give little, and one a row is crowded.
static double merit_of(const gest_value_axis *axis, double low, double high) {
    double merit = high / axis->row_height - low / axis->row_height;
    int tick_count = count_ticks(axis);
    if (tick_count < 3) {
        merit *= tick_count == 2 ? 0.75 : 0.1;
    }
    return axis->rows_per_tick == 1 ? merit * 0.5 : merit;
}

gest_value_axis gest_value_axis_for_numbers(double low, double high, bool whole, int row_limit) {
    gest_value_axis best = {.kind = GEST_VALUES_FLAT, .row_count = 1, .rows_per_tick = 1, .constant = low};
    if (gest_ticks_is_flat(low, high)) {
        return best;
    }

    double best_merit = 0;
    gest_tick_step step = gest_ticks_finest(low, high);
    for (int tried = 0; tried < STEPS_TRIED; tried++, step = gest_ticks_coarser(step)) {
        if (whole && step.exponent < 0) {
            continue;
        }
        for (int rows_per_tick = 1; rows_per_tick <= MOST_ROWS_PER_TICK; rows_per_tick++) {
            gest_value_axis axis = scale(low, high, step, rows_per_tick);
            reach_ticks(&axis, row_limit);
            if (axis.row_count <= row_limit && merit_of(&axis, low, high) > best_merit) {
                best = axis;
                best_merit = merit_of(&axis, low, high);
            }
        }
    }
    return best;
}

gest_value_axis gest_value_axis_for_names(const gest_trace *trace) {
    _Static_assert((int)GEST_LEVEL_LIMIT <= (int)GEST_CANVAS_ROWS, "every level needs a row");
    int rows_per_tick = trace->level_count <= MOST_SPACED_LEVELS ? 2 : 1;
    return (gest_value_axis){
        .kind = GEST_VALUES_NAMES,
        .row_count = (trace->level_count - 1) * rows_per_tick + 1,
        .rows_per_tick = rows_per_tick,
        .named = trace,
    };
}

int gest_value_axis_dot(const gest_value_axis *axis, double value) {
    if (axis->kind == GEST_VALUES_FLAT) {
        return TICK_DOT;
    }
    if (axis->kind == GEST_VALUES_NAMES) {
        return gest_trace_level_of(axis->named, value) * axis->rows_per_tick * GEST_DOTS_UP + TICK_DOT;
    }
    return (int)((int64_t)height_of(value, axis->row_height) - axis->bottom_row * GEST_DOTS_UP);
}

gest_label gest_value_axis_label(const gest_value_axis *axis, int row, int width_limit) {
    if (!has_tick(axis, row)) {
        return (gest_label){.width = 0};
    }
    if (axis->kind == GEST_VALUES_FLAT) {
        return gest_label_from_real(axis->constant);
    }
    if (axis->kind == GEST_VALUES_NAMES) {
        return gest_label_from_text(axis->named->levels[row / axis->rows_per_tick].name.text, width_limit);
    }
    int64_t multiple = (axis->bottom_row + row) / axis->rows_per_tick;
    if (isinf(gest_ticks_value(axis->step, multiple))) { // a diverging run can end just short of overflow
        return (gest_label){.width = 0};
    }
    return gest_ticks_label(axis->step, multiple);
}
