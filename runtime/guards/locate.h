// Finds the first moment in a step at which a guard leaves its band. Where there is none, that is proved
// from bounds and not concluded from samples; doc/numerics.md says what the proof covers.
#ifndef GEST_LOCATE_H
#define GEST_LOCATE_H

#include "gest/internal/guards/guards.h"

// The guards that the solver's last step may take out of their bands. They are the first of the probes' list.
typedef struct {
    gest_guards *guards;
    gest_solver *solver;
    double *state; // overwritten with the states at each point that is sampled
    size_t count;
} gest_suspects;

typedef struct {
    double time;        // infinite if every guard keeps within its band
    double uncertainty; // from rounding
    double horizon;     // roots up to here differ from it only by rounding
    gest_guard *guard;
    int direction; // in which that leaves its band
} gest_root;

// A trigger that only leaves its level, or passes it the other way, fires nothing and needs no exact time.
static inline bool gest_is_silent(const gest_guard *guard, int direction) {
    return gest_is_trigger(guard) && (guard->branch == 0 || !gest_fires_on(guard, direction));
}

// Takes the guards that are wanted.
gest_suspects gest_list_suspects(gest_guards *guards, gest_solver *solver, double *state);

// Examines the suspects after the window's start and up to its end.
gest_root gest_locate(gest_suspects suspects, gest_window window);

// Makes one instant of the first root and its ties, and returns a time that is late enough for them all.
double gest_join_roots(gest_suspects suspects, gest_root first);

// At the end of each step, while the guards have any. Gives back its own band to each guard that the search
// has excused, unless that is still on its way back.
void gest_end_excuses(gest_guards *guards, double time, const double *state);

#endif
