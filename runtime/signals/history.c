#include "signals/history.h"

#include "enclosure/polynomial.h"
#include "enclosure/series.h"

#include <string.h>

// Each pass through a delay and an integral smooths a jump by one order. Beyond this no method notices.
enum { HIGHEST_TRACKED_ORDER = 5 };
// An extrapolation misses by about this power of how far it goes.
enum { MISS_ORDER = 5 };

// The factors by which the limit on a step may differ from the length of the piece before.
static const gest_interval reach_factors = {0.2, 1.5};

static gest_history_piece *piece_at(const gest_history *history, size_t number) {
    return gest_ring_at(&history->pieces, number, sizeof(gest_history_piece));
}

static gest_stretch *stretch_at(const gest_history *history, size_t number) {
    return gest_ring_at(&history->stretches, number, sizeof(gest_stretch));
}

static double piece_value(const gest_history_piece *piece, double time) {
    return gest_polynomial_value(piece->terms, piece->degree, (time - piece->middle) / piece->radius);
}

static double piece_slope(const gest_history_piece *piece, double time) {
    return gest_polynomial_slope(piece->terms, piece->degree, (time - piece->middle) / piece->radius) /
           piece->radius;
}

static double piece_size(const gest_history_piece *piece) {
    return gest_polynomial_norm(piece->terms, piece->degree, 1);
}

void gest_history_clear(gest_signal *signal) {
    gest_history *history = signal->history;
    history->pieces.first = history->pieces.end = 0;
    history->stretches.first = history->stretches.end = 0;
    history->stretch = 0;
    history->cursor = 0;
    history->length = history->reach = history->noise = 0;
    signal->scale = 0;
    signal->weight = 0;
}

static void forget_unreachable(const gest_context *context, gest_signal *signal, double now) {
    if (signal->family->lag_may_grow) {
        return;
    }
    gest_history *history = signal->history;
    const double earliest = now - history->lag - 2 * gest_slack(fabs(now) + fabs(context->span->start));
    while (history->pieces.first + 1 < history->pieces.end &&
           piece_at(history, history->pieces.first + 1)->start < earliest) {
        history->pieces.first++;
    }
    history->stretches.first = history->stretch;
}

// A piece replaces one that starts with it, as the first of a stretch does the value noted at the instant.
static void add_piece(gest_context *context, gest_signal *signal, gest_history_piece piece) {
    gest_history *history = signal->history;
    if (history->pieces.end > 0 && piece_at(history, history->pieces.end - 1)->start == piece.start) {
        history->pieces.end--;
    }
    *(gest_history_piece *)gest_ring_add(context, &history->pieces, sizeof piece, signal->family->site) =
        piece;
}

static void start_stretch(gest_context *context, gest_signal *signal, double start, int order) {
    gest_history *history = signal->history;
    add_piece(context, signal, (gest_history_piece){.start = start, .radius = 1, .terms = {signal->value}});
    *(gest_stretch *)gest_ring_add(context, &history->stretches, sizeof(gest_stretch), signal->family->site) =
        (gest_stretch){start, history->pieces.end - 1, order};
    history->length = history->reach = history->noise = 0;
}

// A signal that is far below its largest size is not followed more closely than one at a negligible share of
// that. One that has never been anything but 0 has no size, so there is a floor far below any choice of
// units.
static double allowance(const gest_signals *signals, const gest_signal *signal, double size) {
    const double depth = 1e-30;
    const double least = 1e-46;
    const gest_problem *problem = signals->solver->problem;
    return problem->absolute_tolerance +
           problem->relative_tolerance * gest_larger(depth * signal->scale, size) + least;
}

// A controller like that of the solver's steps, by how well the last piece foretold this one. It aims at a
// part of the allowance, which leaves room for the solution to grow rougher.
static double reach_factor(const gest_history *history, const gest_history_piece *piece, double allowed) {
    const double margin = 8;
    const double end = piece->middle + piece->radius;
    const double foretold = piece_value(piece_at(history, history->pieces.end - 1), end);
    const double miss = fabs(foretold - piece_value(piece, end));
    const double factor = pow(allowed / (margin * miss), 1.0 / MISS_ORDER);
    return isnan(factor) ? 0 : gest_lesser(factor, reach_factors.high);
}

bool gest_history_can_blend(const gest_signal *signal) {
    const gest_history *history = signal->history;
    const bool may_pass_lag = history->lag <= reach_factors.high * history->length;
    return signal->family->is_blended && history->stretch + 1 == history->stretches.end && may_pass_lag;
}

