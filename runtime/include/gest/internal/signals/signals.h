// Follows signals through each step of a solver: integrals and extremes as accurate as the solution, whatever
// the steps and the times of observation, and the histories of delays.
#ifndef GEST_SIGNALS_H
#define GEST_SIGNALS_H

#include "gest/internal/enclosure/search.h"
#include "gest/internal/ode/solver.h"

typedef enum {
    GEST_SIGNAL_INTEGRAL,
    GEST_SIGNAL_MAXIMUM,
    GEST_SIGNAL_MINIMUM,
    GEST_SIGNAL_HISTORY
} gest_signal_kind;

// Expressions whose course through time is summarised or remembered.
typedef struct {
    gest_signal_kind kind;
    gest_site_id site;
    size_t count;
    bool varies;         // between instants
    bool lag_varies;     // a history's lag changes between instants
    bool lag_may_grow;   // so nothing of the history may be forgotten
    bool is_blended;     // its delay corrects an extrapolated past by the present value
    bool is_for_sliding; // it is present only then; the model's own code gathers the rest of its statistic
} gest_signal_family;

static inline bool gest_is_varying_statistic(const gest_signal_family *family) {
    return family->varies && family->kind != GEST_SIGNAL_HISTORY && !family->is_for_sliding;
}

typedef struct {
    const gest_signal_family *families;
    size_t family_count;
    void (*sample)(gest_run *run); // at the present time and states
    gest_expansion *expand;
} gest_signal_survey;

typedef struct {
    double value;       // at the last point sampled
    double total;       // the integral or the extreme so far
    double scale;       // the integral of its magnitude; with a history, the largest magnitude
    double weight;      // of its present value in its delay
    double error;       // of a statistic so far, as estimated in hybrid/swamping.c
    double uncorrected; // its value on the dense output, meanwhile
    bool is_present;
    const gest_signal_family *family;
    struct gest_history *history;
} gest_signal;

typedef struct {
    gest_context *context;
    const gest_signal_survey *survey;
    gest_solver *solver;
    gest_signal *items;
    size_t count;
    gest_probes probes;
    bool vary; // some do, between instants
    bool has_varying_statistics;
    bool has_varying_integrals;
    bool skips_statistics; // while the model settles
    bool has_histories;
    bool has_varying_lags;
    double next_return; // of a jump, through a delay
} gest_signals;

// The order of a kink is that of the lowest derivative that jumps.
enum { GEST_NO_KINK = INT32_MAX };

void gest_signals_create(gest_signals *signals, const gest_signal_survey *survey, gest_solver *solver);
// Takes other routines for the same signals.
void gest_signals_use(gest_signals *signals, const gest_signal_survey *survey, bool is_sliding);
// Frees the past of every delayed signal.
void gest_signals_shrink(gest_signals *signals);
void gest_signals_reset(gest_signals *signals);
// Starts integrals and extremes again, and leaves histories alone.
void gest_reset_totals(gest_signals *signals);

// Evaluates all signals at the present time. The next two take in the values so found.
void gest_sample_signals(gest_signals *signals);
void gest_note_extremes(gest_signals *signals, bool may_lack_values);
// Returns whether any has jumped.
bool gest_note_histories(gest_signals *signals, bool is_start, int kink_order);

// Whether the last step, up to `end`, has read a delayed signal from beyond its history, and found it wrong.
bool gest_has_misread_past(gest_signals *signals, double end);

// Takes in a part of the last step.
void gest_follow_signals(gest_signals *signals, gest_window window);
// Takes in a moment that is leapt over.
void gest_leap_signals(gest_signals *signals, double span);

// Limits the solver's next step to what the delays can foresee, and sets their weights for it.
void gest_review_lags(gest_signals *signals);
// At an instant the past is known up to the present, and a signal may jump away from it.
void gest_drop_weights(gest_signals *signals);
void gest_plan_returns(gest_signals *signals);

// What generated code calls.

GEST_INLINE void gest_follow(gest_signals *signals, size_t signal, double value) {
    signals->items[signal].value = value;
    signals->items[signal].is_present = true;
}

GEST_INLINE double gest_statistic(const gest_signals *signals, size_t signal) {
    return signals->items[signal].total;
}

// The total since it was last taken.
double gest_take_statistic(gest_signals *signals, size_t signal);

GEST_INLINE double gest_present_weight(const gest_signals *signals, size_t signal) {
    return signals->items[signal].weight;
}

bool gest_has_history(const gest_signals *signals, size_t signal);
bool gest_is_before_history(const gest_signals *signals, size_t signal);
double gest_past(gest_signals *signals, size_t signal, double time);
double gest_past_slope(gest_signals *signals, size_t signal, double time);
gest_interval gest_interval_past(gest_signals *signals, size_t signal, gest_interval time);
// The numbers of the pieces of the history that hold those times.
gest_interval gest_past_pieces(gest_signals *signals, size_t signal, gest_interval time);
gest_series gest_series_past(gest_signals *signals, size_t signal, gest_series time);

#endif
