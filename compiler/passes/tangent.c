// The tangent of each kind of expression, by the chain rule from what is read up to the result.
#include "passes/tangent.h"

#include "passes/flow.h"
#include "passes/slope.h"

Expression *refuse(const Direction *direction, Span span, const char *reason) {
    const Differentiator *owner = direction->owner;
    report_error(owner->diagnostics, span.source != NULL ? span : owner->system->span,
                 "this has no derivative")
        ->label = reason;
    return error_expression();
}

// A record's stepwise fields mean nothing in its tangent.
Expression *or_zero(Expression *tangent, Expression *original) {
    if (tangent != NULL) {
        return tangent;
    }
    if (original->type->kind != TYPE_RECORD) {
        return original->type == &real_type ? real_constant(0) : original;
    }
    Expressions fields = {0};
    for (size_t field = 0; field < original->type->fields.count; field++) {
        PUSH(fields, or_zero(NULL, read_field(original, (int)field)));
    }
    return build((Expression){.kind = EXPR_RECORD, .type = original->type}, fields);
}

// A branch that is zero stays so, even where the other factor is infinite, as the slope of a root is at 0.
static Expression *scale(Expression *slope, Expression *tangent) {
    if (has_value(slope, 0) || has_value(tangent, 0)) {
        return is_error(slope) ? slope : is_error(tangent) ? tangent : real_constant(0);
    }
    const bool picks =
        slope->kind == EXPR_IF && is_constant(operand(slope, 1)) && is_constant(operand(slope, 2));
    if (picks && (has_value(operand(slope, 1), 0) || has_value(operand(slope, 2), 0))) {
        return choose(operand(slope, 0), scale(operand(slope, 1), tangent),
                      scale(operand(slope, 2), tangent));
    }
    if (tangent->kind == EXPR_IF &&
        (has_value(operand(tangent, 1), 0) || has_value(operand(tangent, 2), 0))) {
        return choose(operand(tangent, 0), scale(slope, operand(tangent, 1)),
                      scale(slope, operand(tangent, 2)));
    }
    return times(slope, tangent);
}

static Expression *by_chain_rule(Direction *direction, const Expression *node) {
    Expression *sum = NULL;
    for (size_t index = 0; index < node->operands.count; index++) {
        Expression *tangent = tangent_of(direction, operand(node, index));
        if (tangent == NULL) {
            continue;
        }
        Expression *slope = slope_of(node, index);
        if (is_error(slope)) {
            return refuse(direction, node->span,
                          is_call(node, CALL_PAST_SLOPE) ? "a delayed value has a slope, but no curvature"
                                                         : NULL);
        }
        sum = sum != NULL ? binary(OP_ADD, sum, scale(slope, tangent)) : scale(slope, tangent);
    }
    return sum;
}

// For a node that only chooses among its operands from `first` on, or packs or unpacks them.
static Expression *by_operand(Direction *direction, const Expression *node, size_t first) {
    Expressions operands = {0};
    bool moves = false;
    EACH (part, node->operands) {
        Expression *tangent = operands.count < first ? part : tangent_of(direction, part);
        moves |= operands.count >= first && tangent != NULL;
        PUSH(operands, or_zero(tangent, part));
    }
    return moves ? build(*node, operands) : NULL;
}

// The turn whose term a reduction picks.
static Expression *picked_turn(Expression *reduction) {
    Variable *index = reduction->reduction.index;
    Expression *extreme = local_like("extreme", reduction);
    Expression *attains =
        binary(OP_AND, operand(reduction, 2), binary(OP_EQUAL, operand(reduction, 3), extreme));
    return with_binding(
        extreme->variable, reduction,
        reduce(OP_MIN, index,
               OPERANDS(operand(reduction, 0), operand(reduction, 1), attains, read_scalar(index))));
}

// The sum has an index of its own, since the seed's indices may read the reduction's.
static Expression *tangent_of_reduction(Direction *direction, Expression *reduction) {
    Expression *tangent = tangent_of(direction, operand(reduction, 3));
    if (tangent == NULL) {
        return NULL;
    }
    Variable *old = reduction->reduction.index;
    const Loop *loop = new_loop(old->name, operand(reduction, 0), operand(reduction, 1));
    Expression *index = read_scalar(loop->index);
    Variable *picked = picks_one_term(reduction) ? new_local("picked", &integer_type) : NULL;
    Expression *filter = picked != NULL ? binary(OP_EQUAL, index, read_scalar(picked))
                                        : substitute(operand(reduction, 2), old, index);
    Expression *term = substitute(scale(slope_of(reduction, 3), tangent), old, index);
    Expression *sum = reduce(OP_ADD, loop->index, OPERANDS(loop->low, loop->high, filter, term));
    return picked != NULL ? with_binding(picked, picked_turn(reduction), sum) : sum;
}

static Expression *tangent_of_binding(Direction *direction, const Expression *binding) {
    Variable *local = binding->variable;
    Expression *value = tangent_of(direction, operand(binding, 0));
    Variable *holder = value != NULL ? local_like(format("d_%s", local->name), value)->variable : NULL;
    address_put(&direction->holders, local, NEW(Holder, .variable = holder));
    Expression *body = tangent_of(direction, operand(binding, 1));
    return body == NULL ? NULL
                        : with_binding(local, operand(binding, 0),
                                       value != NULL ? with_binding(holder, value, body) : body);
}

typedef struct {
    const Direction *direction;
    Set passed;
    bool is_found;
} Search;

static void find_seed(const Expression *expression, void *context) {
    Search *search = context;
    if (expression->kind == EXPR_PAST && set_add(&search->passed, expression->delay)) {
        visit(expression->delay->signal, find_seed, search);
    } else if (expression->kind == EXPR_VARIABLE) {
        const Block *block = block_of(search->direction->owner->system->initial, expression->variable);
        search->is_found |= expression->variable == search->direction->seed;
        if (block != NULL && set_add(&search->passed, block)) {
            visit_block(block, find_seed, search);
        }
    }
}

bool rests_on_seed(const Direction *direction, const Expression *expression) {
    Search search = {.direction = direction};
    visit(expression, find_seed, &search);
    return search.is_found;
}

static Expression *tangent_of_past(Direction *direction, const Expression *past) {
    if (past->delay->signal->type != &real_type) {
        return NULL;
    }
    if (is_by_parameter(direction) && rests_on_seed(direction, past->delay->signal)) {
        return refuse(direction, past->span,
                      format("its history does not say how it depends on '%s'", direction->seed->name));
    }
    return has_flowing_past(direction->owner->system, past->delay) ? by_chain_rule(direction, past) : NULL;
}

Expression *tangent_of(Direction *direction, Expression *expression) {
    if (is_error(expression) || is_stepwise(expression)) {
        return is_error(expression) ? expression : NULL;
    }
    switch (expression->kind) {
    case EXPR_TIME:
        return direction->seed == NULL ? real_constant(1) : NULL;
    case EXPR_VARIABLE:
        return tangent_of_variable(direction, expression);
    case EXPR_IF:
    case EXPR_SELECT:
        return by_operand(direction, expression, 1);
    case EXPR_RECORD:
    case EXPR_FIELD:
        return by_operand(direction, expression, 0);
    case EXPR_REDUCE:
        return tangent_of_reduction(direction, expression);
    case EXPR_BIND:
        return tangent_of_binding(direction, expression);
    case EXPR_PAST:
        return tangent_of_past(direction, expression);
    default:
        return by_chain_rule(direction, expression);
    }
}
