// What each kind of guard decides at a value, and within which band that holds.
#ifndef GEST_BRANCHES_H
#define GEST_BRANCHES_H

#include "gest/internal/guards/guards.h"

// Bands are closed, so "above zero" starts at the least positive double.
static const gest_interval below_zero = {-INFINITY, -DBL_TRUE_MIN};
static const gest_interval above_zero = {DBL_TRUE_MIN, INFINITY};

static inline double just_below(double x) {
    return nextafter(x, -INFINITY);
}

static inline double just_above(double x) {
    return nextafter(x, INFINITY);
}

static inline void gest_take_sign(gest_guard *guard) {
    guard->branch = (guard->value > 0) - (guard->value < 0);
    if (guard->branch == 0) {
        guard->band = gest_interval_constant(0);
    } else {
        guard->band = guard->branch > 0 ? above_zero : below_zero;
    }
}

static inline gest_interval rounding_band(double whole) {
    return (gest_interval){whole > 0 ? whole - 0.5 : just_above(whole - 0.5),
                           whole < 0 ? whole + 0.5 : just_below(whole + 0.5)};
}

static inline void take_piece(gest_guard *guard, const gest_table *table) {
    const size_t piece = gest_table_piece(table, guard->value);
    guard->branch = (double)piece;
    guard->band.low = piece > 0 ? table->inputs[piece - 1] : -INFINITY;
    guard->band.high = piece < table->count ? just_below(table->inputs[piece]) : INFINITY;
}

// For any kind but a delay.
static inline void gest_take_branch(gest_guard *guard, const gest_table *tables) {
    const double value = guard->value;
    switch (guard->family->kind) {
    case GEST_GUARD_LESS:
    case GEST_GUARD_KINK:
        guard->branch = value < 0;
        guard->band = value < 0 ? below_zero : (gest_interval){0, INFINITY};
        break;
    case GEST_GUARD_FLOOR:
        guard->branch = floor(value);
        guard->band = (gest_interval){guard->branch, just_below(guard->branch + 1)};
        break;
    case GEST_GUARD_CEIL:
        guard->branch = ceil(value);
        guard->band = (gest_interval){just_above(guard->branch - 1), guard->branch};
        break;
    case GEST_GUARD_ROUND:
        guard->branch = round(value);
        guard->band = rounding_band(guard->branch);
        break;
    case GEST_GUARD_KNOTS:
        take_piece(guard, &tables[guard->family->owner]);
        break;
    default:
        gest_take_sign(guard);
    }
    // Beyond 2^52 a whole number has no neighbours to round from.
    guard->band = gest_interval_hull(guard->band, gest_interval_constant(value));
}

#endif
