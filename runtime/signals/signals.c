#include "gest/internal/signals/signals.h"

#include "enclosure/polynomial.h"
#include "ode/jacobian.h"
#include "signals/history.h"

#include <string.h>

void gest_signals_create(gest_signals *signals, const gest_signal_survey *survey, gest_solver *solver) {
    gest_context *context = solver->context;
    *signals = (gest_signals){context, .solver = solver, .probes.context = context};
    size_t count = 0;
    for (size_t index = 0; index < survey->family_count; index++) {
        count += survey->families[index].count;
    }
    signals->items = gest_allocate(context, count, sizeof *signals->items);
    gest_probes_reserve(&signals->probes, count);
    for (size_t index = 0; index < survey->family_count; index++) {
        const gest_signal_family *family = &survey->families[index];
        for (size_t element = 0; element < family->count; element++) {
            gest_signal *signal = &signals->items[signals->count++];
            signal->family = family;
            if (family->kind == GEST_SIGNAL_HISTORY) {
                signal->history = gest_allocate(context, 1, sizeof *signal->history);
                signals->has_histories = true;
            }
        }
        signals->has_varying_statistics |= gest_is_varying_statistic(family);
        signals->has_varying_integrals |=
            gest_is_varying_statistic(family) && family->kind == GEST_SIGNAL_INTEGRAL;
        signals->has_varying_lags |= family->lag_varies;
    }
    gest_signals_use(signals, survey, false);
}

void gest_signals_use(gest_signals *signals, const gest_signal_survey *survey, bool is_sliding) {
    signals->survey = survey;
    signals->probes.expand = survey->expand;
    signals->vary = false;
    for (size_t index = 0; index < survey->family_count; index++) {
        const gest_signal_family *family = &survey->families[index];
        signals->vary |= family->varies && (is_sliding || !family->is_for_sliding);
    }
}

void gest_signals_shrink(gest_signals *signals) {
    for (size_t index = 0; index < signals->count; index++) {
        gest_history *history = signals->items[index].history;
        if (history != NULL) {
            gest_free(history->pieces.items);
            gest_free(history->stretches.items);
            *history = (gest_history){0};
        }
    }
}

// 1 for a maximum, -1 for a minimum, otherwise 0.
static double extreme_sign(const gest_signal *signal) {
    return (signal->family->kind == GEST_SIGNAL_MAXIMUM) - (signal->family->kind == GEST_SIGNAL_MINIMUM);
}

static double empty_total(const gest_signal *signal) {
    return extreme_sign(signal) != 0 ? -extreme_sign(signal) * INFINITY : 0;
}

double gest_take_statistic(gest_signals *signals, size_t signal) {
    const double total = signals->items[signal].total;
    signals->items[signal].total = empty_total(&signals->items[signal]);
    return total;
}

void gest_reset_totals(gest_signals *signals) {
    for (size_t index = 0; index < signals->count; index++) {
        gest_signal *signal = &signals->items[index];
        signal->total = empty_total(signal);
        signal->scale = signal->history != NULL ? signal->scale : 0;
        signal->error = 0;
    }
}

void gest_signals_reset(gest_signals *signals) {
    gest_reset_totals(signals);
    signals->skips_statistics = false;
    signals->next_return = INFINITY;
    memset(signals->probes.wanted, 0, signals->count * sizeof *signals->probes.wanted);
    for (size_t index = 0; signals->has_histories && index < signals->count; index++) {
        if (signals->items[index].history != NULL) {
            gest_history_clear(&signals->items[index]);
        }
    }
}

void gest_sample_signals(gest_signals *signals) {
    for (size_t index = 0; index < signals->count; index++) {
        signals->items[index].is_present = false;
    }
    signals->survey->sample(signals->context->run);
    for (size_t index = 0; signals->skips_statistics && index < signals->count; index++) {
        signals->items[index].is_present &= signals->items[index].history != NULL;
    }
}

