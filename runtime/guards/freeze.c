#include "guards/freeze.h"

#include "guards/branches.h"
#include "guards/edges.h"
#include "guards/phases.h"
#include "ode/defect.h"
#include "signals/history.h"

typedef struct {
    gest_watcher watcher;
    const gest_occasion *occasion;
    size_t doubt_count; // the guards in the probes' list, which may be within rounding of their level
    bool is_stale;      // a delay has moved on to another stretch, or a sign has come to rest on 0
    bool has_doubtful_edges;
} freezer;

static void note_kink(gest_findings *findings, int order) {
    findings->kink_order = order < findings->kink_order ? order : findings->kink_order;
}

static void note_passing(freezer *self, gest_guard *guard) {
    gest_stimulate(guard, GEST_PASSES);
    self->occasion->findings->has_passings = true;
}

static void arrive(gest_guards *guards, gest_guard *trigger, gest_findings *findings) {
    gest_stimulate(trigger, GEST_ARRIVES);
    guards->has_arrivals[trigger->family - guards->survey->families] = true;
    findings->has_arrivals = true;
}

static inline void note_arrival(freezer *self, gest_guard *guard) {
    const int direction = guard->branch < 0 ? 1 : -1;
    if (guard->branch != 0 && gest_fires_on(guard, direction)) {
        guard->direction = direction;
        arrive(self->watcher.guards, guard, self->occasion->findings);
    }
}

static void doubt(freezer *self, const gest_guard *guard) {
    gest_guards *guards = self->watcher.guards;
    guards->probes.list[self->doubt_count++] = (size_t)(guard - guards->items);
}

void gest_watch_for_chatter(gest_guards *guards, gest_guard *guard, double uncertainty,
                            gest_findings *findings) {
    gest_context *context = guards->context;
    const gest_site_id site = guard->family->site;
    const gest_verdict verdict = gest_judge_gap(&guard->gaps, guards, uncertainty);
    if (gest_is_crowded(&guard->gaps)) {
        gest_heed_drift(guards->signals->solver);
    }
    if (verdict == GEST_RUNNING_AWAY) {
        gest_advise(context, "smooth the switch, give it hysteresis, or shorten the run");
        gest_fail(context, site, "'%s' switches ever faster; at time " GEST_TIME_FORMAT " every %.2g",
                  gest_subject(context, site), gest_now(context), guard->gaps.gap);
    }
    // An accumulation is left to the rule that causes it, which may say what happens in the limit.
    if (verdict != GEST_FINITE && gest_outlasts_rules(&guard->gaps)) {
        findings->chatterer = guard;
    }
}

// The `==` of a rule's condition rests on its level as a trigger does, or a rule that sends the value back
// would fire again as it returns from the rounding error beyond.
static bool rests_on_level(const gest_guard *guard) {
    return gest_is_trigger(guard) || (guard->family->kind == GEST_GUARD_SIGN && guard->family->fires);
}

static void freeze_decision(freezer *self, gest_guard *guard, bool is_fresh) {
    const double before = guard->branch;
    gest_take_branch(guard, self->watcher.guards->tables);
    guard->earlier_branch = before;
    if (guard->family->steers && (is_fresh || guard->branch != before)) {
        note_kink(self->occasion->findings, 1);
    }
    if (is_fresh || self->occasion->mover != GEST_BY_CROSSING) {
        return;
    }
    if (guard->family->fires) {
        const bool has_fallen =
            guard->family->kind == GEST_GUARD_SIGN ? guard->branch < before : guard->value < 0;
        guard->direction = has_fallen ? -1 : 1;
    }
    if (rests_on_level(guard) && before != 0) {
        doubt(self, guard);
    }
    if (guard->family->fires && self->occasion->last_event >= guard->gaps.last) {
        guard->gaps.blurred = 0; // its rule keeps its own watch
    }
    gest_watch_for_chatter(self->watcher.guards, guard, self->occasion->uncertainty,
                           self->occasion->findings);
}

static void freeze_trigger(freezer *self, gest_guard *guard, bool is_fresh) {
    const bool was_on_level = !is_fresh && guard->branch == 0;
    if (!is_fresh) {
        note_arrival(self, guard);
    }
    if (guard->phase != GEST_ARRIVED) {
        guard->direction = 0;
    }
    guard->rebounds = false;
    gest_take_sign(guard);
    if (!was_on_level) {
        doubt(self, guard);
    }
}

static void freeze_delay(freezer *self, gest_guard *guard, double lag) {
    gest_signals *signals = self->watcher.guards->signals;
    gest_signal *signal = &signals->items[guard->family->owner + guard->element];
    const int kink_order = gest_history_select(signals->context, signal, lag, self->occasion->holds_delays);
    note_kink(self->occasion->findings, kink_order);
    self->is_stale |= kink_order != GEST_NO_KINK;
    guard->band =
        gest_interval_hull(gest_history_covers(signal->history), gest_interval_constant(guard->value));
}

