#include "hybrid/guards.h"

#include "gest/internal/hybrid/survey.h"
#include "hybrid/cadence.h"
#include "hybrid/failure.h"
#include "hybrid/firing.h"
#include "hybrid/history.h"

// Bands are closed, so "above zero" starts at the least positive double.
static const gest_interval below_zero = {-INFINITY, -DBL_TRUE_MIN};
static const gest_interval above_zero = {DBL_TRUE_MIN, INFINITY};

size_t gest_guards_in(const gest_guard_family *families, size_t family_count) {
    size_t count = 0;
    for (size_t family = 0; family < family_count; family++) {
        count += families[family].count;
    }
    return count;
}

void gest_lay_guards(gest_guard *guards, const gest_guard_family *families, size_t family_count) {
    for (size_t family = 0; family < family_count; family++) {
        for (size_t element = 0; element < families[family].count; element++) {
            *guards++ =
                (gest_guard){.band = {INFINITY, -INFINITY}, .family = &families[family], .element = element};
        }
    }
}

void gest_guards_reset(gest_run *run) {
    run->guard_count = gest_guards_in(run->model->guards, run->model->guard_family_count);
    gest_lay_guards(run->guards, run->model->guards, run->model->guard_family_count);
    run->survey = 1;
}

static double just_below(double x) {
    return nextafter(x, -INFINITY);
}

static double just_above(double x) {
    return nextafter(x, INFINITY);
}

static void freeze_sign(gest_guard *guard) {
    guard->branch = (guard->value > 0) - (guard->value < 0);
    if (guard->branch == 0) {
        guard->band = gest_interval_constant(0);
    } else {
        guard->band = guard->branch > 0 ? above_zero : below_zero;
    }
}

static gest_interval rounding_band(double whole) {
    return (gest_interval){whole > 0 ? whole - 0.5 : just_above(whole - 0.5),
                           whole < 0 ? whole + 0.5 : just_below(whole + 0.5)};
}

static void freeze_knots(gest_guard *guard, const gest_table *table) {
    const size_t piece = gest_table_piece(table, guard->value);
    guard->branch = (double)piece;
    guard->band.low = piece > 0 ? table->inputs[piece - 1] : -INFINITY;
    guard->band.high = piece < table->count ? just_below(table->inputs[piece]) : INFINITY;
}

static void freeze_branch(const gest_run *run, gest_guard *guard) {
    const double value = guard->value;
    switch (guard->family->kind) {
    case GEST_GUARD_LESS:
        guard->branch = value < 0;
        guard->band = value < 0 ? below_zero : (gest_interval){0, INFINITY};
        break;
    case GEST_GUARD_FLOOR:
        guard->branch = floor(value);
        guard->band = (gest_interval){guard->branch, just_below(guard->branch + 1)};
        break;
    case GEST_GUARD_CEIL:
        guard->branch = ceil(value);
        guard->band = (gest_interval){just_above(guard->branch - 1), guard->branch};
        break;
    case GEST_GUARD_ROUND:
        guard->branch = round(value);
        guard->band = rounding_band(guard->branch);
        break;
    case GEST_GUARD_KNOTS:
        freeze_knots(guard, &run->tables[guard->family->owner]);
        break;
    default:
        freeze_sign(guard);
    }
    // Beyond 2^52 a whole number has no neighbours to round from.
    guard->band = gest_interval_hull(guard->band, gest_interval_constant(value));
}

