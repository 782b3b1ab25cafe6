// Series say where to look. Whether a guard is out of its band is always decided by evaluating it as the
// model does, so that what a rule sees at the instant agrees with why the instant was made.
#include "guards/locate.h"

#include "enclosure/polynomial.h"
#include "gest/internal/ode/scalar.h"
#include "guards/phases.h"
#include "ode/defect.h"

#include <string.h>

typedef struct {
    gest_search search;
    gest_suspects suspects;
    gest_root first;
    double sampled_at; // the time whose values the guards hold, or NaN
    bool knows_end_values;
} locator;

// A sample costs as much as the model is large, and many guards may ask for the same one.
static void sample_at(locator *self, double time) {
    if (time != self->sampled_at) {
        gest_interpolate(self->suspects.solver, time, self->suspects.state);
        gest_sample_guards(self->suspects.guards, time, self->suspects.state);
        self->sampled_at = time;
    }
}

static bool is_out_at(locator *self, const gest_guard *guard, double time) {
    sample_at(self, time);
    return gest_is_out(guard);
}

static double time_at(gest_window window, double u) {
    const double time = window.start + (window.end - window.start) * (u + 1) / 2;
    return gest_lesser(gest_larger(time, window.start), window.end);
}

// A sample gives the values of all guards, so those that leave between the same two doubles need no search of
// their own. Otherwise n copies of a component would cost n times n.
static void note_ties(locator *self, const gest_guard *guard, gest_bracket bracket) {
    const gest_guards *guards = self->suspects.guards;
    const size_t *list = guards->probes.list;
    is_out_at(self, guard, bracket.before);
    for (size_t i = 0; i < self->suspects.count; i++) {
        guards->items[list[i]].leaves_at = gest_is_out(&guards->items[list[i]]) ? NAN : bracket.after;
    }
    is_out_at(self, guard, bracket.after);
    for (size_t i = 0; i < self->suspects.count; i++) {
        gest_guard *other = &guards->items[list[i]];
        other->leaves_at = gest_is_out(other) ? other->leaves_at : NAN;
    }
}

// Narrows a window to neighbouring doubles and returns the later, the first at which the guard is out.
static double refine(locator *self, const gest_guard *guard, gest_window window, double guess) {
    if (guard->leaves_at > window.start && guard->leaves_at <= window.end) {
        return guard->leaves_at;
    }
    gest_bracket bracket = {window.start, window.end, .grain = self->search.grain};
    gest_start_narrowing(&bracket, guess);
    while (!gest_is_narrow(&bracket)) {
        const double time = gest_inside(&bracket, bracket.guess);
        gest_narrow(&bracket, time, is_out_at(self, guard, time), true);
    }
    if (self->suspects.count > 2) {
        note_ties(self, guard, bracket);
    }
    return bracket.after;
}

static void note_root(locator *self, gest_guard *guard, double time, double uncertainty, int direction) {
    guard->root = time;
    gest_stimulate(guard, GEST_LEAVES_BAND);
    if (time < self->first.time) {
        self->search.horizon = gest_lesser(self->search.horizon, time + gest_slack(time));
        self->first = (gest_root){time, uncertainty + DBL_EPSILON * fabs(time) + self->search.grain,
                                  self->search.horizon, guard, direction};
    }
}

// How far inside the band a value is; negative outside.
static double clearance(const gest_guard *guard, double value) {
    return gest_lesser(value - guard->band.low, guard->band.high - value);
}

static gest_guard *suspect_at(const locator *self, size_t index) {
    return &self->suspects.guards->items[self->suspects.guards->probes.list[index]];
}

// How far a value is beyond the edge of the band that lies in a direction.
static double depth_of(const gest_guard *guard, double value, int direction) {
    return direction > 0 ? value - guard->band.high : guard->band.low - value;
}

static double depth_at(locator *self, const gest_guard *guard, double time, int direction) {
    return is_out_at(self, guard, time) ? depth_of(guard, guard->value, direction) : 0;
}

static bool comes_back(locator *self, const gest_guard *guard, int direction) {
    if (!self->knows_end_values) {
        sample_at(self, self->suspects.solver->end);
        for (size_t i = 0; i < self->suspects.count; i++) {
            suspect_at(self, i)->end_value = suspect_at(self, i)->value;
        }
        self->knows_end_values = true;
    }
    return depth_of(guard, guard->end_value, direction) <= 0;
}