// With it the misses at the step's end and one lag earlier cancel.
double gest_history_weight(const gest_signal *signal, double step) {
    const double lag = gest_larger(signal->history->lag, 0);
    return lag < step ? pow(1 - lag / step, MISS_ORDER) : 0;
}

// Blending leaves no more than the share MISS_ORDER*lag/step of a miss, and so allows a longer step. But the
// rounding of the extrapolation does not cancel, and a lag that varies may not stay so short.
static double blended_reach(const gest_signal *signal) {
    const gest_history *history = signal->history;
    const double most_growth = signal->family->lag_varies ? reach_factors.high : 10;
    const double ratio = history->reach / (MISS_ORDER * gest_larger(history->lag, 0));
    const double reach = history->reach * (ratio > 1 ? pow(ratio, 1.0 / (MISS_ORDER - 1)) : 1);
    return gest_lesser(reach, most_growth * history->length);
}

double gest_history_reach(const gest_signal *signal, double now) {
    const gest_history *history = signal->history;
    if (!signal->family->varies) {
        // It cannot miss, so steps grow as fast as they ever do.
        return (reach_factors.high - 1) * (now - stretch_at(history, history->stretches.end - 1)->start);
    }
    return gest_larger(reach_factors.low * history->length,
                       signal->weight > 0 ? blended_reach(signal) : history->reach);
}

bool gest_history_record(gest_signals *signals, gest_signal *signal, const gest_series *series,
                         bool is_last_resort) {
    const gest_window window = signals->probes.window;
    const bool has_no_value = isnan(series->range.low) || isnan(series->range.high);
    const bool is_accurate =
        isfinite(series->remainder) &&
        series->remainder <=
            gest_history_share * allowance(signals, signal, fabs(series->terms[0])) + series->noise;
    if (!is_accurate && !is_last_resort && !has_no_value) {
        return false;
    }
    const double radius = (window.end - window.start) / 2;
    gest_history_piece piece = {window.start, window.start + radius, radius, series->degree, {0}};
    memcpy(piece.terms, series->terms, sizeof piece.terms);
    gest_history *history = signal->history;
    if (!isfinite(series->remainder)) {
        // Between two doubles, a series may lack a bound where the signal is harmless, as exp(-1/x) is at 0.
        const bool carries_on = !has_no_value && history->pieces.end > 0;
        piece.terms[0] =
            carries_on ? piece_value(piece_at(history, history->pieces.end - 1), window.start) : NAN;
    }
    const double size = piece_size(&piece);
    signal->scale = isfinite(size) ? gest_larger(signal->scale, size) : signal->scale;
    history->noise = gest_beyond_noise * series->noise;
    if (history->pieces.end > 0) {
        history->length = 2 * radius;
        history->reach =
            2 * radius * reach_factor(history, &piece, allowance(signals, signal, size) + history->noise);
    }
    add_piece(signals->context, signal, piece);
    forget_unreachable(signals->context, signal, signals->solver->start);
    return true;
}

// How far a signal may be from the latest piece without having jumped. Near a zero of the signal, the piece
// is still only as good as its size allows, and the rounding of the time matters.
static double continuity(const gest_signals *signals, const gest_signal *signal, double now) {
    const gest_history *history = signal->history;
    const gest_history_piece *latest = piece_at(history, history->pieces.end - 1);
    return allowance(signals, signal, piece_size(latest)) + history->noise +
           fabs(piece_slope(latest, now)) * gest_slack(now);
}

bool gest_history_note(gest_signals *signals, gest_signal *signal, bool is_start, int kink_order) {
    gest_context *context = signals->context;
    gest_history *history = signal->history;
    const double now = gest_now(context);
    if (history->pieces.end == 0) {
        start_stretch(context, signal, -INFINITY, 0);
        return false;
    }
    const double before = piece_value(piece_at(history, history->pieces.end - 1), now);
    const double tolerated = signal->family->varies ? continuity(signals, signal, now) : 0;
    const bool has_jumped = !(fabs(signal->value - before) <= tolerated);
    if (has_jumped) {
        start_stretch(context, signal, now, 0);
    } else if (is_start) {
        start_stretch(context, signal, now, 1);
    } else if (signal->family->varies && kink_order <= HIGHEST_TRACKED_ORDER) {
        start_stretch(context, signal, now, kink_order);
    }
    forget_unreachable(context, signal, gest_lesser(signals->solver->start, now));
    return has_jumped;
}

static double stretch_end(const gest_history *history) {
    const size_t next = history->stretch + 1;
    return next < history->stretches.end ? stretch_at(history, next)->start : INFINITY;
}

