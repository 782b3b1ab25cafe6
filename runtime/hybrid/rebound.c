#include "hybrid/rebound.h"

#include "guards/freeze.h"
#include "hybrid/heading.h"

static bool rests_after_firing(const gest_guards *guards, const gest_guard *guard) {
    return gest_is_trigger(guard) && guard->branch == 0 && guard->direction != 0 &&
           guard->phase != GEST_ARRIVED && gest_is_in_force(guards, guard);
}

// Lists the triggers that have fired and are still on their levels, all but one, and returns their number.
static size_t list_resting(gest_guards *guards, const gest_guard *own) {
    size_t count = 0;
    for (size_t index = 0; index < guards->count; index++) {
        if (&guards->items[index] != own && rests_after_firing(guards, &guards->items[index])) {
            guards->probes.list[count++] = index;
        }
    }
    return count;
}

static bool heads_through(const gest_run *run, const gest_guard *trigger) {
    return gest_heading_of(run, (size_t)(trigger - run->guards.items)) == trigger->direction;
}

static void find_headings(gest_run *run, size_t count) {
    gest_find_rates(run, run->rules.rates);
    gest_find_headings(run, count, run->rules.rates);
}

// One that stands still is as it was.
static void note_rebounds(gest_run *run, size_t count) {
    for (const size_t *index = run->guards.probes.list; count-- > 0; index++) {
        gest_guard *trigger = &run->guards.items[*index];
        const int heading = gest_heading_of(run, *index);
        trigger->rebounds = heading == 0 ? trigger->rebounds : heading != trigger->direction;
    }
}

static void answer_turns(gest_run *run, size_t count) {
    for (const size_t *index = run->guards.probes.list; count-- > 0; index++) {
        gest_guard *trigger = &run->guards.items[*index];
        if (trigger->rebounds && heads_through(run, trigger)) {
            gest_arrive_again(&run->guards, trigger, &run->instant.findings);
        }
    }
}

// Returns whether any trigger but `own` rests on its level.
static bool look_before(gest_run *run, const gest_guard *own) {
    const size_t count = run->rules.may_rebound ? list_resting(&run->guards, own) : 0;
    run->rules.may_rebound = count > 0;
    if (count > 0) {
        find_headings(run, count);
        note_rebounds(run, count);
    }
    return count > 0;
}

// A crossing that lets its own value through overrules the others, as a later rule may.
static void look_after(gest_run *run, const gest_guard *own) {
    const size_t count = list_resting(&run->guards, NULL);
    find_headings(run, count);
    if (own == NULL || !rests_after_firing(&run->guards, own) || !heads_through(run, own)) {
        answer_turns(run, count);
    }
    note_rebounds(run, count);
}

void gest_note_rebounds(gest_run *run) {
    look_before(run, NULL);
}

void gest_answer_rebounds(gest_run *run) {
    if (run->rules.may_rebound) {
        look_after(run, NULL);
    }
}

// To look costs as much as the model is large, which is too much for each of many elements that fire
// together, unless they act on one another.
static bool is_in_company(const gest_run *run, const gest_rule *rule) {
    return rule->is_mutual || rule != run->rules.last_rule || !run->instant.has_fired;
}

void gest_fire_among_rebounds(gest_run *run, const gest_rule *rule, size_t element) {
    gest_guard *own = rule->kind == GEST_CROSSING ? &run->guards.items[rule->first + element] : NULL;
    const bool has_others = is_in_company(run, rule) && look_before(run, own);
    if (own != NULL) {
        own->rebounds = false;
        run->rules.may_rebound = true;
    }
    rule->fire(run, element);
    if (has_others) {
        look_after(run, own);
    }
}
