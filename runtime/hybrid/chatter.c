#include "hybrid/chatter.h"

#include "hybrid/heading.h"
#include "hybrid/rules.h"

// The grounds for blame, from the weakest.
typedef enum { NO_GROUNDS, MOVES_FLOW, TURNS_A_GUARD } grounds;

typedef struct {
    gest_switch party;
    grounds grounds;
} charge;

static double *earlier_rates(const gest_run *run) {
    return run->rules.rates + run->model->dynamics.size;
}

// Whether any of the first `count` guards of the probes' list heads another way than with the earlier rates.
// Its root is of no account at an instant, and holds that heading meanwhile.
static bool has_turned(gest_run *run, size_t count) {
    const size_t *list = run->guards.probes.list;
    gest_find_headings(run, count, earlier_rates(run));
    for (size_t i = 0; i < count; i++) {
        run->guards.items[list[i]].root = gest_heading_of(run, list[i]);
    }
    gest_find_rates(run, run->rules.rates);
    gest_find_headings(run, count, run->rules.rates);
    bool has_any_turned = false;
    for (size_t i = 0; i < count; i++) {
        has_any_turned |= run->guards.items[list[i]].root != gest_heading_of(run, list[i]);
    }
    return has_any_turned;
}

bool gest_open_trial(gest_run *run, const gest_gaps *gaps) {
    const bool is_due = gaps->role == GEST_UNTRIED && gest_may_chatter(gaps);
    if (is_due) {
        gest_find_rates(run, earlier_rates(run));
    }
    return is_due;
}

void gest_close_trial(gest_run *run, gest_gaps *gaps) {
    size_t count = 0;
    for (size_t index = 0; index < run->guards.count; index++) {
        if (gest_takes_part(&run->guards.items[index].gaps, gaps)) {
            run->guards.probes.list[count++] = index;
        }
    }
    gaps->role = has_turned(run, count) ? GEST_AT_FAULT : GEST_BYSTANDER;
}

static grounds grounds_against_guard(gest_run *run, gest_guard *guard) {
    if (!guard->family->steers) {
        return NO_GROUNDS;
    }
    const double branch = guard->branch;
    guard->branch = guard->earlier_branch;
    gest_find_rates(run, earlier_rates(run));
    guard->branch = branch;
    run->guards.probes.list[0] = (size_t)(guard - run->guards.items);
    return has_turned(run, 1) ? TURNS_A_GUARD : MOVES_FLOW;
}

static grounds grounds_against_rule(const gest_rule *rule, const gest_gaps *gaps) {
    if (gaps->role == GEST_AT_FAULT) {
        return TURNS_A_GUARD;
    }
    return rule->writes.flow || rule->writes.modes ? MOVES_FLOW : NO_GROUNDS;
}

static charge stronger(charge first, charge second) {
    return second.grounds > first.grounds ? second : first;
}

static charge charge_rules(const gest_run *run, gest_switch accused, const gest_gaps *burst) {
    charge best = {accused, accused.rule != NULL ? grounds_against_rule(accused.rule, burst) : NO_GROUNDS};
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; element < rule->count; element++) {
            const gest_gaps *gaps = gest_gaps_of(run, rule, element);
            if (gest_takes_part(gaps, burst) && gaps->count > 1) {
                best = stronger(best, (charge){{rule, .element = element}, grounds_against_rule(rule, gaps)});
            }
        }
    }
    return best;
}

gest_switch gest_blame_chatter(gest_run *run, gest_switch accused) {
    const gest_gaps *burst =
        accused.rule != NULL ? gest_gaps_of(run, accused.rule, accused.element) : &accused.guard->gaps;
    charge best = charge_rules(run, accused, burst);
    for (size_t index = 0; index < run->guards.count && best.grounds != TURNS_A_GUARD; index++) {
        gest_guard *guard = &run->guards.items[index];
        if (gest_takes_part(&guard->gaps, burst) && gest_is_crowded(&guard->gaps)) {
            best = stronger(best, (charge){{.guard = guard}, grounds_against_guard(run, guard)});
        }
    }
    return best.party;
}

gest_switch gest_blame_accumulation(const gest_run *run, gest_switch accused) {
    return charge_rules(run, accused, gest_gaps_of(run, accused.rule, accused.element)).party;
}
