// Several runs side by side in the lanes of vectors. Each is still a run of its own, whose instants are
// worked through in the scalar code; only the way from one to the next is found here. Nothing that one lane
// computes depends on another.
#ifndef GEST_LANES_BANK_H
#define GEST_LANES_BANK_H

#include "gest/internal/base/context.h"

// The width is that of the machine for which the model is compiled. The library takes it from the descriptor.
#ifdef __AVX512DQ__
#define GEST_LANES 8
#else
#define GEST_LANES 4
#endif

enum { GEST_MOST_LANES = 8 };

// In lanes an integer is a double. A sum of a few that are no larger than this is exact.
#define GEST_LARGEST_LANE_INTEGER 0x1p46

typedef double gest_lanes __attribute__((vector_size(GEST_LANES * sizeof(double)), aligned(sizeof(double))));

// One number for each lane, laid out alike at any width. A truth value is 0 or 1.
typedef union {
    double of[GEST_MOST_LANES];
    gest_lanes all;
} gest_lane_row;

typedef struct {
    gest_lane_row is_busy;
    gest_lane_row start;
    gest_lane_row end;
    gest_lane_row limit;
    gest_lane_row budget; // the steps or ticks left before the scalar code has a look

    gest_lane_row was_accepted;
    gest_lane_row follows_rejection;
    gest_lane_row step;
    gest_lane_row error_log;
    gest_lane_row rejections;

    gest_lane_row last_instant;
    gest_lane_row last_bounce; // when a comparison last fired a rule, which may have sent it back
    gest_lane_row crossing;    // the time of the next instant once it has been located, and until then NaN
    gest_lane_row crossing_watch;

    // A discrete model's clock.
    gest_lane_row tick;
    gest_lane_row origin;
    gest_lane_row stride;
    gest_lane_row scale;

    gest_lane_row is_spoilt; // it has met something that would fail the run
} gest_lane_controls;

// A guard as the lanes see it.
typedef struct {
    gest_lane_row is_in_force;
    gest_lane_row low; // of its band
    gest_lane_row high;
    gest_lane_row is_on_level;
    gest_lane_row side;  // to which a trigger has left its level in the lane: 1, -1, or 0
    gest_lane_row value; // at the last point sampled, less the level
    gest_lane_row pace;  // at which it leaves its level
    _Alignas(sizeof(gest_lane_row)) struct gest_guard *guards[GEST_MOST_LANES];
} gest_lane_watch;

// The rows hold bits, not numbers.
typedef struct {
    gest_lane_row words[4];
} gest_lane_stream;

typedef struct gest_bank {
    size_t width;
    gest_lane_controls *controls;
    gest_lane_watch *watches;
    gest_lane_stream *streams;

    // Each holds the first entry of every lane, then the second of every lane, and so on.
    double *vectors; // as the scalar solver's
    double *dense;
    double *held; // what a run's equations read that is constant between its instants

    gest_run *runs[GEST_MOST_LANES];
    size_t lane; // the one being loaded or unloaded
} gest_bank;

GEST_INLINE double *gest_lane_entry(const gest_bank *bank, double *array, size_t index) {
    return &array[index * bank->width + bank->lane];
}

GEST_INLINE void gest_hold_in_lane(gest_bank *bank, int64_t slot, double value) {
    *gest_lane_entry(bank, bank->held, (size_t)slot) = value;
}

GEST_INLINE double gest_held_in_lane(gest_bank *bank, int64_t slot) {
    return *gest_lane_entry(bank, bank->held, (size_t)slot);
}

// Fails the run, which is then made again without lanes, if the value is too large.
void gest_hold_integer(gest_run *run, gest_bank *bank, int64_t slot, int64_t value);

void gest_load_watch(gest_run *run, gest_bank *bank, size_t index, size_t number);

#endif
