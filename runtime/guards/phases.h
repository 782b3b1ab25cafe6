// The life of a guard. Nothing but this table changes a phase.
#ifndef GEST_PHASES_H
#define GEST_PHASES_H

#include "gest/internal/guards/guards.h"

typedef enum {
    // The search finds that it
    GEST_KEEPS_CLEAR, // is inside its band by more than rounding,
    GEST_LEAVES_BAND, // leaves its band (as freezing may find too),
    GEST_IS_LOCATED,  // is a trigger whose root belongs to the coming instant.
    // Freezing finds that it
    GEST_JUMPS_NEAR, // has jumped nearly to its level,
    GEST_ARRIVES,    // has reached its level in a direction that fires,
    GEST_PASSES,     // is a sign that goes through zero,
    GEST_SETTLES,    // is known to be on its level or off it.
    // The instant
    GEST_IS_ANSWERED, // has given its rule a turn, or is done with its passing.
    GEST_STIMULUS_END,
} gest_stimulus;

// Where the table is blank, the phase stays.
static inline void gest_stimulate(gest_guard *guard, gest_stimulus stimulus) {
    static const unsigned char transitions[GEST_PHASE_END][GEST_STIMULUS_END] = {
        [GEST_NEAR] = {[GEST_KEEPS_CLEAR] = GEST_CLEAR,
                       [GEST_IS_LOCATED] = GEST_AT_ROOT,
                       [GEST_JUMPS_NEAR] = GEST_LANDING,
                       [GEST_ARRIVES] = GEST_ARRIVED,
                       [GEST_PASSES] = GEST_PASSING},
        [GEST_CLEAR] =
            {[GEST_LEAVES_BAND] = GEST_NEAR, [GEST_JUMPS_NEAR] = GEST_LANDING, [GEST_PASSES] = GEST_PASSING},
        [GEST_AT_ROOT] =
            {[GEST_LEAVES_BAND] = GEST_NEAR, [GEST_ARRIVES] = GEST_ARRIVED, [GEST_SETTLES] = GEST_NEAR},
        [GEST_LANDING] =
            {[GEST_ARRIVES] = GEST_ARRIVED, [GEST_PASSES] = GEST_PASSING, [GEST_SETTLES] = GEST_NEAR},
        [GEST_ARRIVED] = {[GEST_IS_LOCATED] = GEST_AT_ROOT, [GEST_IS_ANSWERED] = GEST_NEAR},
        [GEST_PASSING] = {[GEST_IS_ANSWERED] = GEST_NEAR},
    };
    const gest_phase next = transitions[guard->phase][stimulus];
    guard->phase = next != 0 ? next : guard->phase;
}

#endif
