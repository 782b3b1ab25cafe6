// Starts from the initial values, and adds what each equation and statement can give until nothing is new.
#include "advice/possible.h"

// A bit for each value. A type with more values than bits may always have any.
typedef uint64_t Values;
enum { MOST_VALUES = 64, ONLY_FALSE = 1, ONLY_TRUE = 2 };
static const Values any_value = UINT64_MAX;

// For one expression. Past it, the branches of a condition are no longer told apart by trying each value.
enum { MOST_TRIALS = 4096 };

typedef struct Assumption {
    const Expression *element;
    Values value;
    const struct Assumption *outer;
} Assumption;

struct Possibilities {
    Values *values; // by a variable's number
    AddressMap locals;
    bool *runs; // by a task's number
    bool has_grown;
    int trials_left;
};

// 0 if the type's values are not followed.
static size_t value_count(const Type *type) {
    const size_t count = type == &boolean_type ? 2 : type->kind == TYPE_ENUMERATION ? type->names.count : 0;
    return count <= MOST_VALUES ? count : 0;
}

static bool is_single(Values values) {
    return (values & (values - 1)) == 0;
}

// NULL for what may have any value, such as the argument of an event.
static Values *record_of(const Possibilities *known, const Variable *variable) {
    if (value_count(variable->type) == 0) {
        return NULL;
    }
    return variable->role == ROLE_LOCAL ? address_get(&known->locals, variable)
                                        : &known->values[variable->number];
}

static void add_values(Possibilities *known, const Variable *variable, Values more) {
    Values *values = record_of(known, variable);
    if (values != NULL && (more & ~*values) != 0) {
        *values |= more;
        known->has_grown = true;
    }
}

static void add_local(Possibilities *known, const Variable *local, Values values) {
    if (value_count(local->type) > 0 && record_of(known, local) == NULL) {
        address_put(&known->locals, local, allocate(sizeof(Values)));
    }
    add_values(known, local, values);
}

static Values values_of(Possibilities *known, const Expression *expression, const Assumption *assumed);

static Values values_of_element(const Possibilities *known, const Expression *element,
                                const Assumption *assumed) {
    for (; assumed != NULL; assumed = assumed->outer) {
        if (are_alike(assumed->element, element)) {
            return assumed->value;
        }
    }
    const Values *values = record_of(known, element->variable);
    return values != NULL ? *values : any_value;
}

static Values truths(bool can_hold, bool can_fail) {
    return (can_hold ? ONLY_TRUE : 0) | (can_fail ? ONLY_FALSE : 0);
}

static Values values_of_operation(Possibilities *known, const Expression *expression,
                                  const Assumption *assumed) {
    const Values left = values_of(known, operand(expression, 0), assumed);
    const Values right =
        expression->operands.count > 1 ? values_of(known, operand(expression, 1), assumed) : any_value;
    const bool can_differ = left != 0 && right != 0 && (left != right || !is_single(left));
    switch (expression->operation) {
    case OP_NOT:
        return truths(left & ONLY_FALSE, left & ONLY_TRUE);
    case OP_AND:
        return truths(left & right & ONLY_TRUE, (left | right) & ONLY_FALSE);
    case OP_OR:
        return truths((left | right) & ONLY_TRUE, left & right & ONLY_FALSE);
    case OP_EQUAL:
        return truths(left & right, can_differ);
    case OP_UNEQUAL:
        return truths(can_differ, left & right);
    default:
        return any_value;
    }
}

// A variable in a condition whose value is not settled, or NULL.
static const Expression *find_unsettled(const Possibilities *known, const Expression *condition,
                                        const Assumption *assumed) {
    if (condition->kind == EXPR_VARIABLE && value_count(condition->type) > 0 && !condition->has_effect) {
        return is_single(values_of_element(known, condition, assumed)) ? NULL : condition;
    }
    EACH (part, condition->kind == EXPR_OPERATION ? condition->operands : (Expressions){0}) {
        const Expression *unsettled = find_unsettled(known, part, assumed);
        if (unsettled != NULL) {
            return unsettled;
        }
    }
    return NULL;
}

// The last row of a decision table is what remains when the others fail. To see that nothing remains, the
// subjects are given one value at a time.
static Values values_of_choice(Possibilities *known, const Expression *choice, const Assumption *assumed) {
    const Values outcomes = values_of(known, operand(choice, 0), assumed);
    const Expression *subject = !is_single(outcomes) && known->trials_left > 0
                                    ? find_unsettled(known, operand(choice, 0), assumed)
                                    : NULL;
    if (subject == NULL) {
        return (outcomes & ONLY_TRUE ? values_of(known, operand(choice, 1), assumed) : 0) |
               (outcomes & ONLY_FALSE ? values_of(known, operand(choice, 2), assumed) : 0);
    }
    const Values candidates = values_of_element(known, subject, assumed);
    Values values = 0;
    for (size_t place = 0; place < value_count(subject->type); place++) {
        const Assumption trial = {subject, (Values)1 << place, assumed};
        if (candidates & trial.value) {
            known->trials_left--;
            values |= values_of_choice(known, choice, &trial);
        }
    }
    return values;
}

