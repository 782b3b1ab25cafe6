#include "passes/magnifiers.h"

#include "passes/demand.h"
#include "passes/flow.h"

typedef struct {
    const System *system;
    bool is_found;
} Finder;

static void note_if_state(Finder *finder, const Expression *value) {
    finder->is_found = finder->is_found || (flow_of(finder->system, value) & FLOWS_WITH_STATES) != 0;
}

static bool magnifies(const Expression *expression) {
    if (expression->kind != EXPR_OPERATION || expression->type != &real_type) {
        return false;
    }
    switch (expression->operation) {
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_POWER:
    case OP_SQRT:
    case OP_CBRT:
    case OP_LOG:
    case OP_LOG2:
    case OP_LOG10:
    case OP_ATAN2:
    case OP_SIGN:
        return true;
    default:
        return false;
    }
}

static void note_magnifying(const Expression *expression, void *finder) {
    if (magnifies(expression)) {
        note_if_state(finder, expression);
    }
}

// The sides may sink together, or one to the other's 0, and still cross.
static void note_level(Finder *finder, const Expression *value, const Expression *level) {
    if (has_value(level, 0) || (flow_of(finder->system, level) & FLOWS_WITH_STATES) != 0) {
        note_if_state(finder, value);
    }
}

static void note_comparison(const Expression *expression, void *finder) {
    if (expression->kind == EXPR_OPERATION && is_comparison(expression->operation)) {
        note_level(finder, operand(expression, 0), operand(expression, 1));
        note_level(finder, operand(expression, 1), operand(expression, 0));
    }
}

static void look_into_triggers(Finder *finder) {
    EACH (rule, finder->system->rules) {
        if (is_crossing(rule->trigger)) {
            note_level(finder, rule->subject, rule->level);
        } else if (is_conditional(rule->trigger)) {
            visit_through_terms(finder->system, OPERANDS(rule->subject), note_comparison, finder);
        }
    }
    if (finder->system->plan.until != NULL) {
        visit_through_terms(finder->system, OPERANDS(finder->system->plan.until), note_comparison, finder);
    }
}

static void add_operands(Statement *statement, void *expressions) {
    EACH (value, statement->operands) {
        PUSH(*(Expressions *)expressions, value);
    }
}

static Expressions read_by_statements(const System *system) {
    Expressions read = {0};
    EACH (rule, system->rules) {
        visit_statements(rule->body, add_operands, &read);
        visit_statements(rule->limit, add_operands, &read);
        EACH (transition, rule->transitions) {
            PUSH(read, transition->value);
        }
    }
    EACH (task, system->tasks) {
        visit_statements(task->body, add_operands, &read);
    }
    return read;
}

static Expressions read_by_results(const System *system) {
    const Plan *plan = &system->plan;
    const Columns tables[] = {plan->observed, plan->measures, plan->expected, plan->compared};
    Expressions read = {0};
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        EACH (column, tables[table]) {
            PUSH(read, column->value);
        }
    }
    EACH (statistic, system->statistics) {
        PUSH(read, statistic->subject);
    }
    return read;
}

bool has_magnifier(const System *system) {
    Finder finder = {system, .is_found = false};
    EACH (delay, system->delays) {
        note_if_state(&finder, delay->signal);
    }
    visit_through_terms(system, read_by_statements(system), note_magnifying, &finder);
    visit_through_terms(system, read_by_results(system), note_magnifying, &finder);
    look_into_triggers(&finder);
    return finder.is_found;
}
