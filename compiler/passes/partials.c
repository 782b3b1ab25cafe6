#include "passes/partials.h"

#include "passes/differentiate.h"

static void gather(Partials *partials, Expression *expression, Expression *weight, const Premise *premise);

static const Premise *under(const Premise *outer, PremiseKind kind, Expression *condition) {
    return has_value(condition, 1) ? outer : NEW(Premise, kind, outer, .expression = condition);
}

static Expression *hold(const Premise **premise, const char *name, Expression *value) {
    Expression *local = local_like(name, value);
    *premise = NEW(Premise, PREMISE_LOCAL, *premise, value, .local = local->variable);
    return local;
}

static void gather_from_reduction(Partials *partials, Expression *reduction, Expression *weight,
                                  const Premise *premise) {
    const Operation operation = reduction->reduction.operation;
    const bool picks_one = operation == OP_MIN || operation == OP_MAX;
    Expression *filter = operand(reduction, 2);
    Expression *term = operand(reduction, 3);
    if (picks_one) {
        filter = binary(OP_AND, filter, binary(OP_EQUAL, term, hold(&premise, "extreme", reduction)));
    }
    premise = NEW(Premise, PREMISE_LOOP, premise, .loop = loop_of(reduction));
    gather(partials, term, operation == OP_MULTIPLY ? times(weight, other_factors(reduction)) : weight,
           under(premise, picks_one ? PREMISE_FIRST : PREMISE_CONDITION, filter));
}

static Expression *is_chosen(const Expression *choice, size_t branch) {
    Expression *test = operand(choice, 0);
    return choice->kind == EXPR_SELECT ? binary(OP_EQUAL, test, integer_constant((int64_t)branch))
           : branch == 1               ? test
                                       : unary(OP_NOT, test);
}

static void gather(Partials *partials, Expression *expression, Expression *weight, const Premise *premise) {
    enum { HEAVIEST_REPEATED = 8 };
    if (!expression->varies) {
        return;
    }
    if (weight->weight > HEAVIEST_REPEATED && expression->kind != EXPR_VARIABLE) {
        weight = hold(&premise, "weight", weight);
    }
    switch (expression->kind) {
    case EXPR_VARIABLE:
    case EXPR_TIME:
        PUSH(*partials, (Partial){expression, weight, premise});
        break;
    case EXPR_IF:
    case EXPR_SELECT:
        for (size_t branch = 1; branch < expression->operands.count; branch++) {
            gather(partials, operand(expression, branch), weight,
                   under(premise, PREMISE_CONDITION, is_chosen(expression, branch)));
        }
        break;
    case EXPR_REDUCE:
        gather_from_reduction(partials, expression, weight, premise);
        break;
    case EXPR_PAST:
        gather(partials, operand(expression, 1), times(weight, call(CALL_PAST_SLOPE, expression->operands)),
               premise);
        break;
    default:
        for (size_t index = 0; index < expression->operands.count; index++) {
            if (operand(expression, index)->varies) {
                gather(partials, operand(expression, index),
                       times(weight, partial_derivative(expression, index)), premise);
            }
        }
    }
}

Partials partials_of(Expression *expression) {
    Partials partials = {0};
    gather(&partials, expression, real_constant(1), NULL);
    return partials;
}
