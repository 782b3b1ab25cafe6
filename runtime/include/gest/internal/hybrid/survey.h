// What generated code calls as it goes through its guards and signals, and to read their results.
#ifndef GEST_SURVEY_H
#define GEST_SURVEY_H

#include "gest/internal/hybrid/run.h"

// At a point.
void gest_watch(gest_run *run, size_t index, double value, double level);
void gest_follow(gest_run *run, size_t signal, double value);

// Over a step. Returns whether the guard is sure to keep within its band; if not, it is wanted.
GEST_INLINE bool gest_interval_watch(gest_run *run, size_t guard, gest_interval value, gest_interval level) {
    const gest_interval range = gest_interval_subtract(value, level);
    const gest_interval band = run->guards[guard].band;
    if (GEST_UNLIKELY(!(range.low >= band.low && range.high <= band.high))) {
        run->wanted[guard] = true;
        return false;
    }
    return true;
}

// Over a window, for those that are wanted.
GEST_INLINE bool gest_wants_guard(const gest_run *run, size_t guard) {
    return run->wanted[guard];
}

GEST_INLINE bool gest_wants_signal(const gest_run *run, size_t signal) {
    return run->wanted[run->guard_count + signal];
}

void gest_series_watch(gest_run *run, size_t guard, gest_series value, gest_series level);
void gest_series_follow(gest_run *run, size_t signal, gest_series value);

// The frozen decisions.
GEST_INLINE double gest_branch(const gest_run *run, size_t guard) {
    return run->guards[guard].branch;
}

GEST_INLINE bool gest_holds(const gest_run *run, size_t guard) {
    return run->guards[guard].branch != 0;
}

GEST_INLINE bool gest_is_level(const gest_run *run, size_t guard) {
    return run->guards[guard].branch == 0 || run->guards[guard].is_passing;
}

GEST_INLINE size_t gest_piece(const gest_run *run, size_t guard) {
    return (size_t)run->guards[guard].branch;
}

GEST_INLINE double gest_statistic(const gest_run *run, size_t signal) {
    return run->signals[signal].total;
}

// The past of a signal.
bool gest_has_history(const gest_run *run, size_t signal);
bool gest_is_before_history(const gest_run *run, size_t signal);
double gest_past(gest_run *run, size_t signal, double time);
double gest_past_slope(gest_run *run, size_t signal, double time);
gest_interval gest_interval_past(gest_run *run, size_t signal, gest_interval time);
gest_series gest_series_past(gest_run *run, size_t signal, gest_series time);

#endif
