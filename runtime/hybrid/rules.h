// The rule book: what is remembered of the rules from one instant to the next. firing.c makes its entries.
#ifndef GEST_RULES_H
#define GEST_RULES_H

#include "gest/internal/hybrid/run.h"

void gest_rule_book_create(gest_rule_book *book, gest_context *context, const gest_model *model);
void gest_rule_book_reset(gest_rule_book *book, const gest_model *model);

void gest_touch_all_rules(gest_rule_book *book, const gest_model *model);

// A condition that holds as its submodel is activated counts as becoming true.
void gest_forget_inactive_conditions(gest_run *run);

static inline bool gest_is_active(gest_run *run, const gest_rule *rule, size_t element) {
    return rule->is_active == NULL || rule->is_active(run, element);
}

static inline gest_gaps *gest_gaps_of(const gest_run *run, const gest_rule *rule, size_t element) {
    return &run->rules.gaps[run->rules.first_gaps[rule - run->model->rules] + element];
}

// For a guard that fires a rule.
static inline const gest_rule *gest_rule_of(const gest_run *run, const gest_guard *guard) {
    return &run->model->rules[guard->family->owner];
}

#endif
