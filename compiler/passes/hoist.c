#include "passes/hoist.h"

#include "system/evaluate.h"
#include "system/nesting.h"

static Expression *hoist_from(Expression *expression, void *context);

static const char *reduction_name(Operation operation) {
    static const char *const names[] = {
        [OP_ADD] = "sum", [OP_MULTIPLY] = "product", [OP_MIN] = "least", [OP_MAX] = "greatest"};
    return names[operation];
}

static Expression *hoist_reduction(Expression *reduction, Statements *out) {
    const Operation operation = reduction->reduction.operation;
    Expression *low = hoist_from(operand(reduction, 0), out);
    Expression *high = hoist_from(operand(reduction, 1), out);
    // C reads a loop's limit at each turn, which would draw it again, or see a queue that the terms have
    // shortened.
    if (reduction->has_effect && !is_static(high)) {
        high = hold_in_local(out, "last", high);
    }
    Expression *total =
        declare_like(out, reduction_name(operation), reduction, empty_reduction(operation, reduction->type));
    Statements turn = {0};
    Statements term = {0};
    Expression *filter = hoist_from(operand(reduction, 2), &turn);
    Expression *value = hoist_from(operand(reduction, 3), &term);
    PUSH(term, assignment(total, with_span(binary(operation, total, value), reduction->span)));
    add_if(&turn, filter, term);
    PUSH(*out, for_statement(reduction->reduction.index, low, high, turn));
    return total;
}

// `a and b` is `if a then b else false`, and `a or b` is `if a then true else b`.
static Expression *hoist_choice(Expression *original, Statements *out) {
    Expression *then = is_operation(original, OP_OR) ? truth(true) : operand(original, 1);
    Expression *otherwise = is_operation(original, OP_AND) ? truth(false) : LAST(original->operands);
    Statements branches[2] = {{0}, {0}};
    Expression *test = hoist_from(operand(original, 0), out);
    Expression *values[2] = {hoist_from(then, &branches[0]), hoist_from(otherwise, &branches[1])};
    if (branches[0].count + branches[1].count == 0) {
        if (original->kind == EXPR_OPERATION) {
            return binary(original->operation, test, values[original->operation == OP_OR]);
        }
        return choose(test, values[0], values[1]);
    }
    Expression *result = declare_like(out, "choice", original, NULL);
    PUSH(branches[0], assignment(result, values[0]));
    PUSH(branches[1], assignment(result, values[1]));
    PUSH(*out, if_statement(test, branches[0], branches[1]));
    return result;
}

// Halves the choices, so that a long list needs few comparisons.
static Expression *as_choices(const Expression *selection, Expression *index, size_t first, size_t last) {
    if (first == last) {
        return operand(selection, first);
    }
    const size_t middle = (first + last) / 2;
    return choose(binary(OP_AT_MOST, index, integer_constant((int64_t)middle)),
                  as_choices(selection, index, first, middle),
                  as_choices(selection, index, middle + 1, last));
}

// A list of constants becomes a C array.
static Expression *hoist_selection(Expression *selection, Statements *out) {
    for (size_t choice = 1; choice < selection->operands.count; choice++) {
        if (!is_constant(operand(selection, choice))) {
            Expression *index = hoist_from(operand(selection, 0), out);
            index = index->weight > 1 ? hold_in_local(out, "place", index) : index;
            return hoist_from(as_choices(selection, index, 1, selection->operands.count - 1), out);
        }
    }
    return map_operands(selection, hoist_from, out);
}

// In a process an empty queue makes the taker wait, and the next `put` fills its local.
static Expression *hoist_take(Expression *take, Statements *out) {
    Expression *queue = hoist_from(operand(take, 0), out);
    Expression *item = declare_like(out, "item", take, NULL);
    Expression *storage = build((Expression){.kind = EXPR_STORAGE, .type = item->type}, OPERANDS(item));
    Expression *place = quoted_site(take->span);
    if (take->waits) {
        Expression *has_item = call(CALL_TAKE_OR_WAIT, OPERANDS(argument("self"), queue, storage, place));
        Statement *wait = suspension(take->span);
        PUSH(*out, if_then(unary(OP_NOT, has_item), STATEMENTS(wait)));
    } else {
        PUSH(*out, call_statement(CALL_TAKE, OPERANDS(queue, storage, place)));
    }
    return item;
}

// The local is a new one, since a derivative may hold the same binding several times.
static Expression *hoist_binding(const Expression *binding, Statements *out) {
    Expression *value = hoist_from(operand(binding, 0), out);
    Expression *local = declare_like(out, binding->variable->name, value, value);
    return hoist_from(substitute(operand(binding, 1), binding->variable, local), out);
}

static Expression *hoist_from(Expression *expression, void *context) {
    Statements *out = context;
    switch (expression->kind) {
    case EXPR_REDUCE:
        return hoist_reduction(expression, out);
    case EXPR_SELECT:
        return hoist_selection(expression, out);
    case EXPR_TAKE:
        return hoist_take(expression, out);
    case EXPR_BIND:
        return hoist_binding(expression, out);
    default:
        // Each place that draws has its own stream, so the order of draws needs no fixing.
        return is_branching(expression) ? hoist_choice(expression, out)
                                        : map_operands(expression, hoist_from, out);
    }
}

static void hoist_statement(Statement *statement, Statements *out, void *context) {
    Statements before = {0};
    statement->operands = transform_all(statement->operands, hoist_from, &before);
    rewrite_nested(statement, hoist_statement, context);
    if (before.count == 0 || statement->kind == STATEMENT_DECLARE) {
        add_statements(out, before);
        PUSH(*out, statement);
    } else {
        PUSH(before, statement);
        PUSH(*out, block_statement(STATEMENT_BLOCK, before));
    }
}

Statements hoist(Statements statements) {
    return map_statements(statements, hoist_statement, NULL);
}
