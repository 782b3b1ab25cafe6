#include "passes/slope.h"

#include "system/system.h"

#include <math.h>

Expression *times(Expression *a, Expression *b) {
    return has_value(b, -1)   ? unary(OP_NEGATE, a)
           : has_value(a, -1) ? unary(OP_NEGATE, b)
                              : binary(OP_MULTIPLY, a, b);
}

static Expression *square(Expression *x) {
    return binary(OP_POWER, x, real_constant(2));
}

static Expression *over(double numerator, Expression *denominator) {
    return binary(OP_DIVIDE, real_constant(numerator), denominator);
}

static Expression *plus(Expression *x, double amount) {
    return binary(OP_ADD, x, real_constant(amount));
}

static Expression *one_minus_square(Expression *x) {
    return binary(OP_SUBTRACT, real_constant(1), square(x));
}

static Expression *slope_of_function(Operation operation, Expression *x) {
    const double two_over_root_pi = 1.1283791670955126;
    switch (operation) {
    case OP_NEGATE:
        return real_constant(-1);
    case OP_ABS:
        return unary(OP_SIGN, x);
    case OP_SQRT:
        return over(0.5, unary(OP_SQRT, x));
    case OP_CBRT:
        return over(1.0 / 3, square(unary(OP_CBRT, x)));
    case OP_EXP:
    case OP_EXPM1:
        return unary(OP_EXP, x);
    case OP_LOG:
        return over(1, x);
    case OP_LOG1P:
        return over(1, plus(x, 1));
    case OP_LOG2:
    case OP_LOG10:
        return over(1 / log(operation == OP_LOG2 ? 2 : 10), x);
    case OP_SIN:
        return unary(OP_COS, x);
    case OP_COS:
        return unary(OP_NEGATE, unary(OP_SIN, x));
    case OP_TAN:
        return plus(square(unary(OP_TAN, x)), 1);
    case OP_ASIN:
    case OP_ACOS:
        return over(operation == OP_ASIN ? 1 : -1, unary(OP_SQRT, one_minus_square(x)));
    case OP_ATAN:
        return over(1, plus(square(x), 1));
    case OP_SINH:
    case OP_COSH:
        return unary(operation == OP_SINH ? OP_COSH : OP_SINH, x);
    case OP_TANH:
        return one_minus_square(unary(OP_TANH, x));
    case OP_ASINH:
    case OP_ACOSH:
        return over(1, unary(OP_SQRT, plus(square(x), operation == OP_ASINH ? 1 : -1)));
    case OP_ATANH:
        return over(1, one_minus_square(x));
    case OP_ERF:
    case OP_ERFC:
        return times(real_constant(operation == OP_ERF ? two_over_root_pi : -two_over_root_pi),
                     unary(OP_EXP, unary(OP_NEGATE, square(x))));
    default:
        return error_expression();
    }
}

// A power of 0 stays 0 as the exponent moves, where the general rule gives 0 times infinity.
static Expression *slope_by_exponent(Expression *base, Expression *exponent) {
    return choose(binary(OP_EQUAL, base, real_constant(0)), real_constant(0),
                  times(binary(OP_POWER, base, exponent), unary(OP_LOG, base)));
}

static Expression *slope_of_operation(const Expression *operation, size_t operand_index) {
    if (operation->operands.count == 1) {
        return slope_of_function(operation->operation, operand(operation, 0));
    }
    const bool is_first = operand_index == 0;
    Expression *a = operand(operation, 0);
    Expression *b = operand(operation, 1);
    switch (operation->operation) {
    case OP_ADD:
        return real_constant(1);
    case OP_SUBTRACT:
        return real_constant(is_first ? 1 : -1);
    case OP_MULTIPLY:
        return is_first ? b : a;
    case OP_DIVIDE:
        return is_first ? over(1, b) : unary(OP_NEGATE, binary(OP_DIVIDE, binary(OP_DIVIDE, a, b), b));
    case OP_POWER:
        if (is_first && has_value(b, 0)) {
            return real_constant(0); // the general rule gives 0 times infinity at 0
        }
        return is_first ? times(b, binary(OP_POWER, a, plus(b, -1))) : slope_by_exponent(a, b);
    case OP_MOD:
        return is_first ? real_constant(1) : unary(OP_NEGATE, unary(OP_FLOOR, binary(OP_DIVIDE, a, b)));
    case OP_ATAN2:
        return binary(OP_DIVIDE, is_first ? b : unary(OP_NEGATE, a), binary(OP_ADD, square(a), square(b)));
    case OP_HYPOT:
        return binary(OP_DIVIDE, is_first ? a : b, binary(OP_HYPOT, a, b));
    case OP_MIN:
    case OP_MAX:
        // A tie is shared, so that the slopes of min(x, 0) and max(x, 0) add up to 1 there too.
        return choose(binary(operation->operation == OP_MIN ? OP_LESS : OP_GREATER, a, b),
                      real_constant(is_first),
                      choose(binary(OP_EQUAL, a, b), real_constant(0.5), real_constant(!is_first)));
    default:
        return error_expression();
    }
}

static Expression *other_factors(const Expression *product) {
    Variable *index = product->reduction.index;
    Variable *other = new_loop("other", operand(product, 0), operand(product, 1))->index;
    Expression *is_other = binary(OP_UNEQUAL, read_scalar(other), read_scalar(index));
    Expression *filter = binary(OP_AND, is_other, substitute(operand(product, 2), index, read_scalar(other)));
    return reduce(OP_MULTIPLY, other,
                  OPERANDS(operand(product, 0), operand(product, 1), filter,
                           substitute(operand(product, 3), index, read_scalar(other))));
}

static Expression *slope_of_table(const Expression *lookup) {
    Expression *table = call(CALL_TABLE_OF, OPERANDS(integer_constant((int64_t)lookup->table->number)));
    const Expression piece = {
        .kind = EXPR_CALL, .type = &integer_type, .span = lookup->span, .intrinsic = CALL_TABLE_PIECE};
    return call(CALL_TABLE_SLOPE, OPERANDS(table, build(piece, OPERANDS(table, operand(lookup, 0)))));
}

Expression *slope_of(const Expression *node, size_t operand_index) {
    switch (node->kind) {
    case EXPR_OPERATION:
        return slope_of_operation(node, operand_index);
    case EXPR_REDUCE:
        return node->reduction.operation == OP_MULTIPLY ? other_factors(node) : real_constant(1);
    case EXPR_TABLE:
        return slope_of_table(node);
    case EXPR_PAST:
        return build(
            (Expression){
                .kind = EXPR_CALL, .type = &real_type, .span = node->span, .intrinsic = CALL_PAST_SLOPE},
            node->operands);
    default:
        return error_expression();
    }
}

bool picks_one_term(const Expression *reduction) {
    return reduction->reduction.operation == OP_MIN || reduction->reduction.operation == OP_MAX;
}

bool is_stepwise(const Expression *node) {
    return (node->type != &real_type && node->type->kind != TYPE_RECORD) ||
           (node->kind == EXPR_OPERATION && has_trait(node->operation, ONLY_JUMPS)) ||
           (node->kind == EXPR_TABLE && node->table->is_stepwise) || is_call(node, CALL_HELD) ||
           is_call(node, CALL_TABLE_SLOPE);
}
