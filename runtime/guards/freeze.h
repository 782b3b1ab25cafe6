// Freezes each guard on the branch that the present values take, and says what that has found.
#ifndef GEST_FREEZE_H
#define GEST_FREEZE_H

#include "gest/internal/guards/guards.h"

// What has last moved the guards.
typedef enum {
    GEST_BY_CROSSING, // the flow, up to a root
    GEST_BY_PLAN,     // the flow up to a planned instant, a transition or the caller
    GEST_BY_FIRING,   // a rule or a task
} gest_mover;

typedef struct {
    const double *state;
    gest_mover mover;
    bool holds_delays;       // delayed values keep what they were just before the instant
    double uncertainty;      // of the present time
    double last_event;       // when a rule last fired before it
    gest_findings *findings; // to add to
} gest_occasion;

void gest_freeze_guards(gest_guards *guards, const gest_occasion *occasion);
// Takes in where the flow has brought the triggers, before any decision that they read can make them jump.
void gest_freeze_triggers(gest_guards *guards, const gest_occasion *occasion);

// For a guard whose branch the flow has just changed.
void gest_watch_for_chatter(gest_guards *guards, gest_guard *guard, double uncertainty,
                            gest_findings *findings);

// Whether any of a family of triggers has arrived since this was last asked.
static inline bool gest_take_arrivals(gest_guards *guards, const gest_guard_family *family) {
    bool *has_arrivals = &guards->has_arrivals[family - guards->survey->families];
    const bool had_arrivals = *has_arrivals;
    *has_arrivals = false;
    return had_arrivals;
}

// For a trigger that is still on its level, in the direction in which it came before.
void gest_arrive_again(gest_guards *guards, gest_guard *trigger, gest_findings *findings);
// Ends the turn of a trigger that has arrived.
void gest_answer_arrival(gest_guard *trigger, bool fires, double time);
void gest_end_passings(gest_guards *guards);

// For a guard whose rule has reached its limit, and so has sent nothing back.
static inline void gest_forget_direction(gest_guard *guard) {
    guard->direction = 0;
    guard->flight.rise = 0;
}

// For a trigger that has left its level in a lane, to the side 1 or -1.
void gest_leave_level(gest_guard *guard, double side);

#endif
