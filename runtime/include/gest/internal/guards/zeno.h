// Tells many events from endless ones, which the field names after Zeno. The test is whether rounding still
// lets them be told apart, so it needs no threshold in the model's units.
#ifndef GEST_ZENO_H
#define GEST_ZENO_H

#include "gest/internal/base/context.h"

// What a rule has to do with a burst of events that it takes part in.
typedef enum { GEST_UNTRIED, GEST_BYSTANDER, GEST_AT_FAULT } gest_role;

struct gest_guards;

// What is remembered of the gaps between the events of one guard or rule.
typedef struct {
    double last; // the time of the latest event
    double gap;  // since the one before
    double widest_gap;
    double shrinkage;   // the latest ratio of two gaps
    double ratio;       // the latest such ratio that rounding did not blur
    int blurred;        // how many gaps in a row were too short to resolve
    double burst_start; // the time of the event before those
    size_t company;     // how many guards were last counted to take part in them
    gest_role role;
    int quickenings; // how many doublings of the count in a row came at a clearly higher rate
    uint64_t count;
    uint64_t series_length; // how many ratios in a row were below 1, and alike
    double doubled_at;      // the time when the count was last a power of two
    double doubling;        // how long that doubling took
} gest_gaps;

typedef enum {
    GEST_FINITE,
    GEST_ACCUMULATING, // the gaps shrink towards a point in time
    GEST_CHATTERING,   // the gaps are nothing but rounding
    GEST_RUNNING_AWAY, // the rate has grown so long and so far that the run cannot end
} gest_verdict;

// Notes an event at the present time, which is known to within `uncertainty`.
gest_verdict gest_judge_gap(gest_gaps *gaps, const struct gest_guards *guards, double uncertainty);
// The same for a trigger, whose rule is judged in its place.
void gest_note_gap(gest_gaps *gaps, double time);

// Whether the events have begun to follow one another with no time between them.
bool gest_is_crowded(const gest_gaps *gaps);
// Whether that has gone on for so long that it may well be chatter.
bool gest_may_chatter(const gest_gaps *gaps);

static inline bool gest_takes_part(const gest_gaps *gaps, const gest_gaps *burst) {
    return gaps->count > 0 && gaps->last > burst->burst_start;
}

// Whether it has been blurred for so long that any rule with the same events would have been judged by now.
bool gest_outlasts_rules(const gest_gaps *gaps);

// All the gaps still to come, as a multiple of the latest.
double gest_gaps_to_come(const gest_gaps *gaps);

#endif
