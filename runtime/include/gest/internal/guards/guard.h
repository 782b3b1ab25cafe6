// A guard stands for one decision in a model: a comparison, a `floor`, the piece of a table, the side
// of a rule's level. While the solver steps the decision is frozen, and stays right for as long as the
// guard's value keeps within its band. Leaving the band ends the step.
#ifndef GEST_GUARD_H
#define GEST_GUARD_H

#include "gest/internal/hybrid/model.h"

// How fast a guard or a rule has been firing, to tell many events from endless ones.
typedef struct {
    double last; // the time of the latest
    double gap;  // since the one before
    double widest_gap;
    double shrinkage; // the latest ratio of two gaps
    double ratio;     // the latest such ratio that rounding did not blur
    int blurred;      // how many gaps in a row were too short to resolve
    int quickenings;  // how many doublings of the count in a row came at a clearly higher rate
    uint64_t count;
    double doubled_at; // the time when the count was last a power of two
    double doubling;   // how long that doubling took
} gest_cadence;

typedef struct gest_guard {
    gest_interval band;
    double branch; // the frozen decision; for a rule's trigger -1 below, 1 above, 0 on the level
    double value;  // at the last point sampled, less the level
    const gest_guard_family *family;
    size_t element;
    uint64_t survey;    // the last one that reached it; a guard in a branch not taken is passed over
    double root;        // where it leaves its band in the current step
    int arrival;        // a trigger has reached its level: 1 rising, -1 falling
    int rebound;        // the direction in which it last fired, while it is still on the level
    bool is_clear;      // it has been inside its band by more than rounding since it last changed
    bool was_sent_back; // by its rule, when that last fired
    bool has_landed;    // near its level at this instant, by a jump or a touch
    bool has_touched;   // the search saw it reach its level, though it may be back in its band
    bool is_passing;    // a sign guard is passing through zero at this instant
    gest_cadence cadence;
} gest_guard;

#endif
