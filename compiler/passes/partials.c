#include "passes/partials.h"

#include "passes/slope.h"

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
    const bool picks_one = picks_one_term(reduction);
    Expression *filter = operand(reduction, 2);
    Expression *term = operand(reduction, 3);
    if (picks_one) {
        filter = binary(OP_AND, filter, binary(OP_EQUAL, term, hold(&premise, "extreme", reduction)));
    }
    premise = NEW(Premise, PREMISE_LOOP, premise, .loop = loop_of(reduction));
    gather(partials, term, times(weight, slope_of(reduction, 3)),
           under(premise, picks_one ? PREMISE_FIRST : PREMISE_CONDITION, filter));
}

static void gather(Partials *partials, Expression *expression, Expression *weight, const Premise *premise) {
    enum { HEAVIEST_REPEATED = 8 };
    if (!expression->varies || is_stepwise(expression)) {
        return;
    }
    if (weight->weight > HEAVIEST_REPEATED && expression->kind != EXPR_VARIABLE) {
        weight = hold(&premise, "weight", weight);
    }
    switch (expression->kind) {
    case EXPR_VARIABLE:
    case EXPR_TIME:
    case EXPR_CALL:
        PUSH(*partials, (Partial){expression, weight, premise});
        break;
    case EXPR_IF:
    case EXPR_SELECT:
        for (size_t branch = 1; branch < expression->operands.count; branch++) {
            gather(
                partials, operand(expression, branch), weight,
                under(premise, PREMISE_CONDITION, takes_branch(expression, operand(expression, 0), branch)));
        }
        break;
    case EXPR_REDUCE:
        gather_from_reduction(partials, expression, weight, premise);
        break;
    case EXPR_BIND:
        gather(partials, substitute(operand(expression, 1), expression->variable, operand(expression, 0)),
               weight, premise);
        break;
    default:
        for (size_t index = 0; index < expression->operands.count; index++) {
            if (operand(expression, index)->varies) {
                gather(partials, operand(expression, index), times(weight, slope_of(expression, index)),
                       premise);
            }
        }
    }
}

Partials partials_of(Expression *expression) {
    Partials partials = {0};
    gather(&partials, expression, real_constant(1), NULL);
    return partials;
}
