#include "hybrid/firing.h"

#include "hybrid/cadence.h"
#include "hybrid/failure.h"
#include "io/names.h"
#include "stats/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void gest_rule_book_create(gest_run *run) {
    const gest_model *model = run->model;
    struct gest_rule_book *book = gest_allocate(run, 1, sizeof *book);
    run->rule_book = book;
    book->first_cadences = gest_allocate(run, model->rule_count, sizeof *book->first_cadences);
    for (size_t rule = 0; rule < model->rule_count; rule++) {
        book->first_cadences[rule] = book->element_count;
        book->element_count += model->rules[rule].count;
    }
    book->has_arrivals = gest_allocate(run, model->rule_count, sizeof *book->has_arrivals);
    book->cadences = gest_allocate(run, book->element_count, sizeof *book->cadences);
    book->remembered_state = gest_allocate(run, model->dynamics.size, sizeof *book->remembered_state);
}

void gest_rule_book_destroy(gest_run *run) {
    if (run->rule_book != NULL) {
        free(run->rule_book->first_cadences);
        free(run->rule_book->has_arrivals);
        free(run->rule_book->cadences);
        free(run->rule_book->remembered_state);
        free(run->rule_book);
    }
}

void gest_rule_book_reset(gest_run *run) {
    struct gest_rule_book *book = run->rule_book;
    memset(book->cadences, 0, book->element_count * sizeof *book->cadences);
    book->remembered = NULL;
    book->last_limit = -INFINITY;
}

static gest_cadence *cadence_of(const gest_run *run, const gest_rule *rule, size_t element) {
    return &run->rule_book->cadences[run->rule_book->first_cadences[rule - run->model->rules] + element];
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
    return rule->label != NULL ? name : gest_subject(run, rule->site);
}

static _Noreturn void fail_endless(gest_run *run, const gest_rule *rule, size_t element,
                                   gest_verdict verdict) {
    char buffer[GEST_NAME_SIZE];
    const char *name = describe(buffer, run, rule, element);
    const gest_cadence *cadence = cadence_of(run, rule, element);
    if (verdict == GEST_CHATTERING) {
        gest_advise(run,
                    "the solution is pushed back from both sides; give the switch hysteresis, or model the "
                    "sliding as a submodel");
        gest_fail(run, rule->site, "'%s' chatters: it fires without end at time " GEST_TIME_FORMAT, name,
                  run->time);
    }
    if (verdict == GEST_RUNNING_AWAY) {
        gest_advise(run, "switch to a resting submodel once the events no longer matter, or shorten the run");
        gest_fail(run, rule->site, "'%s' fires ever faster; at time " GEST_TIME_FORMAT " every %.2g", name,
                  run->time, cadence->gap);
    }
    gest_advise(run, rule->reach_limit == NULL
                         ? "say what happens then with 'in the limit', or switch to a resting submodel"
                         : "its 'in the limit' block has run, but did not put an end to them");
    gest_fail(run, rule->site, "'%s' fires ever faster; its events accumulate at time " GEST_TIME_FORMAT,
              name, run->time + cadence->gap * gest_cadence_remainder(cadence));
}

void gest_fail_cascade(gest_run *run, size_t rounds) {
    char buffer[GEST_NAME_SIZE];
    const gest_rule *rule = run->rule_book->last_rule;
    const gest_task *task = run->rule_book->last_task;
    if (task != NULL) {
        gest_advise(run, "events or processes set one another off; one of them must let time pass");
        gest_fail(run, task->site,
                  "'%s' keeps happening at time " GEST_TIME_FORMAT ": no end after %zu rounds",
                  gest_subject(run, task->site), run->time, rounds);
    }
    gest_advise(
        run, rule->trigger == GEST_WHENEVER
                 ? "'whenever' fires for as long as its condition holds; make the body end it, or use 'when'"
                 : "rules set one another off; one of them must let time pass");
    gest_fail(run, rule->site, "'%s' keeps firing at time " GEST_TIME_FORMAT ": no end after %zu rounds",
              describe(buffer, run, rule, run->rule_book->last_element), run->time, rounds);
}

// Sums the geometric series of what is still to come, for the time and for each state.
static void leap_to_limit(gest_run *run, const gest_cadence *cadence) {
    const struct gest_rule_book *book = run->rule_book;
    const double remainder = gest_cadence_remainder(cadence);
    const double limit =
        gest_lesser(run->time + cadence->gap * remainder, gest_lesser(run->next_tick, run->end));
    if (book->remembered == cadence) {
        for (size_t i = 0; i < run->model->dynamics.size; i++) {
            run->state[i] += (run->state[i] - book->remembered_state[i]) * remainder;
        }
    }
    if (limit > run->time) {
        gest_leap_signals(run, limit - run->time);
        run->time = limit;
    }
}

