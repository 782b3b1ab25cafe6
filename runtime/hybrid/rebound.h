// A rule sends a value back from its level, and another turns it round before it has left, as when a ball is
// struck from both sides at once. Had the second come a moment later the first would fire again, and so it
// does.
#ifndef GEST_REBOUND_H
#define GEST_REBOUND_H

#include "gest/internal/hybrid/run.h"

// Before anything but a rule changes the flow, and after it. The second lets any trigger that has been turned
// round arrive again.
void gest_note_rebounds(gest_run *run);
void gest_answer_rebounds(gest_run *run);

// Runs the body of a rule that writes to the flow, between the same two looks.
void gest_fire_among_rebounds(gest_run *run, const gest_rule *rule, size_t element);

#endif
