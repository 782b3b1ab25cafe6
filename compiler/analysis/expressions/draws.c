// Random draws. Each place has a stream of its own, named by what it stands in and not by its line, so that
// editing one part of a model leaves the numbers of the others as they were.
#include "analysis/expressions/expressions.h"

#include "gest/internal/base/base.h"

typedef struct {
    Intrinsic draw;
    size_t count;
    const Type *parameters[3];
} Distribution;

static const Distribution distributions[] = {
    {CALL_DRAW_UNIFORM, 2, {&real_type, &real_type}},
    {CALL_DRAW_EXPONENTIAL, 1, {&real_type}},
    {CALL_DRAW_NORMAL, 2, {&real_type, &real_type}},
    {CALL_DRAW_LOGNORMAL, 2, {&real_type, &real_type}},
    {CALL_DRAW_TRIANGULAR, 3, {&real_type, &real_type, &real_type}},
    {CALL_DRAW_GAMMA, 2, {&real_type, &real_type}},
    {CALL_DRAW_ERLANG, 2, {&integer_type, &real_type}},
    {CALL_DRAW_WEIBULL, 2, {&real_type, &real_type}},
    {CALL_DRAW_BETA, 2, {&real_type, &real_type}},
    {CALL_DRAW_BERNOULLI, 1, {&real_type}},
    {CALL_DRAW_BINOMIAL, 2, {&integer_type, &real_type}},
    {CALL_DRAW_POISSON, 1, {&real_type}},
    {CALL_DRAW_UNIFORM_INTEGER, 2, {&integer_type, &integer_type}},
};

static const Distribution *find_distribution(const char *name) {
    for (size_t index = 0; index < COUNT_OF(distributions); index++) {
        if (same(intrinsics[distributions[index].draw].word, name)) {
            return &distributions[index];
        }
    }
    return NULL;
}

bool is_distribution(const char *name) {
    return find_distribution(name) != NULL;
}

Strings distribution_names(void) {
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(distributions); index++) {
        PUSH(names, intrinsics[distributions[index].draw].word);
    }
    return names;
}

static bool may_draw(const Scope *scope, const AstExpression *draw) {
    if (!scope->rights.draws) {
        error_at(scope, draw->span,
                 scope->rights.is_pure
                     ? "a function is pure, so it cannot draw a random number"
                     : "a random draw cannot stand here, where it would be made again at every evaluation")
            ->help =
            "draw in a statement, a transition or 'set', and keep the result in a state or a parameter";
    }
    return scope->rights.draws;
}

// Each component of an array has its own stream.
static Expression *add_stream(const Scope *scope, const char *distribution) {
    Analyser *analyser = scope->analyser;
    System *system = analyser->system;
    const char *place = format("%s%s %s", scope->prefix, scope->owner, distribution);
    size_t *earlier = map_get(&analyser->stream_keys, place);
    if (earlier == NULL) {
        earlier = allocate(sizeof *earlier);
        map_put(&analyser->stream_keys, place, earlier);
    }
    const Loops loops = component_loops(scope);
    Expression *number = binary(OP_ADD, turn_number(loops), integer_constant((int64_t)system->stream_count));
    PUSH(system->streams, (Stream){format("%s %zu", place, ++*earlier), turn_count(loops)});
    system->stream_count += (size_t)turn_count(loops);
    return number;
}

static Expression *draw(const Scope *scope, const AstExpression *written, Intrinsic distribution,
                        Expressions parameters) {
    Expressions arguments = OPERANDS(add_stream(scope, intrinsics[distribution].word));
    PUSH_ALL(arguments, parameters);
    PUSH(arguments, quoted_site(written->span));
    return call(distribution, arguments);
}

Value lower_draw(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    const Distribution *distribution = find_distribution(callee_name(call));
    if (!may_draw(scope, call) ||
        !check_argument_count(scope, call, distribution->count, distribution->count)) {
        return error_value();
    }
    Shape shape = {0};
    Expressions parameters = {0};
    for (size_t index = 0; index < distribution->count; index++) {
        const AstExpression *written = argument_of(call, index);
        const Value value = distribution->parameters[index] == &integer_type
                                ? scalar(lower_index(scope, written))
                                : lower_as(scope, written, &real_type);
        PUSH(parameters,
             join_shapes(scope, &shape, value.shape, call->span) ? value.element : error_expression());
    }
    return (Value){draw(scope, call, distribution->draw, parameters), shape};
}

static Expression *draw_place(Scope *scope, const AstExpression *call, int64_t count) {
    if (call->list.items.count == 1) {
        return draw(scope, call, CALL_DRAW_UNIFORM_INTEGER,
                    OPERANDS(integer_constant(1), integer_constant(count)));
    }
    const Value weights = lower_as(scope, argument_of(call, 1), &real_type);
    if (is_error(weights.element)) {
        return weights.element;
    }
    if (!shapes_match(weights.shape, (Shape){1, {count}})) {
        error_at(scope, argument_of(call, 1)->span,
                 "'choose' needs a probability for each choice, but this is %s",
                 shape_in_prose(weights.shape));
        return error_expression();
    }
    Expression *list = build((Expression){.kind = EXPR_LIST, .type = &real_type}, list_elements(weights));
    return draw(scope, call, CALL_DRAW_CHOICE, OPERANDS(list));
}

Value lower_choose(Scope *scope, const AstExpression *call, const Type *hint) {
    enum { MOST_WEIGHTS = 10000 };
    if (!may_draw(scope, call) || !check_argument_count(scope, call, 1, 2)) {
        return error_value();
    }
    const Value choices = lower(scope, argument_of(call, 0), hint);
    if (is_error(choices.element)) {
        return error_value();
    }
    if (choices.shape.rank != 1 || (call->list.items.count > 1 && choices.shape.sizes[0] > MOST_WEIGHTS)) {
        error_at(scope, argument_of(call, 0)->span,
                 "'choose' takes a list of up to %d choices, such as [a, b]", MOST_WEIGHTS);
        return error_value();
    }
    Expressions bindings = {0};
    Expression *place = share(draw_place(scope, call, choices.shape.sizes[0]), &bindings);
    return is_error(place) ? error_value()
                           : scalar(wrap_shared(element_at(choices, OPERANDS(place)), bindings));
}
