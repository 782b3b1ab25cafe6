// The measures of an experiment and its frames. One that overrides another takes over its column.
#include "analysis/experiments/experiments.h"

typedef struct {
    const AstExpression *entry;
    const AstItem *block;
    size_t written; // its place among all the entries, the overridden ones included
    bool is_begun;
    Columns columns;
} Measure;
typedef VECTOR(Measure *) Measures;

static const char *name_of(const AstExpression *entry) {
    return entry->kind == AST_NAMED ? entry->member.name.text : NULL;
}

// Two of one name in one block are both kept, to be reported.
static Measures list_measures(const Scope *scope) {
    Measures measures = {0};
    Map by_key = {0};
    size_t written = 0;
    EACH (member, scope->members) {
        EACH (entry, member.item->kind == ITEM_MEASURE ? member.item->expressions : (AstExpressions){0}) {
            const char *key = name_of(entry) != NULL ? name_of(entry) : span_key(entry->span);
            Measure *measure = map_get(&by_key, key);
            if (measure == NULL || (measure->block == member.block && measure->entry != entry)) {
                measure = allocate(sizeof *measure);
                map_put(&by_key, key, measure);
                PUSH(measures, measure);
            }
            *measure = (Measure){.entry = entry, .block = member.block, .written = written++};
        }
    }
    return measures;
}

void note_summary(const Scope *scope, const AstExpression *entry, size_t earlier_statistics) {
    System *system = system_of(scope);
    const Span value = name_of(entry) != NULL ? entry->member.base->span : entry->span;
    PUSH(system->summaries, (Wording){name_of(entry), value, system->statistics.count > earlier_statistics});
}

// A measure's name is seen by `expect`, and by later measures unless the model has one like it.
static void lower_measure(Scope *expecting, Measures measures, Measure *measure, Columns *columns) {
    if (measure->is_begun) {
        return;
    }
    measure->is_begun = true;
    // An overriding measure may read one that was written before it but whose column comes after.
    EACH (other, measures) {
        if (!other->is_begun && other->written < measure->written && name_of(other->entry) != NULL &&
            ast_mentions(measure->entry, name_of(other->entry))) {
            lower_measure(expecting, measures, other, columns);
        }
    }
    Scope *measuring = expecting->parent;
    const AstExpression *entry = measure->entry;
    const size_t first = columns->count;
    const size_t earlier_statistics = system_of(measuring)->statistics.count;
    const Value value = add_columns(measuring, columns, entry);
    note_summary(measuring, entry, earlier_statistics);
    for (size_t index = first; index < columns->count; index++) {
        PUSH(measure->columns, columns->items[index]);
    }
    if (name_of(entry) != NULL && find_here(expecting, name_of(entry)) == NULL) {
        bind_value(expecting, entry->member.name, value)->kind = ITEM_MEASURE;
    }
    if (name_of(entry) != NULL && find_symbol(measuring, name_of(entry)) == NULL) {
        bind_value(measuring, entry->member.name, value)->kind = ITEM_MEASURE;
    }
}

Scope *lower_measures(Scope *scope, Plan *plan) {
    Scope *measuring = child_scope(scope);
    measuring->rights.summarises = true;
    measuring->rights.may_be_absent = true;
    Scope *expecting = child_scope(measuring);
    const Measures measures = list_measures(scope);
    Columns lowered = {0};
    EACH (measure, measures) {
        lower_measure(expecting, measures, measure, &lowered);
        PUSH_ALL(plan->measures, measure->columns);
    }
    return expecting;
}
