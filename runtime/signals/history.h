// The past of a delayed signal: polynomial pieces, grouped into smooth stretches. The delay reads one
// stretch at a time, and moving on to the next is an instant, so the solver never steps across a jump.
#ifndef GEST_HISTORY_H
#define GEST_HISTORY_H

#include "gest/internal/base/ring.h"
#include "gest/internal/signals/signals.h"

typedef struct {
    double start; // it serves until the next piece starts
    double middle;
    double radius;
    int degree;
    double terms[GEST_SERIES_DEGREE + 1];
} gest_history_piece;

typedef struct {
    double start;
    size_t first_piece;
    int order; // of the lowest derivative that jumps at its start
} gest_stretch;

// The first piece and the first stretch stand for all time before the run.
typedef struct gest_history {
    gest_ring pieces;
    gest_ring stretches;
    size_t stretch; // the one being read
    size_t cursor;  // the piece read last
    double lag;

    // Of the latest piece. All are 0 for the value noted at an instant.
    double length;
    double reach; // how far beyond its end it can be extrapolated within the tolerance
    double noise;
} gest_history;

void gest_history_clear(gest_signal *signal);

// Whether a step over the window reads the signal from beyond its history.
bool gest_history_is_outrun(const gest_signal *signal, gest_window window);
// Whether the signal's course over the probes' window is too far from what such a step took it to be.
bool gest_history_was_misread(const gest_signals *signals, const gest_signal *signal,
                              const gest_series *series);

// Adds the signal's course over the probes' window, if the series is accurate enough or will have to do.
bool gest_history_record(gest_signals *signals, gest_signal *signal, const gest_series *series,
                         bool is_last_resort);

// Notes the signal's value as an instant ends, and starts a stretch if it jumped or may have a kink. Returns
// whether it jumped.
bool gest_history_note(gest_signals *signals, gest_signal *signal, bool is_start, int kink_order);

// Whether the delay could blend the signal's present value with its past, and may need to in the next step.
bool gest_history_can_blend(const gest_signal *signal);
// How long a step from the history's end may be, for the delay to stay within the tolerance. It is longer if
// the signal has a weight.
double gest_history_reach(const gest_signal *signal, double now);
// The weight of the signal's present value in its delay, over such a step.
double gest_history_weight(const gest_signal *signal, double step);

void gest_require_lag(gest_context *context, const gest_signal *signal, double lag);

// Chooses the stretch to read from now on; one that `holds` is not left for a later. Returns the order of the
// kink that the change brings.
int gest_history_select(gest_context *context, gest_signal *signal, double lag, bool holds);
// The past times of that stretch.
gest_interval gest_history_covers(const gest_history *history);

// When the next stretch comes back, for a lag that holds still.
double gest_history_next_return(const gest_history *history);

#endif
