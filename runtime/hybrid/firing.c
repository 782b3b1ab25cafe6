#include "hybrid/firing.h"

#include "guards/freeze.h"
#include "hybrid/rebound.h"
#include "hybrid/rules.h"
#include "io/names.h"
#include "ode/defect.h"

#include <stdio.h>
#include <string.h>

void gest_note_writes(gest_run *run, gest_writes writes) {
    const bool must_repack = writes.modes && gest_solver_switch_equations(&run->solver);
    run->rules.last_push = writes.flow || writes.modes ? run->time : run->rules.last_push;
    if (writes.flow || must_repack) {
        gest_solver_disturb(&run->solver);
        run->instant.findings.kink_order = 1;
    }
}

static void name_rule(char name[GEST_NAME_SIZE], const gest_run *run, const gest_rule *rule, size_t element) {
    const gest_site *site = &run->model->sites[rule->site];
    if (rule->label != NULL) {
        gest_element_name(name, rule->label, element / rule->copies);
    } else {
        snprintf(name, GEST_NAME_SIZE, "%s:%d", site->file, site->line);
    }
}

// For a message: the label, or else the rule's own words.
static const char *describe(char name[GEST_NAME_SIZE], const gest_run *run, const gest_rule *rule,
                            size_t element) {
    name_rule(name, run, rule, element);
    return rule->label != NULL ? name : gest_subject(&run->context, rule->site);
}

void gest_fail_chatter(gest_run *run, gest_switch accused) {
    char buffer[GEST_NAME_SIZE];
    const gest_switch culprit = gest_blame_chatter(run, accused);
    if (culprit.rule == NULL) {
        const gest_site_id site = culprit.guard->family->site;
        gest_advise(&run->context,
                    "the solution is pushed back from both sides; give the switch hysteresis, smooth it, "
                    "or model the sliding as a submodel");
        gest_fail(&run->context, site,
                  "'%s' chatters: it switches back and forth without end at time " GEST_TIME_FORMAT,
                  gest_subject(&run->context, site), run->time);
    }
    gest_advise(&run->context,
                "the solution is pushed back from both sides; give the switch hysteresis, or model the "
                "sliding as a submodel");
    gest_fail(&run->context, culprit.rule->site,
              "'%s' chatters: it fires without end at time " GEST_TIME_FORMAT,
              describe(buffer, run, culprit.rule, culprit.element), run->time);
}

static _Noreturn void fail_quickening(gest_run *run, const gest_rule *rule, size_t element,
                                      gest_verdict verdict) {
    char buffer[GEST_NAME_SIZE];
    const gest_switch culprit = gest_blame_accumulation(run, (gest_switch){rule, .element = element});
    const char *name = describe(buffer, run, culprit.rule, culprit.element);
    const gest_gaps *gaps = gest_gaps_of(run, rule, element);
    if (verdict == GEST_RUNNING_AWAY) {
        gest_advise(&run->context,
                    "switch to a resting submodel once the events no longer matter, or shorten the run");
        gest_fail(&run->context, culprit.rule->site,
                  "'%s' fires ever faster; at time " GEST_TIME_FORMAT " every %.2g", name, run->time,
                  gaps->gap);
    }
    gest_advise(&run->context,
                culprit.rule->reach_limit == NULL
                    ? "say what happens then with 'in the limit', or switch to a resting submodel"
                    : "its 'in the limit' block has run, but did not put an end to them");
    gest_fail(&run->context, culprit.rule->site,
              "'%s' fires ever faster; its events accumulate at time " GEST_TIME_FORMAT, name,
              run->time + gaps->gap * gest_gaps_to_come(gaps));
}

void gest_fail_cascade(gest_run *run, size_t rounds) {
    char buffer[GEST_NAME_SIZE];
    const gest_rule *rule = run->rules.last_rule;
    const gest_task *task = run->rules.last_task;
    if (task != NULL) {
        gest_advise(&run->context, "events or processes set one another off; one of them must let time pass");
        gest_fail(&run->context, task->site,
                  "'%s' keeps happening at time " GEST_TIME_FORMAT ": no end after %zu rounds",
                  gest_subject(&run->context, task->site), run->time, rounds);
    }
    gest_advise(
        &run->context,
        rule->kind == GEST_WHENEVER
            ? "'whenever' fires for as long as its condition holds; make the body end it, or use 'when'"
            : "rules set one another off; one of them must let time pass");
    gest_fail(&run->context, rule->site,
              "'%s' keeps firing at time " GEST_TIME_FORMAT ": no end after %zu rounds",
              describe(buffer, run, rule, run->rules.last_element), run->time, rounds);
}

// Sums the geometric series of what is still to come, for the time and for each state.
static void leap_to_limit(gest_run *run, const gest_gaps *gaps) {
    const gest_rule_book *book = &run->rules;
    const double remainder = gest_gaps_to_come(gaps);
    const double limit =
        gest_lesser(run->time + gaps->gap * remainder, gest_lesser(run->timetable.next_tick, run->span.end));
    if (book->remembered == gaps) {
        for (size_t i = 0; i < run->model->dynamics.size; i++) {
            run->state[i] += (run->state[i] - book->remembered_state[i]) * remainder;
        }
    }
    if (limit > run->time) {
        gest_leap_signals(&run->signals, limit - run->time);
        run->time = limit;
    }
}

