// A state that has sunk far below its peak is lost in the solver's error. That does no harm while it stays
// small, or once something else feeds it. But a population can grow back from what is left of it, and a run
// in which one is seen to do so gets a warning.
//
// A state is *sunk* below gest_sinking_size. Once it is also below its *cutoff*, which is lower if anything
// relies on it (reliance.h), it is let go and is *lost*. Its *remnant* is then reviewed from time to time.
// It is lost no longer if a rule gives it a value, or if it rises above the cutoff while it is *fed*. One
// that rises unfed has grown back. Lest a long step hide that, revival.h has it *followed* again.
#ifndef GEST_REGROWTH_H
#define GEST_REGROWTH_H

#include "ode/packing.h"

// Even a state that matters is let go here, which leaves room for its tolerance. One that has underflowed is
// taken to be this large.
static const double gest_least_remnant = 1e-270;
// One that only may matter is let go here. Not far below, the slope of a quotient underflows, and steps
// crawl.
static const double gest_wary_remnant = 1e-140;

struct gest_regrowth {
    // Each of these has an entry for every state of the problem.
    double *remnants;  // what was last seen of it if it is lost, and otherwise NaN
    double *cutoffs;   // down to which it is followed, if it is lost
    bool *is_followed; // its cutoff sinks with it, since it has seemed able to grow
    bool *is_fed;      // by what is not lost, when that was last tested
    double *unshaken;  // room for the states, while hybrid/remnants.c tries the effect of their errors

    bool *is_sunk;     // at each position, during a review
    double *memory;    // for estimates of growth
    double lost_since; // NaN while none is lost
    double next_test;  // infinite while none is
    uint64_t tests;    // for growth, so far
    uint64_t restarts; // since the last test
    bool has_warned;
};

static inline bool gest_is_lost(const gest_solver *solver, size_t state) {
    return !isnan(solver->regrowth->remnants[state]);
}

static inline bool gest_is_lost_at(const gest_solver *solver, size_t position) {
    return gest_is_lost(solver, gest_state_at(solver, position));
}

static inline double gest_time_lost(const gest_solver *solver) {
    return solver->end - solver->regrowth->lost_since;
}

static inline bool gest_is_growth_test_due(const gest_solver *solver) {
    return solver->end >= gest_lesser(solver->regrowth->next_test, solver->context->span->end);
}

void gest_regrowth_create(gest_solver *solver);
void gest_regrowth_reset(gest_solver *solver);

// Notes the lost states that are fed at a point. It overwrites the scratch point and rates.
void gest_note_feeds(gest_solver *solver, double time, const double *values);

// Before anything happens at an instant to which time has flowed. It is given all the states of the problem.
void gest_regrowth_enter_instant(gest_solver *solver, double time, const double *state);

// Forgets the states that a rule has given a value, and notes those that the equations are about to feed.
void gest_regrowth_restart(gest_solver *solver);

// After a step: notes which states are lost, and whether any has grown back. Returns false if it has taken
// the step back, which it does only to a stiff method.
bool gest_watch_regrowth(gest_solver *solver);

#endif