// A value that leaves its level at a tangent is outweighed at first by the dense output's error, which may
// send it the wrong way. The equations do not bear out its beginning, and it is over by the step's end,
// unless the guard's events crowd and so keep the steps too short for that. Returns about how deep it is, or
// 0 if it is real.
static double stray_depth(locator *self, const gest_guard *guard, double root, int direction) {
    gest_solver *solver = self->suspects.solver;
    const bool is_bounce = guard->direction == -direction && guard->gaps.last == solver->start;
    if (solver->size == 0 || is_bounce ||
        !(gest_is_crowded(&guard->gaps) || comes_back(self, guard, direction))) {
        return 0;
    }
    double length = solver->end - root;
    double depth = 0;
    while (!(depth > 0) && length > DBL_EPSILON * fabs(root) + self->search.grain) {
        length /= 2;
        depth = depth_at(self, guard, root + length, direction);
    }
    const double early = root + length / 4;
    if (!(depth > 0 && depth_at(self, guard, early, direction) > 0)) {
        return 0;
    }
    gest_interpolate_corrected(solver, early, length / 2, self->suspects.state);
    gest_sample_guards(self->suspects.guards, early, self->suspects.state);
    self->sampled_at = NAN;
    return depth_of(guard, guard->value, direction) <= 0
               ? gest_larger(depth, depth_at(self, guard, root + length / 2, direction))
               : 0;
}

// Makes room in the band for an excursion that is only error, so that the search still finds any deeper one.
// One within rounding, from clearly inside, is a touch and counts.
static bool excuses(locator *self, gest_guard *guard, double root, int direction, double noise) {
    if (guard->family->kind == GEST_GUARD_EDGE && guard->branch > 0) {
        return false; // beyond it there would be no value
    }
    const double depth = stray_depth(self, guard, root, direction);
    const bool is_stray = depth > (guard->phase == GEST_CLEAR ? noise : 0);
    if (is_stray) {
        guard->kept_band = guard->is_excused ? guard->kept_band : guard->band;
        guard->excused_depth = INFINITY;
        guard->is_excused = true;
        self->suspects.guards->has_excuses = true;
        *(direction > 0 ? &guard->band.high : &guard->band.low) += direction * gest_beyond_noise * depth;
    }
    return is_stray;
}

// This and examine_flat return false if the window must be looked at again.
static bool examine_monotonic(locator *self, gest_guard *guard, const gest_series *series) {
    const gest_window window = self->search.probes->window;
    const double margin = clearance(guard, gest_polynomial_value(series->terms, series->degree, 1));
    const double doubt = series->noise + series->remainder;
    if (margin > doubt) {
        gest_stimulate(guard, GEST_KEEPS_CLEAR);
        return true;
    }
    const int direction = series->terms[1] > 0 ? 1 : -1;
    const double u = gest_polynomial_solve(series->terms, series->degree,
                                           direction > 0 ? guard->band.high : guard->band.low);
    const double radius = (window.end - window.start) / 2;
    const double uncertainty = doubt * radius / fabs(gest_polynomial_slope(series->terms, series->degree, u));
    const double guess = time_at(window, u);
    if (guess - gest_beyond_noise * uncertainty > self->search.horizon + gest_slack(guess)) {
        return true;
    }
    const bool is_surely_out = margin < -gest_beyond_noise * doubt;
    if (is_surely_out || is_out_at(self, guard, window.end)) {
        if (excuses(self, guard, guess, direction, series->noise)) {
            return false;
        }
        const double root =
            gest_is_silent(guard, direction) ? window.end : refine(self, guard, window, guess);
        note_root(self, guard, root, uncertainty, direction);
    }
    return true;
}

static bool may_graze(const gest_guard *guard) {
    return gest_is_trigger(guard) && guard->phase == GEST_CLEAR &&
           !gest_is_silent(guard, -(int)guard->branch);
}

// Where a trigger may touch its level, any point of the window must do as a sample.
static bool is_flat(const gest_guard *guard, const gest_series *series) {
    const bool may_touch = may_graze(guard) && series->range.low <= 0 && series->range.high >= 0;
    return series->range.high - series->range.low <= (may_touch ? 1 : gest_beyond_noise) * series->noise;
}

// sin(x)^2 falls to 0 at pi, though no double is pi.
static bool grazes(const gest_guard *guard, const gest_series *series) {
    return may_graze(guard) && fabs(guard->value) <= gest_within_noise * series->noise;
}

