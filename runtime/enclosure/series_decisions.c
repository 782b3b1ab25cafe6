// Decisions that no guard freezes, because they are on the unknowns that they help to determine. A truth is 0
// or 1, and anything between while it is open.
#include "enclosure/series.h"

static gest_series truth(bool surely, bool possibly) {
    return surely || !possibly ? gest_series_constant(surely) : gest_series_within((gest_interval){0, 1});
}

gest_series gest_series_less(gest_series a, gest_series b) {
    const gest_interval excess = gest_series_subtract(a, b).range;
    return truth(excess.high < 0, !(excess.low >= 0));
}

gest_series gest_series_greater(gest_series a, gest_series b) {
    return gest_series_less(b, a);
}

gest_series gest_series_not(gest_series a) {
    return truth(a.range.high < 0.5, a.range.low < 0.5);
}

gest_series gest_series_at_most(gest_series a, gest_series b) {
    return gest_series_not(gest_series_less(b, a));
}

gest_series gest_series_at_least(gest_series a, gest_series b) {
    return gest_series_not(gest_series_less(a, b));
}

gest_series gest_series_equal(gest_series a, gest_series b) {
    const gest_interval excess = gest_series_subtract(a, b).range;
    return truth(excess.low == 0 && excess.high == 0, !(excess.low > 0 || excess.high < 0));
}

gest_series gest_series_unequal(gest_series a, gest_series b) {
    return gest_series_not(gest_series_equal(a, b));
}

gest_series gest_series_cast(gest_series a) {
    return a;
}

// Both branches are taken in as the second and a share of their difference, which is small at a kink. One
// that has no value throughout the window says nothing.
gest_series gest_series_choose(gest_series test, gest_series then, gest_series otherwise) {
    if (test.range.low > 0.5 || test.range.high < 0.5) {
        return test.range.low > 0.5 ? then : otherwise;
    }
    const gest_series difference = gest_series_subtract(then, otherwise);
    if (!isfinite(difference.remainder + gest_interval_magnitude(difference.range))) {
        return gest_series_within(gest_interval_hull(then.range, otherwise.range));
    }
    gest_series either = gest_series_add(
        otherwise, gest_series_within(gest_interval_hull(difference.range, gest_interval_constant(0))));
    either.noise += then.noise;
    return either;
}

static gest_series staircase(gest_series a, double (*step)(double)) {
    return gest_series_within((gest_interval){step(a.range.low), step(a.range.high)});
}

static double sign_of(double value) {
    return (value > 0) - (value < 0);
}

gest_series gest_series_sign(gest_series a) {
    return staircase(a, sign_of);
}

gest_series gest_series_floor(gest_series a) {
    return staircase(a, floor);
}

gest_series gest_series_ceil(gest_series a) {
    return staircase(a, ceil);
}

gest_series gest_series_round(gest_series a) {
    return staircase(a, round);
}

gest_series gest_series_mod(gest_series a, gest_series b) {
    return gest_series_subtract(a, gest_series_multiply(b, gest_series_floor(gest_series_divide(a, b))));
}

gest_series gest_series_table_value(const gest_table *table, gest_series a) {
    const size_t first = gest_table_piece(table, a.range.low);
    const size_t last = gest_table_piece(table, a.range.high);
    if (first == last) {
        const gest_series offset =
            gest_series_subtract(a, gest_series_constant(gest_table_origin(table, first)));
        return gest_series_add(
            gest_series_constant(gest_table_base(table, first)),
            gest_series_multiply(gest_series_constant(gest_table_slope(table, first)), offset));
    }
    gest_interval range =
        gest_interval_between(gest_table_value(table, a.range.low), gest_table_value(table, a.range.high));
    for (size_t knot = first; knot < last; knot++) {
        range = gest_interval_hull(range, gest_interval_constant(table->outputs[knot]));
    }
    return gest_series_within(range);
}
