// Looks over the solver's shoulder every few steps: moves between the stiff and the non-stiff method, and
// ends a run that could never finish.
#ifndef GEST_SUPERVISOR_H
#define GEST_SUPERVISOR_H

#include "gest/internal/ode/solver.h"

struct gest_supervisor {
    const gest_stepper *successor; // takes over at the next step
    uint64_t next_review;          // as a count of steps
    uint64_t reviewed_steps;
    double reviewed_at;
    int signs;    // reviews in a row that spoke for the other method
    int patience; // how many it takes to try the stiff one

    // The stiff method is on trial until its steps prove long enough to pay for themselves.
    uint64_t trial_ends;
    double step_to_beat;
    bool prefers_stiff; // whatever its steps

    uint64_t milestone_steps;
    uint64_t milestone_rejections;
    uint64_t examinations; // of steps by series, since the milestone
    double milestone_at;
    double widest_step; // the greatest mean between two reviews
    double restarted_at;
    double rescued_at;

    uint64_t switches;
    gest_effort before_switch;
    gest_effort stiff_effort; // up to the last switch
};

void gest_supervisor_reset(gest_solver *solver);
void gest_supervisor_restart(gest_solver *solver);
void gest_supervise_before(gest_solver *solver);
// Returns false if it has taken the step back, which it does only to a stiff method.
bool gest_supervise_after(gest_solver *solver);

// Counts as a review would that spoke for the stiff method.
void gest_suspect_stiffness(gest_solver *solver);

// Takes the stiff method for the rest of the run, if there is a choice.
void gest_prefer_stiff(gest_solver *solver);

// Hands a step that the non-stiff method cannot take to the stiff one, unless that has just failed too.
void gest_supervisor_rescue(gest_solver *solver);

gest_effort gest_effort_of(const gest_solver *solver, bool is_stiff);

#endif
