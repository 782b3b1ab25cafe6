// A multistep method starts each flight of a ball at first order, and then uses up all the error that it is
// allowed, which on a high floor may be more than the height of the bounce. So a value that leaves its
// level as its rule fires, back like a ball or onward like a rocking block, is followed step by step, with a
// tolerance in proportion to how far it has risen.
#ifndef GEST_FLIGHT_H
#define GEST_FLIGHT_H

#include "gest/internal/hybrid/run.h"

typedef struct {
    gest_guard *lost_bounce; // one that turns back in the step, lower than the least tolerance can resolve
    bool was_too_lax;        // the tolerance of the step
} gest_flights;

// Whether the next step must be reviewed.
bool gest_may_fly_low(const gest_run *run);

// After such a step. Sets the solver's tolerance for the next, or for this one if it is taken again.
gest_flights gest_review_flights(gest_run *run);

#endif
