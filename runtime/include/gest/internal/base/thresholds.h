// The numbers by which events are judged. None is in a model's units: each is a multiple of a rounding error,
// of the tolerance, or of a like quantity in the same run.
#ifndef GEST_THRESHOLDS_H
#define GEST_THRESHOLDS_H

#include <float.h>

// Shares of a number's size.

// Times that are worked out in a few operations, in different ways, differ by less than this.
static const double gest_instant_width = 16 * DBL_EPSILON;
// Lanes look this far to each side of an event: too short to matter, and yet well beyond an instant.
static const double gest_moment_width = 256 * 16 * DBL_EPSILON;
// The rounding of a polynomial, against the sum of its terms' sizes: what it usually is, and a bound that
// holds up to degree 7.
static const double gest_usual_rounding = 2 * DBL_EPSILON;
static const double gest_worst_rounding = 8 * DBL_EPSILON;
// A parabola's vertex is known to the square root of the rounding of its values.
static const double gest_vertex_rounding = 1e-8;
// What is this much smaller than the quantity beside it is nothing but the rounding that a run gathers.
static const double gest_negligible = 1e-9;
// Near time 0 doubles are dense. A step is divided no finer than two roundings deep.
static const double gest_finest_division = 1e-30;

// Multiples of a guard's noise, which is an estimate and so is taken with a margin.

// A value this close to a level may be on it.
static const double gest_within_noise = 2;
// A value, a slope or a time that differs by more surely differs.
static const double gest_beyond_noise = 4;
// A bounce must rise this high to be seen going and coming back.
static const double gest_visible_bounce = 16;

// Gaps between events, in multiples of the uncertainty of an event's time.

// No time passes in such a gap.
static const double gest_empty_gap = 16;
// The events after such a gap could not be told apart.
static const double gest_lost_gap = 128;
// Below this the ratio of two gaps has fewer than six digits, too few to extrapolate by. A value that has
// come nearer to its level by this factor, in one jump, may likewise have stopped short only by rounding.
static const double gest_blurred_gap = 1e6;

// Two stretches of time that differ by this factor are on different scales.
static const double gest_other_scale = 1e3;

// Shares of the tolerance, which the solution's own error uses up.

// A statistic over time may add this much to it, and a delay's record of the past this much.
static const double gest_statistic_share = 1e-3;
static const double gest_history_share = 0.1;

#endif