double gest_history_next_return(const gest_history *history) {
    return history->lag > 0 ? stretch_end(history) + history->lag : INFINITY;
}

// A kink comes back through the delay and an integral, and so one order higher.
static int with_return(int kink_order, const gest_stretch *stretch) {
    return stretch->order < kink_order - 1 ? stretch->order + 1 : kink_order;
}

static bool has_returned(const gest_signal *signal, double now) {
    const gest_history *history = signal->history;
    if (signal->family->lag_varies) {
        return stretch_end(history) <= now - history->lag;
    }
    return stretch_end(history) + history->lag <= now + gest_slack(fabs(now) + history->lag);
}

void gest_require_lag(gest_context *context, const gest_signal *signal, double lag) {
    if (!(lag >= -gest_slack(gest_now(context)))) {
        gest_fail(context, signal->family->site,
                  "a delay cannot be negative, but is %.6g at time " GEST_TIME_FORMAT, lag,
                  gest_now(context));
    }
}

// A lag that the model never changes can still be lengthened from outside, on resuming or in a library.
static void require_kept_past(gest_context *context, const gest_signal *signal, double lag) {
    const gest_history *history = signal->history;
    double earliest = -INFINITY;
    if (history->pieces.end > 0) {
        earliest = gest_larger(piece_at(history, history->pieces.first)->start,
                               stretch_at(history, history->stretches.first)->start);
    }
    if (gest_now(context) - lag < earliest) {
        gest_advise(
            context,
            "the whole past is kept only for a delay that the model itself can change; make it a state "
            "that a rule assigns, or lengthen it before the start");
        gest_fail(context, signal->family->site,
                  "a delay is lengthened from %.6g to %.6g at time " GEST_TIME_FORMAT
                  ", but its past is kept only from time " GEST_TIME_FORMAT,
                  history->lag, lag, gest_now(context), earliest);
    }
}

int gest_history_select(gest_context *context, gest_signal *signal, double lag, bool holds) {
    gest_history *history = signal->history;
    const double now = gest_now(context);
    gest_require_lag(context, signal, lag);
    if (!signal->family->lag_may_grow && lag > history->lag) {
        require_kept_past(context, signal, lag);
    }
    const bool may_go_back = signal->family->lag_varies || lag > history->lag;
    int kink_order = GEST_NO_KINK;
    history->lag = lag;
    if (history->pieces.end == 0) {
        return kink_order;
    }
    while (may_go_back && history->stretch > 0 && stretch_at(history, history->stretch)->start > now - lag) {
        kink_order = with_return(kink_order, stretch_at(history, history->stretch--));
    }
    while (!holds && has_returned(signal, now)) {
        kink_order = with_return(kink_order, stretch_at(history, ++history->stretch));
    }
    return kink_order;
}

gest_interval gest_history_covers(const gest_history *history) {
    if (history->pieces.end == 0) {
        return (gest_interval){-INFINITY, INFINITY};
    }
    return (gest_interval){stretch_at(history, history->stretch)->start,
                           nextafter(stretch_end(history), -INFINITY)};
}

bool gest_has_history(const gest_signals *signals, size_t signal) {
    return signals->items[signal].history->pieces.end > 0;
}

bool gest_is_before_history(const gest_signals *signals, size_t signal) {
    return signals->items[signal].history->stretch == 0;
}

// The piece of the current stretch that is nearest to a time. Successive times are close together.
static size_t find_piece(gest_history *history, double time) {
    const size_t next = history->stretch + 1;
    const size_t end =
        next < history->stretches.end ? stretch_at(history, next)->first_piece : history->pieces.end;
    size_t first = stretch_at(history, history->stretch)->first_piece;
    first = first > history->pieces.first ? first : history->pieces.first;
    size_t number = history->cursor < end ? history->cursor : end - 1;
    number = number > first ? number : first;
    while (number + 1 < end && piece_at(history, number + 1)->start <= time) {
        number++;
    }
    while (number > first && piece_at(history, number)->start > time) {
        number--;
    }
    history->cursor = number;
    return number;
}

// A step may read beyond either end of a stretch, until a guard takes that part of it back. The piece at the
// end may be far too short to extrapolate, so the one serves that lies as far inside as the time is outside.
static const gest_history_piece *piece_for(gest_history *history, double time) {
    const double start = stretch_at(history, history->stretch)->start;
    const double end = stretch_end(history);
    const double inside = time < start ? 2 * start - time : time > end ? 2 * end - time : time;
    return piece_at(history, find_piece(history, inside));
}