static _Noreturn void fail_without_value(gest_context *context, const gest_signal *signal, double time) {
    *context->time = time;
    gest_fail(context, signal->family->site, "'%s' is not a finite number at time " GEST_TIME_FORMAT,
              gest_subject(context, signal->family->site), time);
}

static void offer_extreme(gest_signal *signal, double value) {
    if (extreme_sign(signal) * value > extreme_sign(signal) * signal->total) {
        signal->total = value;
    }
}

void gest_note_extremes(gest_signals *signals, bool may_lack_values) {
    for (size_t index = 0; index < signals->count; index++) {
        gest_signal *signal = &signals->items[index];
        if (signal->is_present && extreme_sign(signal) != 0) {
            if (isnan(signal->value) && !may_lack_values) {
                fail_without_value(signals->context, signal, gest_now(signals->context));
            }
            offer_extreme(signal, signal->value);
        }
    }
}

static bool is_delayed(const gest_signal *signal) {
    return signal->history != NULL && signal->is_present;
}

bool gest_note_histories(gest_signals *signals, bool is_start, int kink_order) {
    bool has_jumped = false;
    for (size_t index = 0; index < signals->count; index++) {
        if (is_delayed(&signals->items[index])) {
            has_jumped |= gest_history_note(signals, &signals->items[index], is_start, kink_order);
        }
    }
    return has_jumped;
}

typedef struct {
    gest_search search;
    gest_signals *signals;
} follower;

static gest_signals *signals_of(const gest_search *search) {
    return ((const follower *)search)->signals;
}

static double tolerance_of(const gest_search *search) {
    return gest_statistic_share * signals_of(search)->solver->problem->relative_tolerance;
}

static bool settle_integral(const gest_search *search, gest_signal *signal, const gest_series *series) {
    const double width = search->probes->window.end - search->probes->window.start;
    const double size = gest_interval_magnitude(series->range) * width;
    const bool is_accurate = (series->remainder - series->noise) * width <=
                             tolerance_of(search) * (size + gest_past_share * signal->scale);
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
    const double at_best = sign > 0 ? series->range.high : series->range.low;
    return sign * (at_best - signal->total) <=
           tolerance_of(search) * fabs(signal->total) + gest_beyond_noise * series->noise;
}

// A located instant lies a rounding error past its threshold, where sqrt(max(h, 0)) has no value on the old
// branch. The instant itself will show whether the new branch has one.
static bool is_just_past_kink(const gest_search *search, const gest_series *series) {
    return isnan(series->range.low) &&
           search->probes->window.end >= search->horizon - gest_slack(search->horizon);
}

static bool settle(gest_search *search, size_t probe, const gest_series *series) {
    gest_signals *signals = signals_of(search);
    gest_signal *signal = &signals->items[probe];
    if (signal->history != NULL) {
        return gest_history_record(signals, signal, series, search->is_last_resort);
    }
    if (!isfinite(series->remainder)) {
        // Unbounded on one side only, an expression may still have an extreme on the other.
        const double at_best = extreme_sign(signal) > 0 ? series->range.high : series->range.low;
        const bool cannot_matter =
            extreme_sign(signal) != 0 && extreme_sign(signal) * (at_best - signal->total) <= 0;
        if (search->is_last_resort && !cannot_matter && !is_just_past_kink(search, series)) {
            fail_without_value(signals->context, signal, search->probes->window.start);
        }
        return cannot_matter;
    }
    return (extreme_sign(signal) != 0 ? settle_extreme : settle_integral)(search, signal, series);
}

static void give_up(gest_search *search, size_t probe) {
    const gest_signals *signals = signals_of(search);
    const gest_site_id site = signals->items[probe].family->site;
    gest_fail(signals->context, site, "cannot follow '%s' near time " GEST_TIME_FORMAT,
              gest_subject(signals->context, site), gest_now(signals->context));
}