static void watch_for_chatter(gest_run *run, gest_guard *guard) {
    const gest_site_id site = guard->family->site;
    if (guard->family->fires && run->last_event >= guard->cadence.last) {
        guard->cadence.blurred = 0; // its rule keeps its own watch
    }
    const gest_verdict verdict = gest_cadence_note(run, &guard->cadence);
    if (verdict == GEST_RUNNING_AWAY) {
        gest_advise(run, "smooth the switch, give it hysteresis, or shorten the run");
        gest_fail(run, site, "'%s' switches ever faster; at time " GEST_TIME_FORMAT " every %.2g",
                  gest_subject(run, site), run->time, guard->cadence.gap);
    }
    // An accumulation is left to the rule that causes it, which may say what happens in the limit.
    if (verdict != GEST_FINITE && guard->cadence.blurred > GEST_MOST_BLURRED + GEST_MOST_BLURRED / 2) {
        gest_advise(run,
                    "the solution is pushed back from both sides; give the switch hysteresis, smooth it, "
                    "or model the sliding as a submodel");
        gest_fail(run, site,
                  "'%s' chatters: it switches back and forth without end at time " GEST_TIME_FORMAT,
                  gest_subject(run, site), run->time);
    }
}

static void note_passing(gest_run *run, gest_guard *guard) {
    guard->is_passing = true;
    run->instant.has_passings = true;
}

static void doubt(gest_run *run, const gest_guard *guard) {
    run->probe_list[run->instant.unsure_count++] = (size_t)(guard - run->guards);
}

// The `==` of a rule's condition rests on its level as a trigger does, or a rule that sends the value back
// would fire again as it returns from the rounding error beyond.
static bool rests_on_level(const gest_guard *guard) {
    return gest_is_trigger(guard) || (guard->family->kind == GEST_GUARD_SIGN && guard->family->fires);
}

static void freeze_decision(gest_run *run, gest_guard *guard, bool is_fresh) {
    const double before = guard->branch;
    freeze_branch(run, guard);
    if (guard->family->steers && (is_fresh || guard->branch != before)) {
        run->is_disturbed = true;
        run->instant.kink_order = 1;
    }
    if (is_fresh || !run->instant.is_located || run->instant.has_fired) {
        return;
    }
    if (guard->family->fires) {
        const bool has_fallen =
            guard->family->kind == GEST_GUARD_SIGN ? guard->branch < before : guard->value < 0;
        guard->rebound = has_fallen ? -1 : 1;
    }
    if (rests_on_level(guard) && before != 0) {
        doubt(run, guard);
    }
    watch_for_chatter(run, guard);
}

static void note_arrival(gest_run *run, gest_guard *guard) {
    const int direction = guard->branch < 0 ? 1 : -1;
    if (guard->branch != 0 && gest_fires_on(guard, direction)) {
        guard->arrival = direction;
        run->rule_book->has_arrivals[guard->family->owner] = true;
        run->instant.has_arrivals = true;
    }
}

// A jump such as that of `mod` may stop a rounding error short of the level.
static bool may_have_jumped_to_level(const gest_guard *guard, double earlier_value) {
    return guard->family->varies && (gest_is_trigger(guard) || guard->family->kind == GEST_GUARD_SIGN) &&
           guard->branch != 0 && fabs(guard->value) < 1e-6 * fabs(earlier_value);
}

static void freeze_trigger(gest_run *run, gest_guard *guard, bool is_fresh) {
    const bool was_on_level = !is_fresh && guard->branch == 0;
    if (!is_fresh) {
        note_arrival(run, guard);
    }
    guard->rebound = 0;
    guard->has_landed = false;
    guard->has_touched = false;
    freeze_sign(guard);
    if (!was_on_level) {
        doubt(run, guard);
    }
}

void gest_leave_level(gest_guard *guard, double side) {
    guard->value = side;
    guard->rebound = 0;
    freeze_sign(guard);
}

static gest_signal *delayed_signal(const gest_run *run, const gest_guard *guard) {
    return &run->signals[guard->family->owner + guard->element];
}

