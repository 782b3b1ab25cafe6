#include "hybrid/rules.h"

#include "base/bitset.h"
#include "gest/internal/hybrid/generated.h"

#include <string.h>

void gest_rule_book_create(gest_rule_book *book, gest_context *context, const gest_model *model) {
    book->first_gaps = gest_allocate(context, model->rule_count, sizeof *book->first_gaps);
    book->touched = gest_allocate(context, model->rule_count, sizeof *book->touched);
    for (size_t rule = 0; rule < model->rule_count; rule++) {
        book->first_gaps[rule] = book->element_count;
        book->element_count += model->rules[rule].count;
        if (model->rules[rule].is_tracked) {
            gest_bitset_create(context, &book->touched[rule], model->rules[rule].count);
        }
    }
    book->conditions = gest_allocate(context, model->condition_count, sizeof *book->conditions);
    book->gaps = gest_allocate(context, book->element_count, sizeof *book->gaps);
    book->remembered_state = gest_allocate(context, model->dynamics.size, sizeof *book->remembered_state);
    book->rates = gest_allocate(context, 2 * model->dynamics.size, sizeof *book->rates);
}

void gest_rule_book_reset(gest_rule_book *book, const gest_model *model) {
    memset(book->conditions, 0, model->condition_count * sizeof *book->conditions);
    memset(book->gaps, 0, book->element_count * sizeof *book->gaps);
    book->event_count = 0;
    book->remembered = NULL;
    book->may_rebound = false;
    book->last_limit = -INFINITY;
    book->last_push = -INFINITY;
    gest_touch_all_rules(book, model);
}

void gest_touch_all_rules(gest_rule_book *book, const gest_model *model) {
    for (size_t rule = 0; rule < model->rule_count; rule++) {
        gest_touch_rule(book, rule);
    }
}

void gest_touch_rule(gest_rule_book *book, size_t rule) {
    gest_bitset_fill(&book->touched[rule]);
}

void gest_touch_element(gest_rule_book *book, size_t rule, size_t element) {
    gest_bitset_add(&book->touched[rule], element);
}

void gest_settle_element(gest_rule_book *book, size_t rule, size_t element) {
    gest_bitset_remove(&book->touched[rule], element);
}

int64_t gest_next_touched(const gest_rule_book *book, size_t rule, size_t from) {
    return (int64_t)gest_bitset_next(&book->touched[rule], from);
}

void gest_rearm_after(gest_run *run, const gest_rule *rule) {
    const gest_rule *end = run->model->rules + run->model->rule_count;
    for (const gest_rule *later = rule->count > 1 ? rule : rule + 1; later < end; later++) {
        if (later->kind != GEST_WHEN || (!later->is_tracked && memchr(&run->rules.conditions[later->first],
                                                                      true, later->count) == NULL)) {
            continue;
        }
        for (size_t element = 0; element < later->count; element++) {
            element = later->find_ready(run, element);
        }
    }
}

void gest_forget_inactive_conditions(gest_run *run) {
    for (size_t index = 0; index < run->model->rule_count; index++) {
        const gest_rule *rule = &run->model->rules[index];
        for (size_t element = 0; rule->kind == GEST_WHEN && element < rule->count; element++) {
            run->rules.conditions[rule->first + element] &= gest_is_active(run, rule, element);
        }
    }
}
