#include "guards/edges.h"

#include "gest/internal/ode/solver.h"

// A value that is back on its edge within so few steps moves by the solver's error alone.
enum { FLICKER_STEPS = 8, WIDENING = 16 };

static const gest_solver *solver_of(const gest_guards *guards) {
    return guards->signals->solver;
}

void gest_review_chord(const gest_guards *guards, gest_guard *guard, bool has_flowed) {
    const gest_solver *solver = solver_of(guards);
    gest_edge_chord *chord = &guard->chord;
    const bool is_near_edge = guard->branch == 0 || (guard->branch > 0 && guard->value > 0);
    if (chord->width > 0) {
        *chord = (gest_edge_chord){.last_width = chord->width, .left_at = solver->effort.steps};
    } else if (has_flowed && is_near_edge && guard->family->steers && solver->problem->stiff.method != NULL) {
        chord->width = fabs(guard->value);
    }
}

void gest_await_return(gest_guard *guard) {
    const double level = guard->chord.last_width / 4;
    guard->band.low = guard->value > level ? gest_larger(guard->band.low, level) : guard->band.low;
}

// A value has not left an edge until the solver can tell that it has. Beyond the edge a chord would hold back
// a value that is really driven out, so there it reaches only as far as an error can.
void gest_allow_for_floors(gest_guard *guard, double noise) {
    const double margin = gest_beyond_noise * noise;
    const double width = 2 * gest_larger(guard->value, margin);
    if (guard->chord.width > 0 && guard->value >= -gest_most_excess * width) {
        guard->chord.width = width;
        guard->band = (gest_interval){-gest_most_excess * width, width};
    } else {
        guard->chord.width = 0;
        guard->band.high = gest_larger(guard->band.high, margin);
    }
}

// The difference of two levels has their error, which may be far above its rounding.
static void widen_if_flickering(const gest_guards *guards, gest_guard *guard, double error) {
    gest_edge_chord *chord = &guard->chord;
    if (solver_of(guards)->effort.steps - chord->left_at <= FLICKER_STEPS) {
        chord->width = gest_larger(chord->width, gest_lesser(WIDENING * chord->last_width, error));
        guard->band.high = chord->width;
    }
}

// Only a value that passes the edge by more than the solver's error has left the domain.
bool gest_allow_for_errors(const gest_guards *guards, gest_guard *guard, double noise) {
    const double error = gest_beyond_noise * noise;
    if (guard->chord.width > 0) {
        widen_if_flickering(guards, guard, error);
        return true;
    }
    guard->band = (gest_interval){-2 * error, gest_larger(guard->band.high, 0)};
    return guard->value >= -error;
}
