// The clocks of the rules, the transitions and the observations.
#ifndef GEST_TIMETABLE_H
#define GEST_TIMETABLE_H

#include "gest/internal/hybrid/run.h"

static inline bool gest_is_now(const gest_run *run, double time) {
    return time <= run->time + gest_slack(run->time);
}

// Finds the earliest tick of any active clock.
void gest_plan_ticks(gest_run *run);

// Whether one of an element's clocks is due. If so, that tick is used up.
bool gest_take_tick(gest_run *run, const gest_rule *rule, size_t element);

// The transition whose tick comes next, if it is alone; only its clock is then due. Brings the horizon in to
// the next other tick.
const gest_rule *gest_single_out_transition(gest_run *run, double *horizon);

#endif