// Whether the events pile up again straight after an `in the limit` block that should have ended them.
static bool is_relapse(const gest_run *run, const gest_gaps *gaps) {
    const double moment = gest_negligible * fabs(run->time);
    return gaps->count > 0 && gaps->widest_gap < moment && run->time - run->rules.last_limit < moment;
}

typedef struct {
    const gest_rule *rule;
    size_t element;
} rule_element;

// Rules that fire in turn accumulate together, and one `in the limit` serves them all.
static rule_element find_limit_block(const gest_run *run, const gest_rule *rule, size_t element) {
    const double gap = gest_gaps_of(run, rule, element)->gap;
    const gest_rule *end = run->model->rules + run->model->rule_count;
    for (const gest_rule *other = run->model->rules; rule->reach_limit == NULL && other < end; other++) {
        for (size_t index = 0; other->reach_limit != NULL && index < other->count; index++) {
            const gest_gaps *gaps = gest_gaps_of(run, other, index);
            if (gaps->count > 1 && run->time - gaps->last <= gap && gaps->gap < gest_other_scale * gap) {
                return (rule_element){other, index};
            }
        }
    }
    return (rule_element){rule, element};
}

static void reach_limit(gest_run *run, const gest_rule *rule, size_t element) {
    gest_gaps *gaps = gest_gaps_of(run, rule, element);
    const rule_element block = find_limit_block(run, rule, element);
    if (block.rule->reach_limit == NULL || is_relapse(run, gaps)) {
        fail_quickening(run, rule, element, GEST_ACCUMULATING);
    }
    leap_to_limit(run, gaps);
    *gaps = (gest_gaps){.last = run->time, .count = 1};
    run->rules.last_limit = run->time;
    run->rules.last_push = run->time;
    if (rule->kind == GEST_CROSSING) {
        gest_forget_direction(&run->guards.items[rule->first + element]);
    }
    block.rule->reach_limit(run, block.element);
    gest_solver_switch_equations(&run->solver);
    gest_solver_disturb(&run->solver);
}

static void watch_gaps(gest_run *run, const gest_rule *rule, size_t element) {
    gest_gaps *gaps = gest_gaps_of(run, rule, element);
    if (gaps->count > 0 && gaps->last == run->time) {
        return;
    }
    const gest_verdict verdict = gest_judge_gap(gaps, &run->guards, run->instant.uncertainty);
    if (gest_is_crowded(gaps)) {
        gest_heed_drift(&run->solver);
    }
    if (verdict == GEST_ACCUMULATING || (verdict == GEST_CHATTERING && rule->reach_limit != NULL)) {
        reach_limit(run, rule, element);
    } else if (verdict == GEST_CHATTERING) {
        gest_fail_chatter(run, (gest_switch){rule, .element = element});
    } else if (verdict != GEST_FINITE) {
        fail_quickening(run, rule, element, verdict);
    } else if (rule->reach_limit != NULL) {
        run->rules.remembered = gaps;
        memcpy(run->rules.remembered_state, run->state, run->model->dynamics.size * sizeof *run->state);
    }
}

void gest_log_event(gest_run *run, const char *shape, size_t element) {
    if (run->setup.recorder.add_event != NULL) {
        char name[GEST_NAME_SIZE];
        gest_element_name(name, shape, element);
        run->setup.recorder.add_event(run->setup.recorder.context, run->time, name);
    }
}

static void note_event(gest_run *run, gest_writes writes) {
    run->rules.event_count++;
    run->instant.has_fired = true;
    gest_note_writes(run, writes);
}

void gest_note_task(gest_run *run, const gest_task *task) {
    run->rules.last_task = task;
    note_event(run, task->writes);
}

static void run_body(gest_run *run, const gest_rule *rule, size_t element) {
    if (!rule->writes.flow && !rule->writes.modes) {
        rule->fire(run, element);
        return;
    }
    gest_gaps *gaps = gest_gaps_of(run, rule, element);
    const bool is_on_trial = gest_open_trial(run, gaps);
    gest_fire_among_rebounds(run, rule, element);
    if (is_on_trial) {
        gest_close_trial(run, gaps);
    }
}

void gest_fire(gest_run *run, const gest_rule *rule, size_t element) {
    if (run->setup.recorder.add_event != NULL) {
        char name[GEST_NAME_SIZE];
        name_rule(name, run, rule, element);
        run->setup.recorder.add_event(run->setup.recorder.context, run->time, name);
    }
    run_body(run, rule, element);
    run->rules.last_rule = rule;
    run->rules.last_element = element;
    run->rules.last_task = NULL;
    note_event(run, rule->writes);
    const bool moves_own_clock = rule->kind == GEST_TIMED && rule->clocks == 1 && run->model->clocks_vary;
    if ((run->instant.cause == GEST_LOCATED || moves_own_clock) && !run->course.is_stopping) {
        watch_gaps(run, rule, element);
    }
}

void gest_fire_limit_of(gest_run *run, gest_guard *guard) {
    const gest_rule *rule = gest_rule_of(run, guard);
    // What was still to come is lost in rounding, so there is nothing to extrapolate.
    gest_gaps_of(run, rule, guard->element)->ratio = 0;
    gest_forget_direction(guard);
    run->instant.has_fired = true;
    reach_limit(run, rule, guard->element);
}