// A comparison that no derivative reads. Its branch 0 takes in equality.
static bool is_inequality(const gest_guard *guard) {
    return guard->family->kind == GEST_GUARD_LESS && !guard->family->steers;
}

// A jump such as that of `mod` may stop a rounding error short of the level, or beyond it.
static bool may_have_jumped_to_level(const gest_guard *guard, double earlier_value) {
    return guard->family->varies &&
           (gest_is_trigger(guard) || guard->family->kind == GEST_GUARD_SIGN || is_inequality(guard)) &&
           guard->branch != 0 && fabs(guard->value) < gest_near_landing * fabs(earlier_value);
}

// A root's argument that the flow has brought to 0 may have come to rest there, even if an `abs` has turned
// it back, or another function's edge has put it there. One that is beyond the edge may be so only by the
// solver's error.
static void freeze_edge(freezer *self, gest_guard *guard, bool is_fresh, double earlier_value) {
    const bool has_arrived = !is_fresh && guard->branch > 0 &&
                             (!(earlier_value > 0) || guard->value < gest_near_landing * earlier_value);
    // Where the two branches of an `if` have their edges at its level, a value may rest on both in turn.
    const bool rests_again = guard->branch == 0 && guard->chord.width == 0;
    const bool has_left_band = (is_fresh && !rests_again) || gest_is_out(guard);
    if (has_left_band) {
        guard->is_excused = false;
        gest_stimulate(guard, GEST_LEAVES_BAND);
        const bool has_flowed = self->occasion->mover == GEST_BY_CROSSING && guard->value == earlier_value;
        gest_review_chord(self->watcher.guards, guard, has_flowed && !is_fresh);
        freeze_decision(self, guard, is_fresh);
    }
    if (guard->chord.is_offered) {
        note_kink(self->occasion->findings, 1);
    }
    if (has_arrived || guard->chord.is_offered || (has_left_band && guard->branch <= 0)) {
        // So that what reads it has a value meanwhile.
        guard->branch = guard->chord.is_offered ? 0 : gest_larger(guard->branch, 0);
        self->has_doubtful_edges = true;
        doubt(self, guard);
    } else if (has_left_band) {
        gest_await_return(guard);
    }
}

static void freeze(gest_watcher *watcher, gest_guard *guard, double value, double level) {
    freezer *self = (freezer *)watcher;
    gest_guards *guards = watcher->guards;
    const double earlier_value = guard->value;
    const bool is_fresh = guard->freezing + 1 < guards->freezing;
    guard->value = value;
    guard->freezing = guards->freezing;
    if (guard->phase == GEST_PASSING && self->occasion->mover == GEST_BY_FIRING && value != earlier_value) {
        gest_stimulate(guard, GEST_IS_ANSWERED);
    }
    if (guard->family->kind == GEST_GUARD_DELAY) {
        freeze_delay(self, guard, level);
    } else if (isnan(value)) {
        gest_fail(guards->context, guard->family->site,
                  "'%s' cannot be decided at time " GEST_TIME_FORMAT ": it is not a number",
                  gest_subject(guards->context, guard->family->site), gest_now(guards->context));
    } else if (guard->family->kind == GEST_GUARD_EDGE) {
        freeze_edge(self, guard, is_fresh, earlier_value);
    } else if (is_fresh || gest_is_out(guard)) {
        guard->is_excused = false;
        gest_stimulate(guard, GEST_LEAVES_BAND);
        (gest_is_trigger(guard) ? freeze_trigger : freeze_decision)(self, guard, is_fresh);
        if (!is_fresh && is_inequality(guard) && may_have_jumped_to_level(guard, earlier_value)) {
            doubt(self, guard);
        }
    } else if (guard->phase == GEST_AT_ROOT || may_have_jumped_to_level(guard, earlier_value)) {
        gest_stimulate(guard, GEST_JUMPS_NEAR);
        doubt(self, guard);
    }
    guards->overrules |= guard->family->kind == GEST_GUARD_LESS && (guard->branch != 0) != (value < 0);
}

// A trigger may have no value yet, as sqrt(max(h, 0)) has none just past its kink. The new branch will tell.
static void freeze_if_trigger(gest_watcher *watcher, gest_guard *guard, double value, double level) {
    guard->value = value; // the flow has made no jump, wherever the search last sampled it
    if (gest_is_trigger(guard) && !isnan(value)) {
        freeze(watcher, guard, value, level);
        return;
    }
    guard->freezing = watcher->guards->freezing;
    gest_stimulate(guard, GEST_SETTLES);
    if (guard->family->kind == GEST_GUARD_SIGN && guard->branch * value < 0) {
        note_passing((freezer *)watcher, guard);
    }
}

static void count_as_equal(freezer *self, gest_guard *guard, double noise) {
    self->is_stale = true;
    guard->branch = 0;
    guard->band = (gest_interval){guard->value - noise, INFINITY};
}

