// Finds the first moment in a step at which a guard leaves its band. Where there is none, that is proved
// from bounds and not concluded from samples; doc/numerics.md says what the proof covers.
#ifndef GEST_LOCATE_H
#define GEST_LOCATE_H

#include "gest/internal/hybrid/run.h"

typedef struct {
    double time;                    // infinite if every guard keeps within its band
    double uncertainty;             // from rounding
    const gest_guard *lost_rebound; // a trigger that turned back from its level by less than rounding
} gest_stop_point;

// Examines the wanted guards after the window's start and up to its end. It overwrites the run's states.
gest_stop_point gest_locate(gest_run *run, gest_window window);

// The first time in the window at which a wanted mark is out, or infinity. The guards stay wanted.
double gest_locate_mark(gest_run *run, gest_window window);

#endif
