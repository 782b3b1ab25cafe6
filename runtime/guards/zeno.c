#include "gest/internal/guards/zeno.h"

static bool has_shrunk(const gest_gaps *gaps, const gest_span *span) {
    return gest_other_scale * gaps->gap < gaps->widest_gap ||
           gaps->gap < gest_least_share_of_span * gest_known_length(span);
}

// Whether the gaps shrink steadily, and so fast that this is the last chance to act. A bounce's time grows
// less certain as it gets slower, so the ratio counts twice.
static bool will_be_lost(const gest_gaps *gaps, double earlier_shrinkage, double uncertainty) {
    const double larger = gest_larger(gaps->shrinkage, earlier_shrinkage);
    const double smaller = gest_lesser(gaps->shrinkage, earlier_shrinkage);
    const bool has_two_ratios = gaps->count >= 3;
    return has_two_ratios && larger < 1 && larger < gest_steady_spread * smaller &&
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

void gest_note_gap(gest_gaps *gaps, double time) {
    gaps->gap = time - gaps->last;
    if (gaps->count++ > 0) {
        gaps->widest_gap = gest_larger(gaps->widest_gap, gaps->gap);
    }
    gaps->last = time;
}

gest_verdict gest_judge_gap(gest_gaps *gaps, const gest_context *context, double uncertainty) {
    const gest_span *span = context->span;
    const double gap = gest_now(context) - (gaps->count > 0 ? gaps->last : span->start);
    const double earlier_shrinkage = gaps->shrinkage;
    gaps->shrinkage = gaps->gap > 0 ? gap / gaps->gap : 1;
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
    if (will_be_lost(gaps, earlier_shrinkage, uncertainty) && has_shrunk(gaps, span)) {
        return GEST_ACCUMULATING;
    }
    if (gaps->blurred >= GEST_MOST_BLURRED) {
        const bool came_gradually =
            gaps->count > GEST_MOST_BLURRED && gaps->ratio > gest_gradual_ratio && gaps->ratio < 1;
        return came_gradually ? GEST_ACCUMULATING : GEST_CHATTERING;
    }
    return runs_away(gaps, span) ? GEST_RUNNING_AWAY : GEST_FINITE;
}

bool gest_outlasts_rules(const gest_gaps *gaps) {
    return gaps->blurred > GEST_MOST_BLURRED + GEST_MOST_BLURRED / 2;
}

double gest_gaps_to_come(const gest_gaps *gaps) {
    return gaps->ratio < 1 ? gaps->ratio / (1 - gaps->ratio) : 0;
}
