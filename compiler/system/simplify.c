#include "system/simplify.h"

#include "system/evaluate.h"

#include <math.h>

static Expression *fold(const Expression *expression) {
    bool is_literal = expression->type == &real_type;
    EACH (part, expression->operands) {
        if (!is_constant(part)) {
            return NULL;
        }
        is_literal &= part->is_literal;
    }
    Expression folded = {.kind = EXPR_CONSTANT, .type = expression->type, .span = expression->span};
    if (!evaluate(expression, NULL, &folded.constant)) {
        return NULL;
    }
    folded.is_literal = is_literal && fabs(folded.constant.real) <= 0x1p53 &&
                        folded.constant.real == floor(folded.constant.real);
    return build(folded, NO_OPERANDS);
}

static Expression *simplify_logic(Expression *expression) {
    Expression *left = operand(expression, 0);
    Expression *right = operand(expression, 1);
    const bool deciding = expression->operation == OP_OR;
    if (is_constant(left)) {
        return has_value(left, deciding) ? left : right;
    }
    return has_value(right, !deciding) ? left : expression;
}

// (i + 2) - 1 becomes i + 1, which is what an index counted from 1 needs to read well in C.
static Expression *gather_offset(Expression *expression) {
    int64_t offset = 0;
    Expression *base = expression;
    int layers = 0;
    for (; (is_operation(base, OP_ADD) || is_operation(base, OP_SUBTRACT)) && is_constant(operand(base, 1)) &&
           layers < 2;
         base = operand(base, 0), layers++) {
        if (!range_is_safe(range_of(base)) || !range_is_safe(range_of(operand(base, 0)))) {
            return expression;
        }
        offset += (is_operation(base, OP_ADD) ? 1 : -1) * operand(base, 1)->constant.whole;
    }
    if (layers < 2 && !(layers == 1 && offset == 0)) {
        return expression;
    }
    return offset == 0 ? base
                       : binary(offset > 0 ? OP_ADD : OP_SUBTRACT, base,
                                integer_constant(offset > 0 ? offset : -offset));
}

static Expression *simplify_binary(Expression *expression) {
    Expression *left = operand(expression, 0);
    Expression *right = operand(expression, 1);
    const Operation operation = expression->operation;
    if (operation == OP_AND || operation == OP_OR) {
        return simplify_logic(expression);
    }
    if ((operation == OP_MULTIPLY || operation == OP_DIVIDE || operation == OP_POWER ||
         operation == OP_QUOTIENT) &&
        has_value(right, 1)) {
        return left;
    }
    if (operation == OP_MULTIPLY && has_value(left, 1)) {
        return right;
    }
    // A `let` in a loop is written out wherever it is read, so repeated squaring would double in length each
    // time.
    if (operation == OP_MULTIPLY && left->type == &real_type && left->depth > 2 && !left->has_effect &&
        are_alike(left, right)) {
        return with_span(binary(OP_POWER, left, real_constant(2)), expression->span);
    }
    if (left->type == &real_type) {
        return expression;
    }
    // C compilers warn of a whole value compared with itself.
    if (is_comparison(operation) && !left->has_effect && are_alike(left, right)) {
        return truth(operation == OP_EQUAL || operation == OP_AT_MOST || operation == OP_AT_LEAST);
    }
    if (left->type == &boolean_type && is_comparison(operation) && is_constant(right)) {
        return has_value(right, operation == OP_EQUAL) ? left : unary(OP_NOT, left);
    }
    return operation == OP_ADD && has_value(left, 0) ? right : gather_offset(expression);
}

static Expression *simplify_operation(Expression *expression) {
    Expression *folded = fold(expression);
    if (folded != NULL) {
        return folded;
    }
    if (expression->operands.count == 2) {
        return simplify_binary(expression);
    }
    const Expression *inner = operand(expression, 0);
    const bool undoes_itself =
        expression->operation == OP_NOT || (expression->operation == OP_NEGATE && inner->type == &real_type);
    return undoes_itself && is_operation(inner, expression->operation) ? operand(inner, 0) : expression;
}

static Expression *simplify_field(Expression *expression) {
    Expression *record = operand(expression, 0);
    if (record->kind == EXPR_IF) {
        return choose(operand(record, 0), build(*expression, OPERANDS(operand(record, 1))),
                      build(*expression, OPERANDS(operand(record, 2))));
    }
    if (record->kind == EXPR_SELECT) {
        Expressions choices = OPERANDS(operand(record, 0));
        for (size_t choice = 1; choice < record->operands.count; choice++) {
            PUSH(choices, build(*expression, OPERANDS(operand(record, choice))));
        }
        return build((Expression){.kind = EXPR_SELECT, .type = expression->type}, choices);
    }
    return record->kind == EXPR_RECORD && !record->has_effect ? operand(record, (size_t)expression->field)
                                                              : expression;
}

static Expression *simplify_choice(Expression *expression) {
    const Expression *test = operand(expression, 0);
    Expression *chosen = is_constant(test) ? chosen_branch(expression, test->constant) : NULL;
    return chosen != NULL ? chosen : expression;
}

static Expression *simplify_index_check(Expression *expression) {
    const Range range = range_of(operand(expression, 0));
    const bool is_inside = range.low >= 1 && range.high <= (double)operand(expression, 1)->constant.whole;
    return is_inside ? operand(expression, 0) : expression;
}

// A short reduction over constants is itself a constant, so that it can size an array.
static Expression *simplify_reduction(Expression *expression) {
    enum { MOST_TURNS_FOLDED = 1000 };
    Expression folded = {.kind = EXPR_CONSTANT, .type = expression->type};
    const bool is_short =
        is_constant(operand(expression, 0)) && is_constant(operand(expression, 1)) &&
        range_of(operand(expression, 1)).high - range_of(operand(expression, 0)).low < MOST_TURNS_FOLDED;
    return is_short && is_closed(expression) && evaluate(expression, NULL, &folded.constant)
               ? build(folded, (Expressions){0})
               : expression;
}

Expression *simplify(Expression *expression) {
    switch (expression->kind) {
    case EXPR_OPERATION:
        return simplify_operation(expression);
    case EXPR_IF:
    case EXPR_SELECT:
        return simplify_choice(expression);
    case EXPR_INDEX_CHECK:
        return simplify_index_check(expression);
    case EXPR_FIELD:
        return simplify_field(expression);
    case EXPR_REDUCE:
        return simplify_reduction(expression);
    default:
        return expression;
    }
}