double gest_past(gest_signals *signals, size_t signal, double time) {
    return piece_value(piece_for(signals->items[signal].history, time), time);
}

double gest_past_slope(gest_signals *signals, size_t signal, double time) {
    return piece_slope(piece_for(signals->items[signal].history, time), time);
}

static void terms_over(const gest_history_piece *piece, gest_interval times, double *terms) {
    const double radius = (times.high - times.low) / 2;
    memcpy(terms, piece->terms, sizeof piece->terms);
    gest_polynomial_move(terms, piece->degree, (times.low + radius - piece->middle) / piece->radius,
                         radius / piece->radius);
}

bool gest_history_is_outrun(const gest_signal *signal, gest_window window) {
    const gest_history *history = signal->history;
    return history->stretch + 1 == history->stretches.end &&
           window.end - window.start > history->lag + gest_beyond_noise * gest_slack(window.end);
}

// Blending makes up for all of a miss but its change over one lag.
bool gest_history_was_misread(const gest_signals *signals, const gest_signal *signal,
                              const gest_series *series) {
    const gest_history *history = signal->history;
    const gest_window window = signals->probes.window;
    double terms[GEST_SERIES_DEGREE + 1];
    terms_over(piece_at(history, history->pieces.end - 1), (gest_interval){window.start, window.end}, terms);
    const double rounding = gest_worst_rounding * gest_polynomial_norm(terms, GEST_SERIES_DEGREE, 1);
    for (int j = 0; j <= GEST_SERIES_DEGREE; j++) {
        terms[j] -= series->terms[j];
    }
    const double miss =
        gest_interval_magnitude(gest_polynomial_range(terms, GEST_SERIES_DEGREE)) + series->remainder;
    const double share = 1 - signal->weight + MISS_ORDER * history->lag / (window.end - window.start);
    const double size = gest_polynomial_norm(series->terms, series->degree, 1);
    return gest_lesser(share, 1) * miss >
           gest_beyond_noise * (allowance(signals, signal, size) + series->noise + rounding);
}

// Encloses the history less one polynomial, over a span of time.
static gest_interval difference_from(gest_history *history, const gest_history_piece *reference,
                                     gest_interval times) {
    const size_t first = find_piece(history, times.low);
    const size_t last = find_piece(history, times.high);
    gest_interval range = {INFINITY, -INFINITY};
    for (size_t number = first; number <= last; number++) {
        const gest_interval part = {number > first ? piece_at(history, number)->start : times.low,
                                    number < last ? piece_at(history, number + 1)->start : times.high};
        double terms[GEST_SERIES_DEGREE + 1];
        double reference_terms[GEST_SERIES_DEGREE + 1];
        terms_over(piece_at(history, number), part, terms);
        terms_over(reference, part, reference_terms);
        for (int j = 0; j <= GEST_SERIES_DEGREE; j++) {
            terms[j] -= reference_terms[j];
        }
        range = gest_interval_hull(range, gest_polynomial_range(terms, GEST_SERIES_DEGREE));
    }
    return range;
}

gest_interval gest_interval_past(gest_signals *signals, size_t signal, gest_interval time) {
    const gest_history_piece zero = {.radius = 1};
    const gest_interval range = difference_from(signals->items[signal].history, &zero, time);
    return gest_interval_widen(range, gest_worst_rounding * gest_interval_magnitude(range));
}

// A short piece may hold a whole flank of a pulse, so the span counts as if all its pieces were that short.
gest_interval gest_past_pieces(gest_signals *signals, size_t signal, gest_interval time) {
    gest_history *history = signals->items[signal].history;
    const size_t first = find_piece(history, time.low);
    const size_t last = find_piece(history, time.high);
    double count = (double)(last - first);
    for (size_t number = first + 1; number < last; number++) {
        const double length = piece_at(history, number + 1)->start - piece_at(history, number)->start;
        count = gest_larger(count, (time.high - time.low) / length);
    }
    return (gest_interval){0, count};
}

gest_series gest_series_past(gest_signals *signals, size_t signal, gest_series time) {
    gest_history *history = signals->items[signal].history;
    const gest_history_piece *piece = piece_at(history, find_piece(history, time.terms[0]));
    const gest_series position = gest_series_divide(
        gest_series_subtract(time, gest_series_constant(piece->middle)), gest_series_constant(piece->radius));
    gest_series past = gest_series_compose(piece->terms, piece->degree, position);
    past.remainder += gest_interval_magnitude(difference_from(history, piece, time.range));
    return gest_series_confine(past, gest_interval_past(signals, signal, time.range));
}
