#include "gest/internal/guards/zeno.h"

#include "gest/internal/guards/guards.h"

static bool has_shrunk(const gest_gaps *gaps, const gest_span *span) {
    return gest_other_scale * gaps->gap < gaps->widest_gap ||
           gaps->gap < gest_least_share_of_span * gest_known_length(span);
}

static bool are_alike(double ratio, double other) {
    return gest_larger(ratio, other) < gest_steady_spread * gest_lesser(ratio, other);
}

// Among irregular gaps, or in a burst that has set in at once, a few in a row may shrink by chance. So a
// series must be long, or hold all the gaps that there have been.
static bool is_true_series(const gest_gaps *gaps) {
    return gaps->series_length >= GEST_LONG_SERIES || gaps->series_length + 2 >= gaps->count;
}

// Whether the gaps shrink steadily, and so fast that this is the last chance to act. A bounce's time grows
// less certain as it gets slower, so the ratio counts twice.
static bool will_be_lost(const gest_gaps *gaps, double earlier_shrinkage, double uncertainty) {
    const double larger = gest_larger(gaps->shrinkage, earlier_shrinkage);
    const bool has_two_ratios = gaps->count >= 3 && gaps->gap > gest_empty_gap * uncertainty;
    return has_two_ratios && larger < 1 && are_alike(gaps->shrinkage, earlier_shrinkage) &&
           gaps->gap * larger * larger < gest_lost_gap * uncertainty;
}

static bool runs_away(gest_gaps *gaps, const gest_span *span) {
    if ((gaps->count & (gaps->count - 1)) != 0) {
        return false;
    }
    const double doubling = gaps->last - gaps->doubled_at;
    gaps->quickenings = doubling < gest_quick_doubling * gaps->doubling ? gaps->quickenings + 1 : 0;
    gaps->doubling = doubling;
    gaps->doubled_at = gaps->last;
    const double mean_gap = 2 * doubling / (double)gaps->count;
    return gaps->count >= GEST_RUNAWAY_COUNT && gaps->quickenings >= GEST_QUICKENINGS &&
           span->end - gaps->last > gest_most_events_to_go * mean_gap;
}

static bool exceeds_allowance(const gest_gaps *gaps, double factor) {
    return gaps->blurred >= factor * (GEST_MOST_BLURRED + GEST_EMPTY_GAP_WEIGHT * (double)gaps->company);
}

// A burst of collisions ends, but it lasts the longer the more bodies it passes through.
static bool is_endless(gest_gaps *gaps, const gest_guards *guards) {
    if (exceeds_allowance(gaps, 1)) {
        size_t company = 0;
        for (const gest_guard *guard = guards->items; guard < guards->items + guards->count; guard++) {
            company += gest_takes_part(&guard->gaps, gaps);
        }
        gaps->company = company > gaps->company ? company : gaps->company;
    }
    return exceeds_allowance(gaps, 1);
}

void gest_note_gap(gest_gaps *gaps, double time) {
    gaps->gap = time - gaps->last;
    if (gaps->count++ > 0) {
        gaps->widest_gap = gest_larger(gaps->widest_gap, gaps->gap);
    }
    gaps->last = time;
}

gest_verdict gest_judge_gap(gest_gaps *gaps, const gest_guards *guards, double uncertainty) {
    const gest_context *context = guards->context;
    const gest_span *span = context->span;
    const double gap = gest_now(context) - (gaps->count > 0 ? gaps->last : span->start);
    const double earlier_shrinkage = gaps->shrinkage;
    if (gaps->blurred == 0) {
        gaps->burst_start = gest_now(context) - gap;
        gaps->company = 0;
        gaps->role = GEST_UNTRIED;
    }
    gaps->shrinkage = gaps->gap > 0 ? gap / gaps->gap : 1;
    const bool goes_on = are_alike(gaps->shrinkage, earlier_shrinkage);
    gaps->series_length = gaps->shrinkage >= 1 ? 0 : goes_on ? gaps->series_length + 1 : 1;
    gaps->gap = gap;
    gaps->widest_gap = gest_larger(gap, gaps->widest_gap);
    gaps->last = gest_now(context);
    gaps->count++;

    const bool is_empty = gap <= gest_empty_gap * uncertainty;
    if (gap > gest_blurred_gap * uncertainty) {
        gaps->ratio = gaps->shrinkage;
        gaps->blurred = 0;
    } else if (is_empty || has_shrunk(gaps, span)) {
        gaps->blurred += is_empty ? GEST_EMPTY_GAP_WEIGHT : 1;
    }
    if (will_be_lost(gaps, earlier_shrinkage, uncertainty) && is_true_series(gaps) &&
        has_shrunk(gaps, span)) {
        return GEST_ACCUMULATING;
    }
    if (is_endless(gaps, guards)) {
        const bool came_gradually =
            gaps->count > GEST_MOST_BLURRED && gaps->ratio > gest_gradual_ratio && gaps->ratio < 1;
        return came_gradually ? GEST_ACCUMULATING : GEST_CHATTERING;
    }
    return runs_away(gaps, span) ? GEST_RUNNING_AWAY : GEST_FINITE;
}

bool gest_is_crowded(const gest_gaps *gaps) {
    return gaps->blurred > 2 * GEST_EMPTY_GAP_WEIGHT;
}

bool gest_may_chatter(const gest_gaps *gaps) {
    return gaps->blurred > GEST_MOST_BLURRED / 4;
}

bool gest_outlasts_rules(const gest_gaps *gaps) {
    return exceeds_allowance(gaps, 1.5);
}

double gest_gaps_to_come(const gest_gaps *gaps) {
    return gaps->ratio < 1 ? gaps->ratio / (1 - gaps->ratio) : 0;
}
