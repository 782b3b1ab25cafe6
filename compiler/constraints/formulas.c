#include "constraints/formulas.h"

#include "passes/slope.h"
#include "system/evaluate.h"

typedef struct {
    const View *view;
    Expression *reading; // of the unknown
    bool has_failed;
} Solver;

// coefficient * unknown + rest. A part that is 0 is NULL.
typedef struct {
    Expression *coefficient;
    Expression *rest;
} Line;

static Expression *combined(Operation operation, Expression *first, Expression *second) {
    if (first == NULL || second == NULL) {
        return second == NULL ? first : operation == OP_ADD ? second : unary(OP_NEGATE, second);
    }
    return binary(operation, first, second);
}

static Line combined_lines(Operation operation, Line first, Line second) {
    return (Line){combined(operation, first.coefficient, second.coefficient),
                  combined(operation, first.rest, second.rest)};
}

static Expression *scaled(Operation operation, Expression *part, Expression *factor) {
    return part == NULL               ? NULL
           : operation == OP_MULTIPLY ? times(part, factor)
                                      : binary(operation, part, factor);
}

static Line line_of(Solver *solver, Expression *expression);

static Line line_of_product(Solver *solver, const Expression *product) {
    const bool is_second =
        product->operation == OP_MULTIPLY && (dependence_of(solver->view, operand(product, 1)) & ON_OWN) != 0;
    Expression *factor = operand(product, !is_second);
    const Line line = line_of(solver, operand(product, is_second));
    solver->has_failed |= dependence_of(solver->view, factor) != ON_NOTHING;
    return (Line){scaled(product->operation, line.coefficient, factor),
                  scaled(product->operation, line.rest, factor)};
}

static Line line_of(Solver *solver, Expression *expression) {
    if ((dependence_of(solver->view, expression) & ON_OWN) == 0) {
        return (Line){.rest = has_value(expression, 0) ? NULL : expression};
    }
    if (is_operation(expression, OP_ADD) || is_operation(expression, OP_SUBTRACT)) {
        const Line first = line_of(solver, operand(expression, 0));
        return combined_lines(expression->operation, first, line_of(solver, operand(expression, 1)));
    }
    if (is_operation(expression, OP_NEGATE)) {
        return combined_lines(OP_SUBTRACT, (Line){0}, line_of(solver, operand(expression, 0)));
    }
    if (is_operation(expression, OP_MULTIPLY) || is_operation(expression, OP_DIVIDE)) {
        return line_of_product(solver, expression);
    }
    solver->reading = solver->reading != NULL ? solver->reading : expression;
    solver->has_failed |= expression->kind != EXPR_VARIABLE || !expression->variable->is_unknown ||
                          !are_alike(expression, solver->reading);
    return (Line){.coefficient = real_constant(1)};
}

static bool has_static_indices(const Expression *reading) {
    bool are_static = true;
    EACH (index, reading->operands) {
        are_static &= is_static(index);
    }
    return are_static;
}

bool solve_by_formula(const View *view, const Group *group) {
    if (group->unknowns.count != 1 || group->constraints.count != 1) {
        return false;
    }
    Variable *unknown = group->unknowns.items[0];
    const Constraint *constraint = group->constraints.items[0];
    Solver solver = {.view = view};
    const Line left = line_of(&solver, constraint->left);
    const Line right = line_of(&solver, constraint->right);
    if (solver.has_failed || !has_static_indices(solver.reading) ||
        constraint->context.mode != unknown->mode) {
        return false;
    }
    Expression *coefficient = combined(OP_SUBTRACT, left.coefficient, right.coefficient);
    Expression *rest = combined(OP_SUBTRACT, right.rest, left.rest);
    if (!is_constant(coefficient) || has_value(coefficient, 0)) {
        coefficient =
            call(CALL_COEFFICIENT, OPERANDS(coefficient, element_offset(unknown, solver.reading->operands),
                                            site(constraint->span, unknown->shape)));
    }
    Expression *value = binary(OP_DIVIDE, rest != NULL ? rest : real_constant(0), coefficient);
    PUSH(unknown->definitions, NEW(Equation, unknown, solver.reading->operands, value, constraint->context,
                                   .span = constraint->span));
    return true;
}
