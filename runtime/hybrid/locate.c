// Series say where to look. Whether a guard is out of its band is always decided by evaluating it as the
// model does, so that what a rule sees at the instant agrees with why the instant was made.
#include "hybrid/locate.h"

#include "enclosure/polynomial.h"
#include "hybrid/guards.h"
#include "hybrid/rebound.h"
#include "hybrid/search.h"
#include "ode/dense.h"

#include <string.h>

typedef struct {
    gest_search search;
    gest_stop_point first;
    gest_guard *first_guard;
    int first_direction; // in which that guard leaves its band
} locator;

static bool is_out_at(gest_run *run, const gest_guard *guard, double time) {
    gest_interpolate(run, time);
    gest_sample_guards(run, time, run->state);
    return gest_is_out(guard);
}

static double time_at(gest_window window, double u) {
    const double time = window.start + (window.end - window.start) * (u + 1) / 2;
    return gest_lesser(gest_greater(time, window.start), window.end);
}

// Narrows a bracket to neighbouring doubles and returns the later, the first at which the guard is out.
// The guess is usually right to a few doubles, so the probes start there and stride outwards.
static double refine(const gest_search *search, const gest_guard *guard, gest_window bracket, double guess) {
    double stride = gest_greater(DBL_EPSILON * 0.6 * fabs(guess), search->grain);
    if (guess <= bracket.start || guess >= bracket.end) {
        guess = guess <= bracket.start ? bracket.start + stride : bracket.end - stride;
    }
    for (;;) {
        const bool straddles_zero = bracket.start < 0 && bracket.end > 0;
        const double middle = straddles_zero ? 0 : bracket.start + (bracket.end - bracket.start) / 2;
        if (middle <= bracket.start || middle >= bracket.end ||
            (!straddles_zero && bracket.end - bracket.start <= search->grain)) {
            return bracket.end;
        }
        const double time = guess > bracket.start && guess < bracket.end ? guess : middle;
        const bool is_out = is_out_at(search->run, guard, time);
        *(is_out ? &bracket.end : &bracket.start) = time;
        guess = is_out ? time - stride : time + stride;
        stride *= 4;
    }
}

static void note_root(locator *self, gest_guard *guard, double time, double uncertainty, int direction) {
    guard->root = time;
    guard->is_clear = false;
    if (time < self->first.time) {
        self->first.time = time;
        self->first.uncertainty = uncertainty + DBL_EPSILON * fabs(time) + self->search.grain;
        self->first_guard = guard;
        self->first_direction = direction;
        self->search.horizon = gest_lesser(self->search.horizon, time + gest_slack(time));
    }
}

// How far inside the band a value is; negative outside.
static double clearance(const gest_guard *guard, double value) {
    return gest_lesser(value - guard->band.low, guard->band.high - value);
}

// A trigger that only leaves its level, or passes it the other way, fires nothing and needs no exact time.
static bool is_silent(const gest_guard *guard, int direction) {
    return gest_is_trigger(guard) && (guard->branch == 0 || !gest_fires_on(guard, direction));
}

static void examine_monotonic(locator *self, gest_guard *guard, const gest_series *series) {
    gest_run *run = self->search.run;
    const gest_window window = run->window;
    const double margin = clearance(guard, gest_polynomial_value(series->terms, series->degree, 1));
    const double doubt = series->noise + series->remainder;
    if (margin > doubt) {
        guard->is_clear = true;
        return;
    }
    const int direction = series->terms[1] > 0 ? 1 : -1;
    const double u = gest_polynomial_solve(series->terms, series->degree,
                                           direction > 0 ? guard->band.high : guard->band.low);
    const double radius = (window.end - window.start) / 2;
    const double uncertainty = doubt * radius / fabs(gest_polynomial_slope(series->terms, series->degree, u));
    const double guess = time_at(window, u);
    if (guess - 4 * uncertainty > self->search.horizon + gest_slack(guess)) {
        return;
    }
    const bool is_surely_out = margin < -4 * doubt;
    if (is_surely_out || is_out_at(run, guard, window.end)) {
        const double root =
            is_silent(guard, direction) ? window.end : refine(&self->search, guard, window, guess);
        note_root(self, guard, root, uncertainty, direction);
    }
}

static bool may_graze(const gest_guard *guard) {
    return gest_is_trigger(guard) && guard->is_clear && !is_silent(guard, -(int)guard->branch);
}

