#include "guards/edges.h"

#include "guards/branches.h"
#include "ode/supervisor.h"

// A value that is back on its edge within so few steps moves by the solver's error alone.
enum { FLICKER_STEPS = 8, WIDENING = 16 };
// A value is back in its last chord once it is this far inside, so that it does not flicker at the end.
static const double share_of_return = 0.25;
// A band reaches this many times as far as what it allows for, so that a value at that limit stays inside.
static const double leeway = 2;

static gest_solver *solver_of(const gest_guards *guards) {
    return guards->signals->solver;
}

static void give_up_chord(const gest_guards *guards, gest_edge_chord *chord) {
    *chord = (gest_edge_chord){.last_width = chord->width, .left_at = solver_of(guards)->effort.steps};
}

void gest_review_chord(const gest_guards *guards, gest_guard *guard, bool has_flowed) {
    const bool is_near_edge = guard->branch == 0 || (guard->branch > 0 && guard->value > 0);
    if (guard->chord.width > 0) {
        give_up_chord(guards, &guard->chord);
    } else {
        guard->chord.is_offered = has_flowed && is_near_edge && guard->family->steers &&
                                  solver_of(guards)->problem->stiff.method != NULL;
    }
}

void gest_await_return(gest_guard *guard) {
    const double level = share_of_return * guard->chord.last_width;
    guard->band.low =
        guard->value > level && level > 0 ? gest_larger(guard->band.low, level) : guard->band.low;
}

// A value has not left an edge until the solver can tell that it has. Beyond the edge a chord would hold back
// a value that is really driven out, so there it reaches only as far as an error can.
void gest_allow_for_floors(gest_guard *guard, double noise) {
    gest_edge_chord *chord = &guard->chord;
    const double margin = gest_beyond_noise * noise;
    chord->is_offered &= guard->value >= -gest_most_excess * leeway * margin;
    if (chord->is_offered) {
        chord->width = leeway * margin;
        guard->band.low = -gest_most_excess * chord->width;
    } else {
        guard->band.high = gest_larger(guard->band.high, margin);
    }
}

// The difference of two levels has their error, which may be far above its rounding. Returns whether the
// chord reaches the value.
static bool fit_chord(const gest_guards *guards, gest_guard *guard, double error) {
    gest_solver *solver = solver_of(guards);
    gest_edge_chord *chord = &guard->chord;
    if (chord->last_width > 0 && solver->effort.steps - chord->left_at <= FLICKER_STEPS) {
        chord->width = gest_larger(chord->width, gest_lesser(WIDENING * chord->last_width, error));
        gest_suspect_stiffness(solver);
    }
    chord->is_offered = false;
    guard->band.high = chord->width;
    const bool reaches = guard->value <= chord->width;
    if (!reaches) {
        give_up_chord(guards, chord);
    }
    return reaches;
}

// Only a value that passes the edge by more than the solver's error has left the domain. Returns whether it
// has not.
static bool fit_band(gest_guard *guard, double error) {
    guard->band = (gest_interval){-leeway * error, gest_larger(guard->band.high, 0)};
    return guard->value >= -error;
}

bool gest_allow_for_errors(const gest_guards *guards, gest_guard *guard, double noise) {
    const double error = gest_beyond_noise * noise;
    const bool is_on_edge =
        guard->chord.is_offered ? fit_chord(guards, guard, error) : fit_band(guard, error);
    if (!is_on_edge) {
        gest_take_sign(guard);
        gest_await_return(guard);
    }
    return is_on_edge;
}