bool gest_has_misread_past(gest_signals *signals, double end) {
    const gest_window window = {signals->solver->start, end};
    size_t count = 0;
    for (size_t index = 0; index < signals->count; index++) {
        const gest_signal *signal = &signals->items[index];
        if (is_delayed(signal) && signal->family->varies && gest_history_is_outrun(signal, window)) {
            signals->probes.list[count++] = index;
        }
    }
    if (count > 0) {
        gest_expand_listed(&signals->probes, count, window, GEST_DOUBT_NOTHING);
    }
    bool has_misread = false;
    for (size_t i = 0; i < count; i++) {
        const size_t index = signals->probes.list[i];
        has_misread |=
            !signals->probes.wanted[index] &&
            gest_history_was_misread(signals, &signals->items[index], &signals->probes.series[index]);
        signals->probes.wanted[index] = false;
    }
    return has_misread;
}

void gest_follow_signals(gest_signals *signals, gest_window window) {
    follower self = {{&signals->probes, settle, .give_up = give_up}, signals};
    size_t count = 0;
    for (size_t index = 0; index < signals->count; index++) {
        if (signals->items[index].family->varies && signals->items[index].is_present) {
            signals->probes.list[count++] = index;
        }
    }
    gest_search_window(&self.search, count, window);
}

void gest_leap_signals(gest_signals *signals, double span) {
    for (size_t index = 0; index < signals->count; index++) {
        gest_signal *signal = &signals->items[index];
        if (signal->is_present && signal->family->kind == GEST_SIGNAL_INTEGRAL) {
            signal->total += span * signal->value;
        }
    }
}

// The longest step that the delays allow, if those blend that have a weight.
static double longest_step(const gest_signals *signals) {
    const double now = gest_now(signals->context);
    const double shortest_step = gest_other_scale * gest_slack(now) + gest_finest_division;
    double longest = INFINITY;
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (is_delayed(signal) && (signal->family->lag_varies || signal->family->varies)) {
            const double lag = signal->history->lag;
            const double reach = gest_larger(gest_history_reach(signal, now), shortest_step);
            longest = gest_lesser(longest, gest_larger(signal->family->lag_varies ? lag / 2 : lag, reach));
        }
    }
    return longest;
}

// A lag that is long beside the fastest rate of the equations without it may make them unstable, and a stiff
// method would stride over that if the delay blended. A method that is not stiff resolves such a rate.
static void drop_long_lags(gest_signals *signals) {
    gest_solver *solver = signals->solver;
    bool has_lag = false;
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        has_lag |= signal->weight > 0 && signal->history->lag > 0;
    }
    if (!has_lag || !gest_is_stiff(solver) || solver->is_disturbed || solver->size == 0) {
        return;
    }
    const double rate = gest_fastest_rate(solver);
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        signal->weight = signal->weight > 0 && signal->history->lag * rate > 1 ? 0 : signal->weight;
    }
}

// A step that is longer than the lag reads beyond the end of the history, which is extrapolated. Each delay
// that could blend is first given its full weight, which takes its lag out of the equations.
void gest_review_lags(gest_signals *signals) {
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (is_delayed(signal)) {
            gest_require_lag(signals->context, signal, signal->history->lag);
            signal->weight = gest_history_can_blend(signal);
        }
    }
    drop_long_lags(signals);
    gest_solver_limit_steps(signals->solver, longest_step(signals));
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        signal->weight = signal->weight > 0 ? gest_history_weight(signal, signals->solver->longest) : 0;
    }
}

void gest_drop_weights(gest_signals *signals) {
    for (size_t index = 0; index < signals->count; index++) {
        signals->items[index].weight = 0;
    }
}

void gest_plan_returns(gest_signals *signals) {
    signals->next_return = INFINITY;
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (is_delayed(signal) && !signal->family->lag_varies) {
            signals->next_return =
                gest_lesser(signals->next_return, gest_history_next_return(signal->history));
        }
    }
}