// Where a trigger may touch its level, any point of the window must do as a sample.
static bool is_flat(const gest_guard *guard, const gest_series *series) {
    const bool may_touch = may_graze(guard) && series->range.low <= 0 && series->range.high >= 0;
    return series->range.high - series->range.low <= (may_touch ? 1 : 4) * series->noise;
}

// sin(x)^2 falls to 0 at pi, though no double is pi.
static bool grazes(const gest_guard *guard, const gest_series *series) {
    return may_graze(guard) && fabs(guard->value) <= 2 * series->noise;
}

// Here the guard is constant but for rounding. Touching the band's edge counts if the guard came from
// clearly inside; otherwise a value that rests on the edge would flicker.
static void examine_flat(locator *self, gest_guard *guard, const gest_series *series) {
    gest_run *run = self->search.run;
    const gest_window window = run->window;
    const double candidates[] = {time_at(window, gest_polynomial_vertex(series->terms, series->degree)),
                                 window.end};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        if (candidates[i] == window.start) {
            continue;
        }
        if (!is_out_at(run, guard, candidates[i])) {
            if (grazes(guard, series)) {
                note_root(self, guard, candidates[i], window.end - window.start, -(int)guard->branch);
                return;
            }
            continue;
        }
        if (guard->is_clear || !(clearance(guard, guard->value) >= -2 * series->noise)) {
            const int direction = guard->value > guard->band.high ? 1 : -1;
            const double root =
                refine(&self->search, guard, (gest_window){window.start, candidates[i]}, window.start);
            note_root(self, guard, root, gest_lesser(window.end - window.start, 1e-8 * fabs(root)),
                      direction);
            return;
        }
    }
}

static bool settle(gest_search *search, size_t probe, const gest_series *series) {
    locator *self = (locator *)search;
    gest_guard *guard = &search->run->guards[probe];
    const gest_interval range = gest_interval_widen(series->range, series->noise);
    if (isfinite(guard->root)) {
        return true;
    }
    if (range.low >= guard->band.low && range.high <= guard->band.high) {
        guard->is_clear = true;
        return true;
    }
    const bool is_sharp = series->remainder <= series->noise;
    if (is_sharp && gest_polynomial_least_slope(series->terms, series->degree) > 4 * series->noise) {
        examine_monotonic(self, guard, series);
        return true;
    }
    if (is_flat(guard, series) || search->is_last_resort) {
        examine_flat(self, guard, series);
        return true;
    }
    return false;
}

static size_t list_suspects(gest_run *run) {
    const bool *end = run->wanted + run->guard_count;
    size_t count = 0;
    for (bool *wanted = run->wanted; (wanted = memchr(wanted, true, (size_t)(end - wanted))) != NULL;) {
        const size_t probe = (size_t)(wanted - run->wanted);
        *wanted = false;
        run->guards[probe].root = INFINITY;
        run->probe_list[count++] = probe;
    }
    return count;
}

static locator start_locating(gest_run *run) {
    return (locator){
        .search = {.run = run, .expand = run->model->guard_survey.expand, .settle = settle},
        .first = {.time = INFINITY},
    };
}

double gest_locate_mark(gest_run *run, gest_window window) {
    locator self = start_locating(run);
    const size_t count = list_suspects(run);
    size_t *list = run->probe_list;
    size_t mark_count = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t probe = list[i];
        if (run->guards[probe].family->is_mark) {
            list[i] = list[mark_count];
            list[mark_count++] = probe;
        }
    }
    if (mark_count > 0) {
        gest_search_window(&self.search, mark_count, window);
    }
    for (size_t i = 0; i < count; i++) {
        run->wanted[list[i]] = true;
    }
    return self.first.time;
}

gest_stop_point gest_locate(gest_run *run, gest_window window) {
    locator self = start_locating(run);
    const size_t count = list_suspects(run);
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &run->guards[run->probe_list[i]];
        if (gest_has_just_fired(run, guard) && gest_will_lose_rebound(run, guard)) {
            return (gest_stop_point){.time = window.start, .lost_rebound = guard};
        }
    }
    gest_search_window(&self.search, count, window);
    if (self.first_guard == NULL) {
        return self.first;
    }
    if (gest_has_lost_rebound(run, self.first_guard, self.first_direction)) {
        return (gest_stop_point){.time = window.start, .lost_rebound = self.first_guard};
    }
    // Roots that differ only by rounding are one instant, late enough for them all.
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &run->guards[run->probe_list[i]];
        if (guard->root <= self.search.horizon) {
            self.first.time = gest_greater(guard->root, self.first.time);
            guard->has_touched = gest_is_trigger(guard);
        }
    }
    return self.first;
}
