#include "gest/internal/guards/zeno.h"

// Rounding can feed a lossy ball just enough to keep it going, so blurred gaps are counted too.
enum { MOST_BLURRED = 2000, EMPTY_GAP_WEIGHT = 20 };

// Gaps this short would never fill the span, so they count as shrunk though none was wider.
static const double least_share_of_span = 1e-10;
// Ratios of gaps that differ by less than this factor belong to one geometric series, with rules taking
// turns.
static const double steady_spread = 8;
// A series that is blurred for MOST_BLURRED gaps before it is lost has a ratio far above this.
static const double gradual_ratio = 0.9;

// At a steady rate each doubling of the count takes twice as long as the last, and well under that is a
// quickening. A run is given up after several in a row and half a million events, if hours of work remain.
static const double quick_doubling = 1.3;
static const double most_events_to_go = 1e9;
enum { QUICKENINGS = 5, RUNAWAY_COUNT = 1 << 19 };

static bool has_shrunk(const gest_gaps *gaps, const gest_span *span) {
    return gest_other_scale * gaps->gap < gaps->widest_gap ||
           gaps->gap < least_share_of_span * gest_known_length(span);
}

// Whether the gaps shrink steadily, and so fast that this is the last chance to act. A bounce's time grows
// less certain as it gets slower, so the ratio counts twice.
static bool will_be_lost(const gest_gaps *gaps, double earlier_shrinkage, double uncertainty) {
    const double larger = gest_larger(gaps->shrinkage, earlier_shrinkage);
    const double smaller = gest_lesser(gaps->shrinkage, earlier_shrinkage);
    return gaps->count >= 3 && larger < 1 && larger < steady_spread * smaller &&
           gaps->gap * larger * larger < gest_lost_gap * uncertainty;
}

static bool runs_away(gest_gaps *gaps, const gest_span *span) {
    if ((gaps->count & (gaps->count - 1)) != 0) {
        return false;
    }
    const double doubling = gaps->last - gaps->doubled_at;
    gaps->quickenings = doubling < quick_doubling * gaps->doubling ? gaps->quickenings + 1 : 0;
    gaps->doubling = doubling;
    gaps->doubled_at = gaps->last;
    const double mean_gap = 2 * doubling / (double)gaps->count;
    return gaps->count >= RUNAWAY_COUNT && gaps->quickenings >= QUICKENINGS &&
           span->end - gaps->last > most_events_to_go * mean_gap;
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
        gaps->blurred += is_empty ? EMPTY_GAP_WEIGHT : 1;
    }
    if (will_be_lost(gaps, earlier_shrinkage, uncertainty) && has_shrunk(gaps, span)) {
        return GEST_ACCUMULATING;
    }
    if (gaps->blurred >= MOST_BLURRED) {
        const bool came_gradually =
            gaps->count > MOST_BLURRED && gaps->ratio > gradual_ratio && gaps->ratio < 1;
        return came_gradually ? GEST_ACCUMULATING : GEST_CHATTERING;
    }
    return runs_away(gaps, span) ? GEST_RUNNING_AWAY : GEST_FINITE;
}

bool gest_outlasts_rules(const gest_gaps *gaps) {
    return gaps->blurred > MOST_BLURRED + MOST_BLURRED / 2;
}

double gest_gaps_to_come(const gest_gaps *gaps) {
    return gaps->ratio < 1 ? gaps->ratio / (1 - gaps->ratio) : 0;
}
