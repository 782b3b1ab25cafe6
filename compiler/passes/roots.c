#include "passes/roots.h"

#include <math.h>

static bool is_root(const Expression *expression) {
    if (is_operation(expression, OP_POWER)) {
        const Expression *exponent = operand(expression, 1);
        return exponent->type == &real_type &&
               (!is_constant(exponent) || exponent->constant.real != floor(exponent->constant.real));
    }
    return is_operation(expression, OP_SQRT) || is_operation(expression, OP_CBRT);
}

static bool is_alike_but_for_sign(const Expression *a, const Expression *b) {
    const bool are_differences = is_operation(a, OP_SUBTRACT) && is_operation(b, OP_SUBTRACT);
    return are_alike(a, b) || (is_operation(a, OP_NEGATE) && are_alike(operand(a, 0), b)) ||
           (are_differences && are_alike(operand(a, 0), operand(b, 1)) &&
            are_alike(operand(a, 1), operand(b, 0)));
}

// How many of its first operands make an operation zero when they are.
static size_t factor_count(const Expression *expression) {
    if (is_operation(expression, OP_MULTIPLY)) {
        return 2;
    }
    return is_root(expression) || is_operation(expression, OP_DIVIDE) ||
           is_operation(expression, OP_NEGATE) || is_operation(expression, OP_ABS);
}

static bool has_size_as_factor(const Expression *expression) {
    bool has_size = is_operation(expression, OP_ABS);
    for (size_t position = 0; !has_size && position < factor_count(expression); position++) {
        has_size = has_size_as_factor(operand(expression, position));
    }
    return has_size;
}

bool is_root_of_size(const Expression *expression) {
    return is_root(expression) && has_size_as_factor(expression);
}

static Expression *with_operand(const Expression *expression, size_t position, Expression *replacement) {
    Expressions operands = expression_list_of(expression->operands.items, expression->operands.count);
    operands.items[position] = replacement;
    return build(*expression, operands);
}

// If a root of `distance` is a factor of the expression, the expression with the size of the distance
// under that root; else NULL.
static Expression *with_size_under_root(Expression *expression, const Expression *distance,
                                        bool is_under_root) {
    if (is_under_root && is_alike_but_for_sign(expression, distance)) {
        return unary(OP_ABS, expression);
    }
    for (size_t position = 0; position < factor_count(expression); position++) {
        Expression *factor = with_size_under_root(operand(expression, position), distance,
                                                  is_under_root || is_root(expression));
        if (factor != NULL) {
            return with_operand(expression, position, factor);
        }
    }
    return NULL;
}

// The sign, but for a ramp that is far too narrow to matter.
static Expression *steep_ramp(Expression *distance) {
    Expression *steep = binary(OP_MULTIPLY, distance, real_constant(1e100));
    return binary(OP_MIN, binary(OP_MAX, steep, real_constant(-1)), real_constant(1));
}

// If a factor is the sign of what stands under a root in `product`, the expression with a ramp for it.
static Expression *with_ramp_for_sign(Expression *expression, Expression *product) {
    if (is_operation(expression, OP_SIGN)) {
        Expression *distance = operand(expression, 0);
        return with_size_under_root(product, distance, false) != NULL ? steep_ramp(distance) : NULL;
    }
    for (size_t position = 0; !is_root(expression) && position < factor_count(expression); position++) {
        Expression *factor = with_ramp_for_sign(operand(expression, position), product);
        if (factor != NULL) {
            return with_operand(expression, position, factor);
        }
    }
    return NULL;
}

static Expression *join_branches(const Expression *choice) {
    const Expression *test = operand(choice, 0);
    const bool is_greater = is_operation(test, OP_GREATER) || is_operation(test, OP_AT_LEAST);
    if (!is_greater && !is_operation(test, OP_LESS) && !is_operation(test, OP_AT_MOST)) {
        return NULL;
    }
    Expression *left = operand(test, 0);
    Expression *right = operand(test, 1);
    Expression *distance = has_value(right, 0) ? left : binary(OP_SUBTRACT, left, right);
    Expression *above = with_size_under_root(operand(choice, is_greater ? 1 : 2), distance, false);
    Expression *below = with_size_under_root(operand(choice, is_greater ? 2 : 1), distance, false);
    if (above == NULL || below == NULL) {
        return NULL;
    }
    Expression *share =
        binary(OP_DIVIDE, binary(OP_ADD, steep_ramp(distance), real_constant(1)), real_constant(2));
    return binary(OP_ADD, binary(OP_MULTIPLY, share, above),
                  binary(OP_MULTIPLY, binary(OP_SUBTRACT, real_constant(1), share), below));
}

Expression *join_roots(Expression *expression) {
    if (expression->type != &real_type) {
        return NULL;
    }
    if (expression->kind == EXPR_IF) {
        return join_branches(expression);
    }
    return is_operation(expression, OP_MULTIPLY) ? with_ramp_for_sign(expression, expression) : NULL;
}
