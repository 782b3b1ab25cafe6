#include "passes/cancellation.h"

#include "gest/internal/base/thresholds.h"
#include "passes/slope.h"

// The first thing that varies and is not an operation.
static Expression *first_reading(Expression *expression) {
    EACH (part, expression->operands) {
        if (expression->kind == EXPR_OPERATION && part->varies) {
            return first_reading(part);
        }
    }
    return expression;
}

// NULL if the expression changes with anything else.
static Expression *slope_by(Expression *expression, const Expression *reading) {
    if (expression->kind != EXPR_OPERATION) {
        return are_alike(expression, reading) ? real_constant(1) : NULL;
    }
    Expression *sum = NULL;
    for (size_t index = 0; index < expression->operands.count; index++) {
        if (!operand(expression, index)->varies) {
            continue;
        }
        Expression *inner = slope_by(operand(expression, index), reading);
        if (inner == NULL || has_trait(expression->operation, HAS_PLATEAUS) ||
            is_operation(expression, OP_ABS)) {
            return NULL;
        }
        Expression *term = times(slope_of(expression, index), inner);
        sum = sum != NULL ? binary(OP_ADD, sum, term) : term;
    }
    return sum;
}

// For an expression that has a slope.
static Expression *value_at(Expression *expression, void *place) {
    if (!expression->varies || expression->kind != EXPR_OPERATION) {
        return expression->varies ? place : expression;
    }
    Expression shape = *expression;
    shape.varies = false;
    return build(shape, transform_all(expression->operands, value_at, place));
}

static Expression *linear_factor(Expression *dividend, const Expression *reading) {
    const Expression *slope = dividend->varies ? slope_by(dividend, reading) : NULL;
    if (slope != NULL && !slope->varies) {
        return dividend;
    }
    const bool is_product = is_operation(dividend, OP_MULTIPLY);
    if (!is_product && !is_operation(dividend, OP_NEGATE) && !is_operation(dividend, OP_DIVIDE)) {
        return NULL;
    }
    Expression *factor = linear_factor(operand(dividend, 0), reading);
    return factor == NULL && is_product ? linear_factor(operand(dividend, 1), reading) : factor;
}

Cancellation find_cancellation(const Expression *quotient) {
    enum { HEAVIEST_DIVISOR = 50 }; // its slope is written out
    Expression *divisor = operand(quotient, 1);
    const Expression *reading = first_reading(divisor);
    Expression *slope = divisor->weight <= HEAVIEST_DIVISOR ? slope_by(divisor, reading) : NULL;
    Expression *factor = slope != NULL ? linear_factor(operand(quotient, 0), reading) : NULL;
    // A linear divisor, as in x/(K + x), is the common case, and seldom cancels.
    if (factor == NULL || !slope->varies || is_error(slope)) {
        return (Cancellation){0};
    }
    Expression *root =
        unary(OP_NEGATE, binary(OP_DIVIDE, value_at(factor, real_constant(0)), slope_by(factor, reading)));
    Expression *rounding = times(real_constant(gest_instant_width), times(value_at(slope, root), root));
    Expression *cancels = binary(OP_AT_MOST, unary(OP_ABS, value_at(divisor, root)), unary(OP_ABS, rounding));
    return has_value(cancels, 0) ? (Cancellation){0}
                                 : (Cancellation){choose(cancels, factor, real_constant(1)), slope};
}
