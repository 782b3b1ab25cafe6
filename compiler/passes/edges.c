#include "passes/edges.h"

#include "passes/demand.h"

#include <math.h>

static bool is_even(const Expression *exponent) {
    return is_constant(exponent) && fmod(exponent->constant.real, 2) == 0;
}

// By its form alone. It spares a guard for every distance.
static bool is_never_negative(const Expression *value) {
    if (is_constant(value)) {
        return value->type == &real_type && value->constant.real >= 0;
    }
    if (value->kind == EXPR_REDUCE) {
        return is_never_negative(operand(value, 3));
    }
    if (value->kind != EXPR_OPERATION) {
        return false;
    }
    const Expression *first = operand(value, 0);
    switch (value->operation) {
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_ADD:
        return (value->operation == OP_MULTIPLY && are_alike(first, operand(value, 1))) ||
               (is_never_negative(first) && is_never_negative(operand(value, 1)));
    case OP_POWER:
        return is_even(operand(value, 1)) || is_never_negative(first);
    default:
        return value->operation == OP_EXP || value->operation == OP_HYPOT || value->operation == OP_COSH;
    }
}

static Expression *is_fractional(Expression *exponent) {
    return binary(OP_GREATER, exponent, binary(OP_MAX, unary(OP_FLOOR, exponent), real_constant(0)));
}

static Expression *is_root(const Expression *expression) {
    if (is_operation(expression, OP_POWER) && expression->type == &real_type) {
        return operand(expression, 1)->varies ? truth(false) : is_fractional(operand(expression, 1));
    }
    return truth(is_operation(expression, OP_SQRT));
}

Edges edges_of(const Expression *operation) {
    Edges edges = {0};
    if (operation->operation == OP_ASIN || operation->operation == OP_ACOS) {
        PUSH(edges, (Edge){truth(true), -1, .is_upper = false});
        PUSH(edges, (Edge){truth(true), 1, .is_upper = true});
    } else if (operation->operation == OP_ACOSH) {
        PUSH(edges, (Edge){truth(true), 1, .is_upper = false});
    } else if (!has_value(is_root(operation), 0) && !is_never_negative(operand(operation, 0))) {
        PUSH(edges, (Edge){is_root(operation), 0, .is_upper = false});
    }
    return edges;
}

// How many of its first operands make an operation zero when they are.
static size_t factor_count(const Expression *expression) {
    if (expression->kind != EXPR_OPERATION) {
        return 0;
    }
    switch (expression->operation) {
    case OP_MULTIPLY:
        return 2;
    case OP_DIVIDE:
    case OP_NEGATE:
    case OP_ABS:
    case OP_POWER:
    case OP_SQRT:
    case OP_CBRT:
        return 1;
    default:
        return 0;
    }
}

typedef struct {
    Set roots;
    Set terms; // that have been looked into
} Divisors;

static bool has_kink_as_factor(const Expression *expression) {
    bool has_kink = is_operation(expression, OP_ABS);
    for (size_t position = 0; !has_kink && position < factor_count(expression); position++) {
        has_kink = has_kink_as_factor(operand(expression, position));
    }
    return has_kink;
}

// A term may have other uses, which need the edge of its root unless that cannot be passed anyway.
static void note_factors(Divisors *divisors, const Expression *factor, bool is_in_term) {
    if (factor->kind == EXPR_VARIABLE && set_add(&divisors->terms, factor->variable)) {
        EACH (equation, factor->variable->definitions) {
            note_factors(divisors, equation->value, true);
        }
    }
    const bool is_any_root = !has_value(is_root(factor), 0) || is_operation(factor, OP_CBRT);
    if (is_any_root && (!is_in_term || has_kink_as_factor(factor))) {
        set_add(&divisors->roots, factor);
    }
    for (size_t position = 0; position < factor_count(factor); position++) {
        note_factors(divisors, operand(factor, position), is_in_term);
    }
}

static void note_divisor(const Expression *expression, void *context) {
    Divisors *divisors = context;
    if (is_operation(expression, OP_DIVIDE)) {
        note_factors(divisors, operand(expression, 1), false);
    } else if (is_operation(expression, OP_POWER) && expression->type == &real_type &&
               has_value(binary(OP_LESS, operand(expression, 1), real_constant(0)), 1)) {
        set_add(&divisors->roots, expression);
        note_factors(divisors, operand(expression, 0), false);
    }
}

Set find_dividing_roots(const System *system, Expressions expressions) {
    Divisors divisors = {0};
    visit_through_terms(system, expressions, note_divisor, &divisors);
    return divisors.roots;
}
