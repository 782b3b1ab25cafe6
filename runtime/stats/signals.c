#include "stats/signals.h"

#include "enclosure/polynomial.h"
#include "gest/internal/hybrid/survey.h"
#include "hybrid/failure.h"
#include "hybrid/history.h"
#include "hybrid/search.h"

#include <stdlib.h>

// Statistics add this fraction of the relative tolerance to the solution's own error.
static const double share_of_tolerance = 1e-3;

void gest_signals_create(gest_run *run) {
    gest_signal *signal = run->signals;
    for (size_t index = 0; index < run->model->signal_family_count; index++) {
        const gest_signal_family *family = &run->model->signals[index];
        for (size_t element = 0; element < family->count; element++, signal++) {
            signal->family = family;
            if (family->kind == GEST_SIGNAL_HISTORY) {
                signal->history = gest_allocate(run, 1, sizeof *signal->history);
                run->has_histories = true;
            }
        }
        run->follows_signals |= family->varies;
    }
}

void gest_signals_shrink(gest_run *run) {
    for (size_t index = 0; run->signals != NULL && index < run->signal_count; index++) {
        gest_history *history = run->signals[index].history;
        if (history != NULL) {
            free(history->pieces.items);
            free(history->stretches.items);
            *history = (gest_history){0};
        }
    }
}

void gest_signals_destroy(gest_run *run) {
    gest_signals_shrink(run);
    for (size_t index = 0; run->signals != NULL && index < run->signal_count; index++) {
        free(run->signals[index].history);
    }
}

// 1 for a maximum, -1 for a minimum, otherwise 0.
static double extreme_sign(const gest_signal *signal) {
    return (signal->family->kind == GEST_SIGNAL_MAXIMUM) - (signal->family->kind == GEST_SIGNAL_MINIMUM);
}

void gest_reset_totals(gest_run *run) {
    for (size_t index = 0; index < run->signal_count; index++) {
        gest_signal *signal = &run->signals[index];
        signal->total = extreme_sign(signal) != 0 ? -extreme_sign(signal) * INFINITY : 0;
        signal->scale = 0;
    }
}

void gest_signals_reset(gest_run *run) {
    gest_reset_totals(run);
    for (size_t index = 0; run->has_histories && index < run->signal_count; index++) {
        if (run->signals[index].history != NULL) {
            gest_history_clear(run->signals[index].history);
        }
    }
}

void gest_follow(gest_run *run, size_t signal, double value) {
    run->signals[signal].value = value;
    run->signals[signal].is_present = true;
}

void gest_sample_signals(gest_run *run) {
    for (size_t index = 0; index < run->signal_count; index++) {
        run->signals[index].is_present = false;
    }
    run->model->signal_survey.sample(run, run->time, run->state);
}

static _Noreturn void fail_without_value(gest_run *run, const gest_signal *signal, double time) {
    run->time = time;
    gest_fail(run, signal->family->site, "'%s' is not a finite number at time " GEST_TIME_FORMAT,
              gest_subject(run, signal->family->site), time);
}

static void offer_extreme(gest_signal *signal, double value) {
    if (extreme_sign(signal) * value > extreme_sign(signal) * signal->total) {
        signal->total = value;
    }
}

void gest_note_extremes(gest_run *run) {
    for (size_t index = 0; index < run->signal_count; index++) {
        gest_signal *signal = &run->signals[index];
        if (signal->is_present && extreme_sign(signal) != 0) {
            if (isnan(signal->value) && (run->instant.has_arrived || !run->instant.is_located)) {
                fail_without_value(run, signal, run->time);
            }
            offer_extreme(signal, signal->value);
        }
    }
}

void gest_mark_histories(gest_run *run) {
    for (size_t index = 0; index < run->signal_count; index++) {
        if (run->signals[index].is_present && run->signals[index].history != NULL) {
            gest_history_mark(run, &run->signals[index]);
        }
    }
}

static bool settle_integral(const gest_search *search, gest_signal *signal, const gest_series *series) {
    const gest_run *run = search->run;
    const double width = run->window.end - run->window.start;
    const double tolerance = share_of_tolerance * run->model->dynamics.relative_tolerance;
    const double size = gest_interval_magnitude(series->range) * width;
    const bool is_accurate =
        (series->remainder - series->noise) * width <= tolerance * (size + 1e-3 * signal->scale);
    if (is_accurate || search->is_last_resort) {
        signal->total += width * gest_polynomial_mean(series->terms, series->degree);
        signal->scale += size;
    }
    return is_accurate;
}

