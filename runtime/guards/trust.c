#include "guards/trust.h"

#include "enclosure/polynomial.h"
#include "ode/defect.h"
#include "ode/regrowth.h"

static bool is_steering_kink(const gest_guard *guard) {
    return guard->family->kind == GEST_GUARD_KINK && guard->family->steers;
}

// Moves those that may be overlooked to the front of the suspects, and returns their number.
static size_t gather_candidates(gest_suspects suspects) {
    size_t *list = suspects.guards->probes.list;
    const bool is_any_lost = !isnan(suspects.solver->regrowth->lost_since);
    size_t count = 0;
    for (size_t i = 0; i < suspects.count; i++) {
        const size_t probe = list[i];
        const gest_guard *guard = &suspects.guards->items[probe];
        if (is_steering_kink(guard) || (is_any_lost && !guard->family->steers)) {
            list[i] = list[count];
            list[count++] = probe;
        }
    }
    return count;
}

static bool has_sunk_state(const gest_solver *solver) {
    for (size_t state = 0; state < solver->problem->size; state++) {
        if (gest_is_integrated(solver, state) && gest_sunk_size(solver, state) > 0) {
            return true;
        }
    }
    return false;
}

// A kink that moves by more than that noise reads other states too, and is located as any guard is. Other
// guards are overlooked only where even a state that may matter is let go.
void gest_overlook_sunk(gest_suspects suspects, gest_window window) {
    gest_probes *probes = &suspects.guards->probes;
    const size_t count = gather_candidates(suspects);
    if (count == 0 || window.end <= window.start || !has_sunk_state(suspects.solver)) {
        return;
    }
    gest_expand_listed(probes, count, window, GEST_DOUBT_SUNK);
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &suspects.guards->items[probes->list[i]];
        const gest_series *series = &probes->series[probes->list[i]];
        const double margin = gest_visible_bounce * series->noise;
        if (gest_interval_magnitude(series->range) <= margin &&
            (is_steering_kink(guard) || margin < gest_wary_remnant)) {
            guard->band = gest_interval_hull(guard->band, (gest_interval){-margin, margin});
        }
    }
}

bool gest_is_root_trusted(gest_suspects suspects, gest_root first) {
    gest_solver *solver = suspects.solver;
    if (!gest_is_accurate_until(solver, first.time)) {
        return false;
    }
    if (!gest_is_stiff(solver) || gest_is_silent(first.guard, first.direction)) {
        return true;
    }
    const double trust = gest_beyond_noise * gest_time_of_trust(solver, first.time);
    const gest_window window = {solver->start, first.time};
    if (window.end - window.start <= trust) {
        return true;
    }
    const size_t probe = (size_t)(first.guard - suspects.guards->items);
    const gest_series *series = gest_expand_one(&suspects.guards->probes, probe, window, GEST_DOUBT_ERROR);
    const double slope =
        gest_polynomial_slope(series->terms, series->degree, 1) * 2 / (window.end - window.start);
    return series->degree == 0 || !(series->noise > trust * fabs(slope));
}

static bool is_any_steering(gest_suspects suspects) {
    bool steers = false;
    for (size_t i = 0; i < suspects.count; i++) {
        steers |= suspects.guards->items[suspects.guards->probes.list[i]].family->steers;
    }
    return steers;
}

bool gest_is_root_shallow(gest_suspects suspects, gest_root first) {
    if (!gest_is_stiff(suspects.solver) && !is_any_steering(suspects)) {
        return false;
    }
    const gest_window window = {suspects.solver->start, first.time};
    const size_t probe = (size_t)(first.guard - suspects.guards->items);
    const gest_series *series = gest_expand_one(&suspects.guards->probes, probe, window, GEST_DOUBT_ERROR);
    return series->range.high - series->range.low <= gest_other_scale * series->noise;
}
