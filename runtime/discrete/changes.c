// Which elements of a repeated rule must have their conditions tested again.
#include "discrete/kernel.h"

#include "discrete/marks.h"
#include "hybrid/failure.h"

#include <stdlib.h>

void gest_changes_create(gest_run *run) {
    const gest_model *model = run->model;
    run->kernel.changes = gest_allocate(run, model->rule_count, sizeof *run->kernel.changes);
    for (size_t rule = 0; rule < model->rule_count; rule++) {
        if (model->rules[rule].is_tracked) {
            gest_marks_create(run, &run->kernel.changes[rule], model->rules[rule].count);
        }
    }
}

void gest_changes_destroy(gest_run *run) {
    for (size_t rule = 0; run->kernel.changes != NULL && rule < run->model->rule_count; rule++) {
        gest_marks_destroy(&run->kernel.changes[rule]);
    }
    free(run->kernel.changes);
}

void gest_touch_all_rules(gest_run *run) {
    for (size_t rule = 0; rule < run->model->rule_count; rule++) {
        gest_touch_rule(run, rule);
    }
}

void gest_touch_rule(gest_run *run, size_t rule) {
    gest_mark_all(&run->kernel.changes[rule]);
}

void gest_touch_element(gest_run *run, size_t rule, size_t element) {
    gest_mark(&run->kernel.changes[rule], element);
}

void gest_settle_element(gest_run *run, size_t rule, size_t element) {
    gest_unmark(&run->kernel.changes[rule], element);
}

int64_t gest_next_touched(const gest_run *run, size_t rule, size_t from) {
    return (int64_t)gest_next_mark(&run->kernel.changes[rule], from);
}
