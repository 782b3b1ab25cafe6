// A rule sends a value back from its level, and another turns it round before it has left, as when a ball is
// struck from both sides at once. Had the second come a moment later the first would fire again, and so it
// does.
#ifndef GEST_REBOUND_H
#define GEST_REBOUND_H

#include "gest/internal/hybrid/run.h"

// Runs the body of a rule that writes to the flow, and lets any trigger that it turns round arrive again.
void gest_fire_among_rebounds(gest_run *run, const gest_rule *rule, size_t element);

#endif