static Values values_of(Possibilities *known, const Expression *expression, const Assumption *assumed) {
    if (value_count(expression->type) == 0) {
        return any_value;
    }
    switch (expression->kind) {
    case EXPR_CONSTANT:
        return (Values)1 << expression->constant.whole;
    case EXPR_VARIABLE:
        return values_of_element(known, expression, assumed);
    case EXPR_OPERATION:
        return values_of_operation(known, expression, assumed);
    case EXPR_IF:
        return values_of_choice(known, expression, assumed);
    case EXPR_BIND:
        add_local(known, expression->variable, values_of(known, operand(expression, 0), assumed));
        return values_of(known, operand(expression, 1), assumed);
    default:
        return any_value;
    }
}

static Values outcomes_of(Possibilities *known, const Expression *expression) {
    known->trials_left = MOST_TRIALS;
    return values_of(known, expression, NULL);
}

bool can_be_active(Possibilities *known, const Mode *mode) {
    return mode == NULL ||
           ((outcomes_of(known, mode->test) & ONLY_TRUE) && can_be_active(known, mode->parent));
}

static void follow_statements(Possibilities *known, Statements statements) {
    EACH (statement, statements) {
        Expression *const *operands = statement->operands.items;
        const Values branches = statement->kind == STATEMENT_IF ? outcomes_of(known, operands[0]) : any_value;
        if (statement->kind == STATEMENT_DECLARE) {
            add_local(known, statement->variable,
                      statement->operands.count > 0 ? outcomes_of(known, operands[0]) : 0);
        } else if (statement->kind == STATEMENT_ASSIGN) {
            add_values(known, operands[0]->variable, outcomes_of(known, operands[1]));
        } else if (statement->kind == STATEMENT_LAUNCH && !can_run(known, statement->task)) {
            known->runs[statement->task->number] = true;
            known->has_grown = true;
        }
        follow_statements(known, branches & ONLY_TRUE ? statement->body : (Statements){0});
        follow_statements(known, branches & ONLY_FALSE ? statement->otherwise : (Statements){0});
    }
}

static void follow_equations(Possibilities *known, Equations equations) {
    EACH (equation, equations) {
        if (equation->timing == NULL || can_be_active(known, equation->context.mode)) {
            add_values(known, equation->target, outcomes_of(known, equation->value));
        }
    }
}

static bool can_fire(Possibilities *known, const Rule *rule) {
    return can_be_active(known, rule->context.mode) &&
           (!is_conditional(rule->trigger) || (outcomes_of(known, rule->subject) & ONLY_TRUE));
}

static void follow_system(Possibilities *known, const System *system) {
    EACH (variable, system->variables) {
        if (value_count(variable->type) > 0) {
            follow_equations(known, variable->initial);
            follow_equations(known, variable->definitions);
            follow_equations(known, variable->transitions);
        }
    }
    follow_statements(known, system->opening);
    EACH (rule, system->rules) {
        if (can_fire(known, rule)) {
            follow_statements(known, rule->body);
            follow_statements(known, rule->limit);
        }
    }
    EACH (task, system->tasks) {
        if (can_run(known, task)) {
            follow_statements(known, task->body);
        }
    }
}

// A state that nothing changes is in effect a parameter.
static bool is_free(const Variable *variable) {
    if (variable->role == ROLE_STATE) {
        return variable->initial.count == 0 || (!variable->is_assigned && variable->transitions.count == 0);
    }
    return variable->role != ROLE_TERM || variable->is_input;
}

Possibilities *find_possibilities(const System *system, Entries entries) {
    Possibilities *known = NEW(Possibilities, .values = allocate(system->variables.count * sizeof(Values)),
                               .runs = allocate(system->tasks.count * sizeof(bool)));
    EACH (variable, system->variables) {
        known->values[variable->number] = is_free(variable) ? any_value : 0;
    }
    EACH (sweep, system->plan.sweeps) {
        add_values(known, sweep.knob.variable, any_value);
    }
    EACH (task, entries) {
        known->runs[task->number] = true;
    }
    do {
        known->has_grown = false;
        follow_system(known, system);
    } while (known->has_grown);
    return known;
}

bool can_take(const Possibilities *known, const Variable *variable, size_t value) {
    const Values *values = record_of(known, variable);
    return values == NULL || (*values >> value & 1) != 0;
}

bool can_run(const Possibilities *known, const Task *task) {
    return known->runs[task->number];
}
