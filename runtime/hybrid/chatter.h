// Finds the switch that is at fault when events have no end. Others may flip along with it, but only it turns
// back a guard that takes part.
#ifndef GEST_CHATTER_H
#define GEST_CHATTER_H

#include "gest/internal/hybrid/run.h"

// An element of a rule, or else a guard in an equation.
typedef struct {
    const gest_rule *rule;
    size_t element;
    const gest_guard *guard;
} gest_switch;

// A rule that may be chattering is tried once: the first of these comes before its body, the second after.
bool gest_open_trial(gest_run *run, const gest_gaps *gaps);
void gest_close_trial(gest_run *run, gest_gaps *gaps);

// Given a switch that has been found to chatter.
gest_switch gest_blame_chatter(gest_run *run, gest_switch accused);
// Given a rule whose events accumulate. The answer is a rule too.
gest_switch gest_blame_accumulation(const gest_run *run, gest_switch accused);

#endif
