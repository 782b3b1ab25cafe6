// Ranges are halved before they are subtracted, because the whole difference may overflow.
#include "report/axis.h"

#include "io/ticks.h"
#include "report/selection.h"

#include <float.h>
#include <math.h>

enum {
    NAME_WIDTH = 14,
    NAME_LIMIT = 8,
    ROOMY_LABEL_WIDTH = 7, // longer labels get half as many ticks
};

static void set_range(gest_axis *axis, gest_extent extent, double margin) {
    double room = (extent.high / 2 - extent.low / 2) * (2 * margin);
    if (gest_ticks_is_flat(extent.low, extent.high)) {
        room = fabs(extent.low) < 1e-290 ? 1 : fabs(extent.low) / 10;
    }
    axis->low = fmax(extent.low - room, -DBL_MAX);
    axis->high = fmin(extent.high + room, DBL_MAX);
}

// Returns false if there would be too many.
static bool set_ticks(gest_axis *axis, gest_tick_step step, size_t limit) {
    const double size = gest_ticks_value(step, 1);
    const double slack = 1e-9;
    const int64_t first = (int64_t)ceil(axis->low / size - slack);
    const int64_t last = (int64_t)floor(axis->high / size + slack);
    if (last - first >= (int64_t)limit) {
        return false;
    }
    axis->tick_count = 0;
    for (int64_t multiple = first; multiple <= last; multiple++) {
        axis->ticks[axis->tick_count++] =
            (gest_axis_tick){gest_ticks_value(step, multiple), gest_ticks_label(step, multiple)};
    }
    return gest_axis_label_width(axis) <= ROOMY_LABEL_WIDTH || axis->tick_count <= limit / 2 + 1;
}

gest_axis gest_axis_linear(const char *name, gest_extent extent, gest_axis_style style) {
    gest_axis axis = {.name = name};
    set_range(&axis, extent, style.margin);
    gest_tick_step step = gest_ticks_finest(axis.low, axis.high);
    while ((style.is_whole && step.exponent < 0) || !set_ticks(&axis, step, style.tick_limit)) {
        step = gest_ticks_coarser(step);
    }
    return axis;
}

gest_axis gest_axis_logarithmic(const char *name, gest_extent extent, gest_axis_style style) {
    const double room = pow(10, (log10(extent.high) - log10(extent.low)) * style.margin);
    gest_axis axis = {.name = name, .kind = GEST_AXIS_LOGARITHMIC};
    axis.low = fmax(extent.low / room, DBL_TRUE_MIN);
    axis.high = fmin(extent.high * room, DBL_MAX);
    const int first = (int)ceil(log10(axis.low));
    const int last = (int)floor(log10(axis.high));
    for (int exponent = first; exponent <= last; exponent += (last - first) / (int)style.tick_limit + 1) {
        double value = gest_ticks_value((gest_tick_step){1, exponent}, 1);
        axis.ticks[axis.tick_count++] = (gest_axis_tick){value, gest_label_from_real(value)};
    }
    return axis;
}

gest_axis gest_axis_named(const char *name, const gest_domain *domain) {
    const gest_extent extent = domain->extent;
    gest_axis axis = {
        .name = name, .kind = GEST_AXIS_NAMED, .low = extent.low - 0.5, .high = extent.high + 0.5};
    const gest_spread members = gest_spread_of((uint64_t)(extent.high - extent.low) + 1, NAME_LIMIT);
    for (size_t slot = 0; slot < members.count; slot++) {
        double value = extent.low + (double)gest_spread_index(members, slot);
        if (value < GEST_DOMAIN_NAMES && !domain->names[(size_t)value]) {
            continue;
        }
        gest_label label = gest_label_from_text(gest_domain_label(domain, value).text, NAME_WIDTH);
        axis.ticks[axis.tick_count++] = (gest_axis_tick){value, label};
    }
    return axis;
}

double gest_axis_fraction(const gest_axis *axis, double value) {
    if (axis->kind == GEST_AXIS_LOGARITHMIC) {
        return (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low));
    }
    return (value / 2 - axis->low / 2) / (axis->high / 2 - axis->low / 2);
}

bool gest_axis_is_narrow(const gest_axis *axis) {
    return axis->high - axis->low < 1e-3 * fabs(axis->high);
}

int gest_axis_label_width(const gest_axis *axis) {
    int width = 0;
    for (size_t tick = 0; tick < axis->tick_count; tick++) {
        if (axis->ticks[tick].label.width > width) {
            width = axis->ticks[tick].label.width;
        }
    }
    return width;
}