// A trigger within rounding of its level is on it, and must leave before it can fire.
static void put_on_level(freezer *self, gest_guard *guard, double noise) {
    if (!gest_is_trigger(guard)) {
        note_passing(self, guard);
    } else if (guard->phase == GEST_AT_ROOT || guard->phase == GEST_LANDING) {
        note_arrival(self, guard);
    }
    if (rests_on_level(guard)) {
        self->is_stale |= !gest_is_trigger(guard) && guard->branch != 0;
        guard->branch = 0;
        guard->band = gest_interval_widen(gest_interval_between(0, guard->value), noise);
    }
}

static void put_on_edge(freezer *self, gest_guard *guard, double noise) {
    if (guard->branch != 0) {
        self->is_stale = true;
        note_kink(self->occasion->findings, 1);
    }
    guard->branch = 0;
    guard->band = gest_interval_widen(gest_interval_between(0, guard->value), noise);
}

static void expand_doubts(freezer *self, gest_doubt doubt) {
    gest_guards *guards = self->watcher.guards;
    const double now = gest_now(guards->context);
    gest_expand_listed(&guards->probes, self->doubt_count, (gest_window){now, now}, doubt);
}

static gest_guard *doubted_edge(const freezer *self, size_t index) {
    gest_guards *guards = self->watcher.guards;
    gest_guard *guard = &guards->items[guards->probes.list[index]];
    return guard->family->kind == GEST_GUARD_EDGE && guard->branch == 0 ? guard : NULL;
}

static void settle_edges(freezer *self) {
    const gest_guards *guards = self->watcher.guards;
    const gest_probes *probes = &guards->probes;
    expand_doubts(self, GEST_DOUBT_FLOOR);
    for (size_t i = 0; i < self->doubt_count; i++) {
        gest_guard *edge = doubted_edge(self, i);
        if (edge != NULL) {
            gest_allow_for_floors(edge, probes->series[probes->list[i]].noise);
        }
    }
    expand_doubts(self, GEST_DOUBT_PAST);
    for (size_t i = 0; i < self->doubt_count; i++) {
        gest_guard *edge = doubted_edge(self, i);
        if (edge != NULL && !gest_allow_for_errors(guards, edge, probes->series[probes->list[i]].noise)) {
            self->is_stale = true;
        }
    }
}

static void settle_doubts(freezer *self) {
    gest_guards *guards = self->watcher.guards;
    gest_probes *probes = &guards->probes;
    expand_doubts(self, GEST_DOUBT_NOTHING);
    for (size_t i = 0; i < self->doubt_count; i++) {
        gest_guard *guard = &guards->items[probes->list[i]];
        const double noise = probes->series[probes->list[i]].noise;
        if (guard->phase == GEST_AT_ROOT || fabs(guard->value) <= noise) {
            guard->is_excused = false;
            if (guard->family->kind == GEST_GUARD_EDGE) {
                put_on_edge(self, guard, noise);
            } else {
                (is_inequality(guard) ? count_as_equal : put_on_level)(self, guard, noise);
            }
        }
        gest_stimulate(guard, GEST_SETTLES);
    }
    if (self->has_doubtful_edges) {
        settle_edges(self);
    }
}

// Delays are surveyed last, and signs come to rest afterwards, so what reads them may be surveyed again.
GEST_INLINE void freeze_with(gest_watcher watcher, const gest_occasion *occasion) {
    gest_guards *guards = watcher.guards;
    freezer self = {watcher, occasion, .doubt_count = 0};
    do {
        guards->freezing++;
        guards->overrules = false;
        self.doubt_count = 0;
        self.is_stale = false;
        guards->survey->sample(guards->context->run, gest_now(guards->context), occasion->state,
                               &self.watcher);
        if (self.doubt_count > 0) {
            settle_doubts(&self);
        }
    } while (self.is_stale);
}

void gest_freeze_guards(gest_guards *guards, const gest_occasion *occasion) {
    freeze_with((gest_watcher){freeze, guards}, occasion);
}

void gest_freeze_triggers(gest_guards *guards, const gest_occasion *occasion) {
    freeze_with((gest_watcher){freeze_if_trigger, guards}, occasion);
}

void gest_arrive_again(gest_guards *guards, gest_guard *trigger, gest_findings *findings) {
    gest_stimulate(trigger, GEST_LEAVES_BAND);
    arrive(guards, trigger, findings);
}

void gest_answer_arrival(gest_guard *trigger, bool fires, double time) {
    gest_stimulate(trigger, GEST_IS_ANSWERED);
    if (fires) {
        gest_note_gap(&trigger->gaps, time);
    } else {
        trigger->direction = 0;
    }
}

void gest_end_passings(gest_guards *guards) {
    for (gest_guard *guard = guards->items; guard < guards->items + guards->count; guard++) {
        if (guard->phase == GEST_PASSING) {
            gest_stimulate(guard, GEST_IS_ANSWERED);
        }
    }
}

void gest_leave_level(gest_guard *guard, double side) {
    guard->value = side;
    guard->direction = 0;
    guard->is_excused = false;
    guard->rebounds = false;
    gest_take_sign(guard);
}
