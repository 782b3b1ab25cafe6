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
// A state has been through a few operations since its step.
static const double gest_state_rounding = 4 * DBL_EPSILON;
// No step can be asked for a smaller error.
static const double gest_least_tolerance = 64 * DBL_EPSILON;
// A value that one jump has brought this near its level may have stopped short only by rounding.
static const double gest_near_landing = 1e-6;
// A parabola's vertex is known to the square root of the rounding of its values.
static const double gest_vertex_rounding = 1e-8;
// What is this much smaller than the quantity beside it is nothing but the rounding that a run gathers.
static const double gest_negligible = 1e-9;
// Near time 0 doubles are dense. A step is divided no finer than two roundings deep.
static const double gest_finest_division = 1e-30;

// Multiples of the width of an instant.

// Ticks, and the ends of a step, are told apart only if they are this far from each other.
static const double gest_least_stride = 4;
// The first step after a restart leaves room to be quartered twice.
static const double gest_least_first_step = 64;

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
// Below this the ratio of two gaps has fewer than six digits, too few to extrapolate by.
static const double gest_blurred_gap = 1e6;

// Series of gaps.

// Rounding can feed a lossy ball just enough to keep it going, so blurred gaps are counted too. Each guard
// that takes part in a burst adds one empty gap to what is allowed, as sorting n speeds takes n passes.
enum { GEST_MOST_BLURRED = 2000, GEST_EMPTY_GAP_WEIGHT = 20 };

// Gaps this short would never fill the span, so they count as shrunk though none was wider.
static const double gest_least_share_of_span = 1e-10;
// Ratios of gaps that differ by less than this factor belong to one geometric series, with rules taking
// turns.
static const double gest_steady_spread = 8;
// So many ratios in a row are not below 1 and alike by chance.
enum { GEST_LONG_SERIES = 10 };
// A series that is blurred for GEST_MOST_BLURRED gaps before it is lost has a ratio far above this.
static const double gest_gradual_ratio = 0.9;

// At a steady rate each doubling of the count takes twice as long as the last, and well under that is a
// quickening. A run is given up after several in a row and half a million events, if hours of work remain.
static const double gest_quick_doubling = 1.3;
static const double gest_most_events_to_go = 1e9;
enum { GEST_QUICKENINGS = 5, GEST_RUNAWAY_COUNT = 1 << 19 };

// Two stretches of time that differ by this factor are on different scales.
static const double gest_other_scale = 1e3;

// The part of a step that comes before an event may be off by this many of its own tolerances.
static const double gest_most_excess = 16;

// Shares of the tolerance, which the solution's own error uses up.

// A statistic over time may add this much to it, and a delay's record of the past this much.
static const double gest_statistic_share = 1e-3;
static const double gest_history_share = 0.1;
// Where an integrand is near zero, a window's error is held against this much of all that went before.
static const double gest_past_share = 1e-3;

#endif
