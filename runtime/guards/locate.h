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

// Takes the guards that are wanted.
gest_suspects gest_list_suspects(gest_guards *guards, gest_solver *solver, double *state);

// Where a state has sunk into its absolute tolerance, its sign is only the solver's error. Either branch of a
// kink will do there, so this widens the bands of the kinks that read such states.
void gest_overlook_sunk_kinks(gest_suspects suspects, gest_window window);

// Examines the suspects after the window's start and up to its end.
gest_root gest_locate(gest_suspects suspects, gest_window window);

// Whether the step is accurate up to a root. And in a stiff step a guard may be smaller than the error of the
// dense output, as the voltage across a conducting diode is. Returns false if its root could be so far out
// that the wrong branch did harm meanwhile.
bool gest_is_root_trusted(gest_suspects suspects, gest_root first);

// Makes one instant of the first root and its ties, and returns a time that is late enough for them all.
double gest_join_roots(gest_suspects suspects, gest_root first);

#endif
