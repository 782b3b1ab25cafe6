// Random draws in lanes. A draw must be made once, and only in the lanes that come to it. So each becomes a
// statement of its own, under the `if` statements that lead to it.
#include "routines/lanes.h"

#include "passes/hoist.h"

enum { MOST_STREAMS = 256 };

static Expression *bind_draws(Expression *expression, void *context) {
    Expression *bound = expression->has_effect ? map_operands(expression, bind_draws, context) : expression;
    if (!is_call_with(expression, EFFECT_DRAWS)) {
        return bound;
    }
    Variable *local = new_local("drawn", expression->type);
    return with_binding(local, bound, read_scalar(local));
}

static void bind_draws_in(Statement *statement, Statements *out, void *context) {
    statement->operands = transform_all(statement->operands, bind_draws, context);
    rewrite_nested(statement, bind_draws_in, context);
    PUSH(*out, statement);
}

Statements with_draws_apart(Statements statements) {
    return hoist(map_statements(statements, bind_draws_in, NULL));
}

// A draw's operands are the stream, the parameters and the site.
Expression *split_draw(Splitter *splitter, const Expression *draw, Expression *mask) {
    const IntrinsicInfo *distribution = &intrinsics[draw->intrinsic];
    if (distribution->in_lanes == NULL) {
        splitter->obstacle = format("'%s' is drawn faster one run at a time", distribution->word);
    } else if (splitter->stream_count > MOST_STREAMS) {
        splitter->obstacle = "the model is too large";
    }
    splitter->draws = true;
    Expressions arguments = OPERANDS(operand(draw, 0), mask != NULL ? mask : real_constant(1));
    for (size_t index = 1; index + 1 < draw->operands.count; index++) {
        PUSH(arguments, split_expression(operand(draw, index), splitter));
    }
    return build(
        (Expression){.kind = EXPR_CALL, .type = &real_type, .varies = true, .intrinsic = draw->intrinsic},
        arguments);
}