// Here the guard is constant but for rounding. Touching the band's edge counts if the guard came from
// clearly inside; otherwise a value that rests on the edge would flicker.
static bool examine_flat(locator *self, gest_guard *guard, const gest_series *series) {
    const gest_window window = self->search.probes->window;
    const double candidates[] = {time_at(window, gest_polynomial_vertex(series->terms, series->degree)),
                                 window.end};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        if (candidates[i] == window.start) {
            continue;
        }
        if (!is_out_at(self, guard, candidates[i])) {
            if (grazes(guard, series)) {
                note_root(self, guard, candidates[i], window.end - window.start, -(int)guard->branch);
                return true;
            }
            continue;
        }
        if (guard->phase == GEST_CLEAR ||
            !(clearance(guard, guard->value) >= -gest_within_noise * series->noise)) {
            const int direction = guard->value > guard->band.high ? 1 : -1;
            if (excuses(self, guard, window.start, direction, series->noise)) {
                return false;
            }
            const double root = refine(self, guard, (gest_window){window.start, candidates[i]}, window.start);
            note_root(self, guard, root,
                      gest_lesser(window.end - window.start, gest_vertex_rounding * fabs(root)), direction);
            return true;
        }
    }
    return true;
}

static bool settle(gest_search *search, size_t probe, const gest_series *series) {
    locator *self = (locator *)search;
    gest_guard *guard = &self->suspects.guards->items[probe];
    const gest_interval range = gest_interval_widen(series->range, series->noise);
    if (isfinite(guard->root)) {
        return true;
    }
    if (range.low >= guard->band.low && range.high <= guard->band.high) {
        gest_stimulate(guard, GEST_KEEPS_CLEAR);
        return true;
    }
    const bool is_sharp = series->remainder <= series->noise;
    if (is_sharp &&
        gest_polynomial_least_slope(series->terms, series->degree) > gest_beyond_noise * series->noise) {
        return examine_monotonic(self, guard, series);
    }
    return (is_flat(guard, series) || search->is_last_resort) && examine_flat(self, guard, series);
}

static void give_up(gest_search *search, size_t probe) {
    const gest_guards *guards = ((locator *)search)->suspects.guards;
    const gest_site_id site = guards->items[probe].family->site;
    gest_fail(guards->context, site, "cannot decide whether '%s' changes near time " GEST_TIME_FORMAT,
              gest_subject(guards->context, site), gest_now(guards->context));
}

// The room outlasts the search, for the sake of any instant that falls within the excursion. It must not
// outlast the excursion, for a real crossing may go no deeper, as that of a diode's voltage does.
void gest_end_excuses(gest_guards *guards, double time, const double *state) {
    gest_sample_guards(guards, time, state);
    guards->has_excuses = false;
    for (gest_guard *guard = guards->items; guard < guards->items + guards->count; guard++) {
        if (!guard->is_excused) {
            continue;
        }
        const double depth =
            gest_larger(guard->kept_band.low - guard->value, guard->value - guard->kept_band.high);
        guard->is_excused = depth > 0 && depth < guard->excused_depth;
        guard->excused_depth = depth;
        guard->band = guard->is_excused ? guard->band : guard->kept_band;
        guards->has_excuses |= guard->is_excused;
    }
}

gest_suspects gest_list_suspects(gest_guards *guards, gest_solver *solver, double *state) {
    gest_probes *probes = &guards->probes;
    const bool *end = probes->wanted + guards->count;
    size_t count = 0;
    for (bool *wanted = probes->wanted; (wanted = memchr(wanted, true, (size_t)(end - wanted))) != NULL;) {
        const size_t probe = (size_t)(wanted - probes->wanted);
        *wanted = false;
        guards->items[probe].root = INFINITY;
        guards->items[probe].leaves_at = NAN;
        probes->list[count++] = probe;
    }
    return (gest_suspects){guards, solver, state, count};
}

gest_root gest_locate(gest_suspects suspects, gest_window window) {
    locator self = {{&suspects.guards->probes, settle, .give_up = give_up},
                    suspects,
                    .first.time = INFINITY,
                    .sampled_at = NAN};
    gest_search_window(&self.search, suspects.count, window);
    return self.first;
}

double gest_join_roots(gest_suspects suspects, gest_root first) {
    for (size_t i = 0; i < suspects.count; i++) {
        gest_guard *guard = &suspects.guards->items[suspects.guards->probes.list[i]];
        if (guard->root <= first.horizon) {
            first.time = gest_larger(guard->root, first.time);
        }
        if (guard->root <= first.horizon && gest_is_trigger(guard)) {
            gest_stimulate(guard, GEST_IS_LOCATED);
        }
    }
    return first.time;
}