// Whether the events pile up again straight after an `in the limit` block that should have ended them.
static bool is_relapse(const gest_run *run, const gest_cadence *cadence) {
    const double moment = 1e-9 * fabs(run->time);
    return cadence->count > 0 && cadence->widest_gap < moment &&
           run->time - run->rule_book->last_limit < moment;
}

typedef struct {
    const gest_rule *rule;
    size_t element;
} rule_element;

// Rules that fire in turn accumulate together, and one `in the limit` serves them all.
static rule_element find_limit_block(const gest_run *run, const gest_rule *rule, size_t element) {
    const double gap = cadence_of(run, rule, element)->gap;
    const gest_rule *end = run->model->rules + run->model->rule_count;
    for (const gest_rule *other = run->model->rules; rule->reach_limit == NULL && other < end; other++) {
        for (size_t index = 0; other->reach_limit != NULL && index < other->count; index++) {
            const gest_cadence *cadence = cadence_of(run, other, index);
            if (cadence->count > 1 && run->time - cadence->last <= gap && cadence->gap < 1e3 * gap) {
                return (rule_element){other, index};
            }
        }
    }
    return (rule_element){rule, element};
}

static void reach_limit(gest_run *run, const gest_rule *rule, size_t element) {
    struct gest_rule_book *book = run->rule_book;
    gest_cadence *cadence = cadence_of(run, rule, element);
    const rule_element block = find_limit_block(run, rule, element);
    if (block.rule->reach_limit == NULL || is_relapse(run, cadence)) {
        fail_endless(run, rule, element, GEST_ACCUMULATING);
    }
    leap_to_limit(run, cadence);
    *cadence = (gest_cadence){.last = run->time, .count = 1};
    book->last_limit = run->time;
    if (rule->trigger == GEST_CROSSING) {
        run->guards[rule->first + element].rebound = 0;
    }
    block.rule->reach_limit(run, block.element);
    run->is_disturbed = true;
    run->has_switched = true;
}

static void watch_cadence(gest_run *run, const gest_rule *rule, size_t element) {
    gest_cadence *cadence = cadence_of(run, rule, element);
    if (cadence->count > 0 && cadence->last == run->time) {
        return;
    }
    const gest_verdict verdict = gest_cadence_note(run, cadence);
    if (verdict == GEST_ACCUMULATING || (verdict == GEST_CHATTERING && rule->reach_limit != NULL)) {
        reach_limit(run, rule, element);
    } else if (verdict != GEST_FINITE) {
        fail_endless(run, rule, element, verdict);
    } else if (rule->reach_limit != NULL) {
        run->rule_book->remembered = cadence;
        memcpy(run->rule_book->remembered_state, run->state, run->model->dynamics.size * sizeof *run->state);
    }
}

void gest_log_event(gest_run *run, const char *shape, size_t element) {
    if (run->recorder.add_event != NULL) {
        char name[GEST_NAME_SIZE];
        gest_element_name(name, shape, element);
        run->recorder.add_event(run->recorder.context, run->time, name);
    }
}

static void note_effects(gest_run *run, bool disturbs, bool switches) {
    run->event_count++;
    run->instant.has_fired = true;
    run->has_switched |= switches;
    if (disturbs || (switches && run->model->dynamics.packs)) {
        run->is_disturbed = true;
        run->instant.kink_order = 1;
    }
}

void gest_note_task(gest_run *run, const gest_task *task) {
    run->rule_book->last_task = task;
    note_effects(run, task->disturbs, task->switches);
}

void gest_fire(gest_run *run, const gest_rule *rule, size_t element) {
    if (run->recorder.add_event != NULL) {
        char name[GEST_NAME_SIZE];
        name_rule(name, run, rule, element);
        run->recorder.add_event(run->recorder.context, run->time, name);
    }
    run->rule_book->last_rule = rule;
    run->rule_book->last_element = element;
    run->rule_book->last_task = NULL;
    rule->fire(run, element);
    note_effects(run, rule->disturbs, rule->switches);
    const bool moves_own_clock = rule->trigger == GEST_TIMED && rule->clocks == 1 && run->model->clocks_vary;
    if ((run->instant.is_located || moves_own_clock) && !run->is_stopping) {
        watch_cadence(run, rule, element);
    }
}

const gest_rule *gest_rule_of(const gest_run *run, const gest_guard *guard) {
    return &run->model->rules[guard->family->owner];
}

void gest_fire_limit_of(gest_run *run, const gest_guard *guard) {
    const gest_rule *rule = gest_rule_of(run, guard);
    // What was still to come is lost in rounding, so there is nothing to extrapolate.
    cadence_of(run, rule, guard->element)->ratio = 0;
    run->guards[guard - run->guards].rebound = 0;
    run->instant.has_fired = true;
    reach_limit(run, rule, guard->element);
}