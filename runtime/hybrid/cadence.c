#include "hybrid/cadence.h"

// Gaps are measured in units of the uncertainty of an event's time.
static const double lost_gap = 128;    // the next events would be lost in rounding
static const double blurred_gap = 1e6; // the ratio of two gaps is no longer reliable
static const double empty_gap = 16;

enum { EMPTY_GAP_WEIGHT = 20, QUICKENINGS = 5, RUNAWAY_COUNT = 1 << 19 };

static bool has_shrunk(const gest_run *run, const gest_cadence *cadence) {
    const double span = isfinite(run->end) ? run->end - run->start : 0;
    return cadence->gap < 1e-3 * cadence->widest_gap || cadence->gap < 1e-10 * span;
}

// Whether the gaps shrink steadily, and so fast that this is the last chance to act. A bounce's time grows
// less certain as it gets slower, so the ratio counts twice.
static bool will_be_lost(const gest_run *run, const gest_cadence *cadence, double earlier_shrinkage) {
    const double larger = gest_greater(cadence->shrinkage, earlier_shrinkage);
    const double smaller = gest_lesser(cadence->shrinkage, earlier_shrinkage);
    return cadence->count >= 3 && larger < 1 && larger < 8 * smaller && has_shrunk(run, cadence) &&
           cadence->gap * larger * larger < lost_gap * run->instant.uncertainty;
}

static bool runs_away(const gest_run *run, gest_cadence *cadence) {
    if ((cadence->count & (cadence->count - 1)) != 0) {
        return false;
    }
    // At a steady rate each doubling of the count takes twice as long as the last.
    const double doubling = run->time - cadence->doubled_at;
    cadence->quickenings = doubling < 1.3 * cadence->doubling ? cadence->quickenings + 1 : 0;
    cadence->doubling = doubling;
    cadence->doubled_at = run->time;
    const double mean_gap = 2 * doubling / (double)cadence->count;
    return cadence->count >= RUNAWAY_COUNT && cadence->quickenings >= QUICKENINGS &&
           run->end - run->time > 1e9 * mean_gap;
}

gest_verdict gest_cadence_note(const gest_run *run, gest_cadence *cadence) {
    const double uncertainty = run->instant.uncertainty;
    const double gap = run->time - (cadence->count > 0 ? cadence->last : run->start);
    const double earlier_shrinkage = cadence->shrinkage;
    cadence->shrinkage = cadence->gap > 0 ? gap / cadence->gap : 1;
    cadence->gap = gap;
    cadence->widest_gap = gest_greater(gap, cadence->widest_gap);
    cadence->last = run->time;
    cadence->count++;

    const bool is_empty = gap <= empty_gap * uncertainty;
    if (gap > blurred_gap * uncertainty) {
        cadence->ratio = cadence->shrinkage;
        cadence->blurred = 0;
    } else if (is_empty || has_shrunk(run, cadence)) {
        cadence->blurred += is_empty ? EMPTY_GAP_WEIGHT : 1;
    }
    if (will_be_lost(run, cadence, earlier_shrinkage)) {
        return GEST_ACCUMULATING;
    }
    if (cadence->blurred >= GEST_MOST_BLURRED) {
        const bool came_gradually =
            cadence->count > GEST_MOST_BLURRED && cadence->ratio > 0.9 && cadence->ratio < 1;
        return came_gradually ? GEST_ACCUMULATING : GEST_CHATTERING;
    }
    return runs_away(run, cadence) ? GEST_RUNNING_AWAY : GEST_FINITE;
}

double gest_cadence_remainder(const gest_cadence *cadence) {
    return cadence->ratio < 1 ? cadence->ratio / (1 - cadence->ratio) : 0;
}