void gest_watch(gest_run *run, size_t index, double value, double level) {
    gest_guard *guard = &run->guards[index];
    const double earlier_value = guard->value;
    guard->value = value == level ? 0 : value - level;
    if (!run->instant.is_freezing) {
        if (guard->family->kind == GEST_GUARD_DELAY) {
            delayed_signal(run, guard)->history->lag = level;
        }
        return;
    }
    const bool is_fresh = guard->survey + 1 < run->survey;
    guard->survey = run->survey;
    if (guard->is_passing && run->instant.has_fired && guard->value != earlier_value) {
        guard->is_passing = false; // a rule has moved it
    }
    if (run->instant.holds_decisions && gest_is_trigger(guard) && isnan(guard->value)) {
        guard->has_touched = false; // as sqrt(max(h, 0)) just past its kink; the new branch will tell
        return;
    }
    if (run->instant.holds_decisions && !gest_is_trigger(guard)) {
        if (guard->family->kind == GEST_GUARD_SIGN && guard->branch * guard->value < 0) {
            note_passing(run, guard);
        }
        return;
    }
    if (guard->family->kind == GEST_GUARD_DELAY) {
        guard->band = gest_history_select(run, delayed_signal(run, guard), level);
        guard->band = gest_interval_hull(guard->band, gest_interval_constant(guard->value));
        return;
    }
    if (!is_fresh && !gest_is_out(guard)) {
        if (guard->has_touched || may_have_jumped_to_level(guard, earlier_value)) {
            guard->has_landed = true;
            doubt(run, guard);
        }
        return;
    }
    if (isnan(guard->value)) {
        gest_fail(run, guard->family->site,
                  "'%s' cannot be decided at time " GEST_TIME_FORMAT ": it is not a number",
                  gest_subject(run, guard->family->site), run->time);
    }
    guard->is_clear = false;
    (gest_is_trigger(guard) ? freeze_trigger : freeze_decision)(run, guard, is_fresh);
}

// A trigger within rounding of its level is on it, and must leave before it can fire.
static void put_on_level(gest_run *run, gest_guard *guard, double noise) {
    if (!gest_is_trigger(guard)) {
        note_passing(run, guard);
    } else if (guard->has_landed) {
        note_arrival(run, guard);
    }
    if (rests_on_level(guard)) {
        run->instant.is_survey_stale |= !gest_is_trigger(guard) && guard->branch != 0;
        guard->branch = 0;
        guard->band = gest_interval_widen(gest_interval_between(0, guard->value), noise);
    }
}

static void settle_triggers(gest_run *run) {
    const size_t count = run->instant.unsure_count;
    for (size_t i = 0; i < count; i++) {
        run->wanted[run->probe_list[i]] = true;
    }
    run->window = (gest_window){run->time, run->time};
    run->model->guard_survey.expand(run);
    for (size_t i = 0; i < count; i++) {
        gest_guard *guard = &run->guards[run->probe_list[i]];
        const double noise = run->series[run->probe_list[i]].noise;
        if (guard->has_touched || fabs(guard->value) <= noise) {
            put_on_level(run, guard, noise);
        }
        guard->has_landed = false;
        guard->has_touched = false;
    }
}

// Delays are surveyed last, and signs come to rest afterwards, so what reads them may be surveyed again.
void gest_freeze(gest_run *run) {
    for (bool is_stale = run->guard_count > 0; is_stale; is_stale = run->instant.is_survey_stale) {
        run->survey++;
        run->instant.unsure_count = 0;
        run->instant.is_survey_stale = false;
        run->instant.is_freezing = true;
        run->model->guard_survey.sample(run, run->time, run->state);
        run->instant.is_freezing = false;
        if (run->instant.unsure_count > 0) {
            settle_triggers(run);
        }
    }
}

void gest_freeze_triggers(gest_run *run) {
    run->instant.holds_decisions = true;
    gest_freeze(run);
    run->instant.holds_decisions = false;
}

void gest_sample_guards(gest_run *run, double time, const double *state) {
    run->model->guard_survey.sample(run, time, state);
}

size_t gest_count_guards_out(gest_run *run, double time, const double *state) {
    if (run->model->guard_bounds == NULL) {
        return 0;
    }
    gest_sample_guards(run, time, state);
    size_t count = 0;
    for (size_t index = 0; index < run->guard_count; index++) {
        const gest_guard *guard = &run->guards[index];
        count += guard->survey == run->survey && guard->family->varies && gest_is_out(guard);
    }
    return count;
}