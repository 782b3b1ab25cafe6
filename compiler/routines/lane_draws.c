// Random draws in lanes. A draw must be made once, and only in the lanes that come to it. So each becomes a
// statement of its own, under the `if` statements that lead to it.
#include "routines/lanes.h"

#include "system/hoist.h"

#include <string.h>

enum { MOST_STREAMS = 256 };

static const char prefix[] = "gest_draw_";

// The others take a varying number of random numbers for each variate, and are slower in lanes than alone.
static const char *vector_draws[] = {"uniform",   "bernoulli",  "exponential",     "weibull", "normal",
                                     "lognormal", "triangular", "uniform_integer", "choice"};

bool is_draw(const Expression *expression) {
    return expression->kind == EXPR_CALL && strncmp(expression->text, prefix, strlen(prefix)) == 0;
}

static Expression *bind_draws(Expression *expression, void *context) {
    Expression *bound = expression->has_effect ? map_operands(expression, bind_draws, context) : expression;
    if (!is_draw(expression)) {
        return bound;
    }
    Variable *local = new_local("drawn", expression->type);
    return build((Expression){.kind = EXPR_BIND, .type = expression->type, .variable = local},
                 OPERANDS(bound, read_scalar(local)));
}

static Statements with_bound_draws(Statements statements) {
    Statements bound = {0};
    EACH (original, statements) {
        Statement *statement = duplicate(original, sizeof *original);
        statement->operands = (Expressions){0};
        EACH (expression, original->operands) {
            PUSH(statement->operands, bind_draws(expression, NULL));
        }
        statement->body = with_bound_draws(original->body);
        statement->otherwise = with_bound_draws(original->otherwise);
        PUSH(bound, statement);
    }
    return bound;
}

Statements with_draws_apart(Statements statements) {
    return hoist(with_bound_draws(statements));
}

// A draw's operands are the run, the stream, the parameters and the site.
Expression *split_draw(Splitter *splitter, const Expression *draw, Expression *mask) {
    const char *distribution = draw->text + strlen(prefix);
    if (find_string((Strings){.items = vector_draws, .count = COUNT_OF(vector_draws)}, distribution) < 0) {
        splitter->obstacle = format("'%s' is drawn faster one run at a time", distribution);
    } else if (splitter->stream_count > MOST_STREAMS) {
        splitter->obstacle = "the model is too large";
    }
    splitter->draws = true;
    Expressions arguments =
        OPERANDS(argument("bank"), operand(draw, 1), mask != NULL ? mask : real_constant(1));
    for (size_t index = 2; index + 1 < draw->operands.count; index++) {
        PUSH(arguments, split_expression(operand(draw, index), splitter));
    }
    Expression *in_lanes = call(&real_type, format("draw_%s", distribution), arguments);
    in_lanes->varies = true;
    return in_lanes;
}
