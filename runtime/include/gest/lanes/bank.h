// Several runs side by side in the lanes of vectors. Each is still a run of its own, which starts, handles
// its events and ends in the scalar code; only the stepping in between happens here. Nothing that one lane
// computes depends on another.
#ifndef GEST_LANES_BANK_H
#define GEST_LANES_BANK_H

#include "gest/base.h"

typedef enum {
    GEST_LANE_IS_BUSY, // this and the next two are 0 or 1
    GEST_LANE_WAS_ACCEPTED,
    GEST_LANE_FOLLOWS_REJECTION,
    GEST_LANE_START,
    GEST_LANE_END,
    GEST_LANE_LIMIT,
    GEST_LANE_BUDGET, // the steps or ticks left before the scalar code has a look
    GEST_LANE_STEP,
    GEST_LANE_ERROR_LOG,
    GEST_LANE_REJECTIONS,
    // A discrete model's clock.
    GEST_LANE_TICK,
    GEST_LANE_ORIGIN,
    GEST_LANE_STRIDE,
    GEST_LANE_SCALE,
    GEST_LANE_CONTROL_COUNT,
} gest_lane_control;

enum { GEST_MOST_LANES = 8 };

// Each array holds the first entry of every lane, then the second of every lane, and so on.
typedef struct gest_bank {
    size_t width;
    double *controls;
    double *vectors; // as the scalar solver's
    double *held;    // what a run's equations read that is constant between its instants
    gest_run *runs[GEST_MOST_LANES];
    size_t lane; // the one being loaded or unloaded
} gest_bank;

typedef struct {
    size_t width;       // 0 if the experiment has no lanes
    const char *reason; // why not
    size_t held_count;
    void (*load)(gest_run *run, gest_bank *bank);
    void (*unload)(gest_run *run, gest_bank *bank); // a discrete model's states
    // Steps until some lanes need the scalar code, and returns a bit for each of them.
    unsigned (*advance)(gest_bank *bank);
} gest_lane_code;

GEST_INLINE double *gest_lane_entry(const gest_bank *bank, double *array, size_t index) {
    return &array[index * bank->width + bank->lane];
}

GEST_INLINE void gest_hold_in_lane(gest_bank *bank, int64_t slot, double value) {
    *gest_lane_entry(bank, bank->held, (size_t)slot) = value;
}

GEST_INLINE double gest_held_in_lane(gest_bank *bank, int64_t slot) {
    return *gest_lane_entry(bank, bank->held, (size_t)slot);
}

// Three slots: that the guard is in force, and its band.
void gest_hold_band(gest_run *run, gest_bank *bank, int64_t slot, int64_t guard);

#endif