// Branch and bound: a window is done with once it cannot beat the best value that is surely taken.
static bool settle_extreme(const gest_search *search, gest_signal *signal, const gest_series *series) {
    const double sign = extreme_sign(signal);
    const double doubt = series->remainder + series->noise;
    const double candidates[] = {-1, 1, gest_polynomial_vertex(series->terms, series->degree)};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        offer_extreme(signal,
                      gest_polynomial_value(series->terms, series->degree, candidates[i]) - sign * doubt);
    }
    const double tolerance = share_of_tolerance * search->run->model->dynamics.relative_tolerance;
    const double at_best = sign > 0 ? series->range.high : series->range.low;
    return sign * (at_best - signal->total) <= tolerance * fabs(signal->total) + 4 * series->noise;
}

// A located instant lies a rounding error past its threshold, where sqrt(max(h, 0)) has no value on the old
// branch. The instant itself will show whether the new branch has one.
static bool is_just_past_kink(const gest_search *search, const gest_series *series) {
    return isnan(series->range.low) &&
           search->run->window.end >= search->horizon - gest_slack(search->horizon);
}

static bool settle(gest_search *search, size_t probe, const gest_series *series) {
    gest_run *run = search->run;
    gest_signal *signal = &run->signals[probe - run->guard_count];
    if (signal->history != NULL) {
        return gest_history_record(run, signal, series, search->is_last_resort);
    }
    if (!isfinite(series->remainder)) {
        // Unbounded on one side only, an expression may still have an extreme on the other.
        const double at_best = extreme_sign(signal) > 0 ? series->range.high : series->range.low;
        const bool cannot_matter =
            extreme_sign(signal) != 0 && extreme_sign(signal) * (at_best - signal->total) <= 0;
        if (search->is_last_resort && !cannot_matter && !is_just_past_kink(search, series)) {
            fail_without_value(run, signal, run->window.start);
        }
        return cannot_matter;
    }
    return (extreme_sign(signal) != 0 ? settle_extreme : settle_integral)(search, signal, series);
}

void gest_follow_signals(gest_run *run, gest_window window) {
    gest_search search = {.run = run, .expand = run->model->signal_survey.expand, .settle = settle};
    size_t count = 0;
    for (size_t index = 0; index < run->signal_count; index++) {
        if (run->signals[index].family->varies && run->signals[index].is_present) {
            run->probe_list[count++] = run->guard_count + index;
        }
    }
    gest_search_window(&search, count, window);
}

void gest_leap_signals(gest_run *run, double span) {
    for (size_t index = 0; index < run->signal_count; index++) {
        gest_signal *signal = &run->signals[index];
        if (signal->is_present && signal->family->kind == GEST_SIGNAL_INTEGRAL) {
            signal->total += span * signal->value;
        }
    }
}

double gest_review_delays(gest_run *run) {
    // A step that is longer than the lag reads beyond the end of the history, which is extrapolated.
    const double shortest_step =
        gest_greater(1e3 * gest_slack(run->time), 1e-9 * (isfinite(run->end) ? run->end - run->start : 1));
    double next_return = INFINITY;
    run->solver.longest = INFINITY;
    for (size_t index = 0; index < run->signal_count; index++) {
        const gest_signal *signal = &run->signals[index];
        if (signal->history == NULL || !signal->is_present) {
            continue;
        }
        const double lag = signal->history->lag;
        const double reach = gest_greater(signal->history->reach, shortest_step);
        gest_require_lag(run, signal, lag);
        if (signal->family->lag_varies) {
            run->solver.longest = gest_lesser(run->solver.longest, gest_greater(lag / 2, reach));
        } else {
            const double longest = signal->family->varies ? gest_greater(lag, reach) : INFINITY;
            run->solver.longest = gest_lesser(run->solver.longest, longest);
            next_return = gest_lesser(next_return, gest_history_next_return(signal->history));
        }
    }
    return next_return;
}
