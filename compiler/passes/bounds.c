#include "passes/bounds.h"

#include "system/evaluate.h"

#include <inttypes.h>

// Past this many turns the search gives up, and leaves the rest to the checks at run time.
enum { MOST_TURNS = 20000000 };

// The way down to an index: a static loop to turn, or a static condition to meet.
typedef struct {
    Loop *loop;
    const Expression *condition;
} Stage;

typedef struct {
    Diagnostics *diagnostics;
    VECTOR(Stage) path;
    int doubts; // conditions on the way that only a run can decide
    const Expression *check;
    size_t depth;
    int64_t turns;
    Set misplaced;
} Walker;

static void report_index(const Walker *walker, const Binding *turn, int64_t index) {
    Strings bindings = {0};
    EACH (stage, walker->path) {
        if (stage.loop != NULL && mentions(walker->check, stage.loop->index)) {
            PUSH(bindings, format("%s is %" PRId64, stage.loop->index->name,
                                  bound_value(turn, stage.loop->index)->whole));
        }
    }
    Diagnostic *error = report_error(walker->diagnostics, walker->check->span,
                                     "index %" PRId64 " is out of range 1..%" PRId64, index,
                                     operand(walker->check, 1)->constant.whole);
    error->label = bindings.count > 0 ? format("when %s", join_in_prose(bindings, "and")) : NULL;
    error->help = index == 0 ? "arrays are indexed from 1" : NULL;
}

// Returns false to end the search.
static bool search_path(const Binding *turn, void *context) {
    Walker *walker = context;
    Constant value = {0};
    if (walker->depth == walker->path.count) {
        const bool is_known = evaluate(operand(walker->check, 0), turn, &value);
        if (is_known && !evaluate(walker->check, turn, &(Constant){0})) {
            report_index(walker, turn, value.whole);
            return false;
        }
        return is_known && ++walker->turns < MOST_TURNS;
    }
    Stage stage = walker->path.items[walker->depth++];
    const bool goes_on =
        stage.loop != NULL
            ? for_each_turn(&stage.loop, 1, turn, search_path, walker) && ++walker->turns < MOST_TURNS
            : evaluate(stage.condition, turn, &value) && (!value.whole || search_path(turn, walker));
    walker->depth--;
    return goes_on;
}

static void check_index(Walker *walker, const Expression *check) {
    walker->check = check;
    if (is_static(check) && (walker->doubts == 0 || is_constant(operand(check, 0)))) {
        search_path(NULL, walker);
    }
}

static void enter_condition(Walker *walker, Expression *condition, bool must_hold) {
    if (is_static(condition)) {
        PUSH(walker->path, (Stage){.condition = must_hold ? condition : unary(OP_NOT, condition)});
    } else {
        walker->doubts++;
    }
}

static void enter_loop(Walker *walker, Loop *loop) {
    if (is_static(loop->low) && is_static(loop->high)) {
        PUSH(walker->path, (Stage){.loop = loop});
    } else {
        walker->doubts++;
    }
}

// Forgets the stages entered since `before` was copied from the walker.
static void leave(Walker *walker, const Walker *before) {
    walker->path.count = before->path.count;
    walker->doubts = before->doubts;
}

static void walk(Walker *walker, const Expression *expression) {
    const Walker before = *walker;
    if (expression == NULL) {
        return;
    }
    if (expression->kind == EXPR_INDEX_CHECK) {
        check_index(walker, expression);
    }
    for (size_t index = 0; index < expression->operands.count; index++) {
        const bool is_logic = is_operation(expression, OP_AND) || is_operation(expression, OP_OR);
        if (index > 0 && (expression->kind == EXPR_IF || is_logic)) {
            leave(walker, &before);
            enter_condition(walker, operand(expression, 0), index == 1 && !is_operation(expression, OP_OR));
        } else if (expression->kind == EXPR_REDUCE && index == 2) {
            enter_loop(walker, loop_of(expression));
        } else if (expression->kind == EXPR_REDUCE && index == 3) {
            enter_condition(walker, operand(expression, 2), true);
        }
        walk(walker, operand(expression, index));
    }
    leave(walker, &before);
}

static void walk_statements(Walker *walker, Statements statements) {
    EACH (statement, statements) {
        const Walker before = *walker;
        EACH (expression, statement->operands) {
            walk(walker, expression);
        }
        if (statement->kind == STATEMENT_IF) {
            enter_condition(walker, statement->operands.items[0], false);
            walk_statements(walker, statement->otherwise);
            leave(walker, &before);
            enter_condition(walker, statement->operands.items[0], true);
        } else if (statement->kind == STATEMENT_FOR) {
            enter_loop(walker, NEW(Loop, statement->variable, statement->operands.items[0],
                                   statement->operands.items[1]));
        }
        walk_statements(walker, statement->body);
        leave(walker, &before);
    }
}

static Walker *start_in(Walker *walker, Loops loops) {
    walker->path.count = 0;
    walker->doubts = 0;
    EACH (loop, loops) {
        enter_loop(walker, loop);
    }
    return walker;
}

static void walk_equations(Walker *walker, Equations equations) {
    EACH (equation, equations) {
        walk(start_in(walker, equation->context.loops), equation->value);
        const size_t errors_before = walker->diagnostics->error_count;
        EACH (index, equation->indices) {
            walk(walker, index);
        }
        if (walker->diagnostics->error_count > errors_before) {
            set_add(&walker->misplaced, equation->target);
        }
    }
}

static void walk_columns(Walker *walker, Columns columns) {
    EACH (column, columns) {
        walk(start_in(walker, column->loops), column->value);
    }
}

Set check_bounds(const System *system, Diagnostics *diagnostics) {
    Walker walker = {.diagnostics = diagnostics};
    EACH (variable, system->variables) {
        walk_equations(&walker, variable->initial);
        walk_equations(&walker, variable->definitions);
        walk_equations(&walker, variable->derivatives);
        walk_equations(&walker, variable->transitions);
    }
    EACH (constraint, system->constraints) {
        walk(start_in(&walker, constraint->context.loops), constraint->left);
        walk(&walker, constraint->right);
    }
    EACH (rule, system->rules) {
        walk(start_in(&walker, rule->context.loops), rule->subject);
        walk(&walker, rule->level);
        walk_statements(&walker, rule->body);
        walk_statements(&walker, rule->limit);
    }
    EACH (task, system->tasks) {
        walk_statements(start_in(&walker, task->context.loops), task->body);
    }
    EACH (statistic, system->statistics) {
        walk(start_in(&walker, statistic->loops), statistic->subject);
    }
    walk_statements(start_in(&walker, (Loops){0}), system->opening);
    walk(&walker, system->plan.until);
    walk_columns(&walker, system->plan.observed);
    walk_columns(&walker, system->plan.measures);
    walk_columns(&walker, system->plan.expected);
    walk_columns(&walker, system->plan.compared);
    return walker.misplaced;
}
