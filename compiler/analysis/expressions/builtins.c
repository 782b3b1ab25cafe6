// The built-in functions: which there are, and those that need only a few lines.
#include "analysis/expressions/expressions.h"

#include "system/evaluate.h"

#include "gest/internal/base/base.h"

static Operation find_operation(const char *name) {
    Operation operation = 0;
    while (operation < OPERATION_COUNT &&
           !(has_trait(operation, IS_FUNCTION) && same(operations[operation].name, name))) {
        operation++;
    }
    return operation;
}

static Expression *number_term(const Scope *scope, Expression *element, Span span) {
    if (element->type == &boolean_type) {
        return cast(&integer_type, element);
    }
    return element->type == &integer_type ? element : convert(scope, element, &real_type, span);
}

static Expression *truth_term(const Scope *scope, Expression *element, Span span) {
    return cast(&integer_type, convert(scope, element, &boolean_type, span));
}

static Expression *falsehood_term(const Scope *scope, Expression *element, Span span) {
    return cast(&integer_type, unary(OP_NOT, convert(scope, element, &boolean_type, span)));
}

static Expression *unit_term(GEST_UNUSED const Scope *scope, Expression *element, GEST_UNUSED Span span) {
    return is_error(element) ? element : integer_constant(1);
}

static Value lower_mathematical(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    const Operation operation = find_operation(callee_name(call));
    const bool is_extreme = operation == OP_MIN || operation == OP_MAX;
    const size_t arity = operations[operation].unary != NULL ? 1 : 2;
    if (is_extreme && call->list.items.count == 1) {
        return scalar(lower_reduction(scope, operation, argument_of(call, 0), number_term));
    }
    if (!check_argument_count(scope, call, arity, is_extreme ? SIZE_MAX : arity)) {
        return error_value();
    }
    Value result = lower(scope, argument_of(call, 0), NULL);
    for (size_t index = arity - 1; index < call->list.items.count; index++) {
        result = apply_operation(scope, operation, result,
                                 arity > 1 ? lower(scope, argument_of(call, index), NULL) : (Value){0},
                                 call->span);
    }
    return result;
}

static bool is_about(Scope *scope, const AstExpression *call, AstItemKind kind) {
    const Symbol *subject = call->list.items.count > 0 ? peek_symbol(scope, argument_of(call, 0)) : NULL;
    return subject != NULL && subject->kind == kind;
}

// The terms are counted in a pass of their own, and first, since adding them up may empty a queue.
static Value lower_mean(Scope *scope, const AstExpression *call) {
    const AstExpression *subject = argument_of(call, 0);
    if (subject->kind != AST_GENERATOR && lower(scope, subject, NULL).shape.rank == 0) {
        error_at(scope, call->span, "'mean' is of an array or a tally")->help =
            "the mean over time is average(...)";
        return error_value();
    }
    Expression *total = cast(&real_type, lower_reduction(scope, OP_ADD, subject, number_term));
    Expression *count = cast(&real_type, lower_reduction(scope, OP_ADD, subject, unit_term));
    if (count->has_effect) {
        error_at(scope, call->span, "'mean' cannot draw or take in its range or its filter")->help =
            "give the draws a name with 'let' first";
        return error_value();
    }
    Expressions bindings = {0};
    if (total->has_effect && !is_static(count)) {
        count = bind_once("count", count, &bindings);
    }
    return scalar(wrap_shared(binary(OP_DIVIDE, total, count), bindings));
}

static Value lower_combination(Scope *scope, const AstExpression *call, const Type *hint) {
    const char *name = callee_name(call);
    if (is_about(scope, call, ITEM_TALLY)) {
        return lower_tally_statistic(scope, call, hint);
    }
    if (!check_argument_count(scope, call, 1, 1)) {
        return error_value();
    }
    const AstExpression *subject = argument_of(call, 0);
    if (same(name, "any") || same(name, "all")) {
        Expression *count =
            lower_reduction(scope, OP_ADD, subject, same(name, "any") ? truth_term : falsehood_term);
        return scalar(binary(same(name, "any") ? OP_GREATER : OP_EQUAL, count, integer_constant(0)));
    }
    if (same(name, "mean")) {
        return lower_mean(scope, call);
    }
    return scalar(lower_reduction(scope, same(name, "product") ? OP_MULTIPLY : OP_ADD, subject,
                                  same(name, "count") ? truth_term : number_term));
}

static Value lower_any_count(Scope *scope, const AstExpression *call, const Type *hint) {
    const bool counts_elements = call->list.items.count == 1 && argument_of(call, 0)->kind == AST_GENERATOR;
    return (counts_elements || is_about(scope, call, ITEM_TALLY) ? lower_combination
                                                                 : lower_count)(scope, call, hint);
}

static Value lower_extreme(Scope *scope, const AstExpression *call, const Type *hint) {
    return (is_about(scope, call, ITEM_TALLY) ? lower_tally_statistic : lower_time_statistic)(scope, call,
                                                                                              hint);
}

static Value lower_length(Scope *scope, const AstExpression *written, GEST_UNUSED const Type *hint) {
    if (!check_argument_count(scope, written, 1, 1)) {
        return error_value();
    }
    if (is_about(scope, written, ITEM_QUEUE)) {
        return scalar(lower_gauge(scope, argument_of(written, 0), ITEM_QUEUE, CALL_LENGTH));
    }
    const Value array = lower(scope, argument_of(written, 0), NULL);
    if (array.shape.rank == 0 && !is_error(array.element)) {
        error_at(scope, written->span, "'length' is of a queue or an array, but this is a single value");
    }
    return array.shape.rank > 0 ? scalar(integer_constant(array.shape.sizes[0])) : error_value();
}

static Value lower_occupancy(Scope *scope, const AstExpression *written, GEST_UNUSED const Type *hint) {
    if (!check_argument_count(scope, written, 1, 1)) {
        return error_value();
    }
    return scalar(
        lower_gauge(scope, argument_of(written, 0), ITEM_RESOURCE, find_intrinsic(callee_name(written))));
}

static Value lower_take(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    if (!scope->rights.acts) {
        error_at(scope, call->span, "'take' changes its queue, so it belongs in a statement");
        return error_value();
    }
    if (!check_argument_count(scope, call, 1, 1)) {
        return error_value();
    }
    Expression *queue = lower_facility(scope, argument_of(call, 0), ITEM_QUEUE);
    const bool waits = scope->task != NULL && scope->task->is_process;
    return scalar(
        build((Expression){.kind = EXPR_TAKE, .type = queue->type, .has_effect = true, .waits = waits},
              OPERANDS(queue)));
}

static Value reject_read(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    error_at(scope, call->span, "'read' gives a table, not a value")->help =
        "write: table name = read(...), and then use name(time)";
    return error_value();
}

static const struct {
    const char *name;
    Builtin *lower;
} builtins[] = {
    {"sum", lower_combination},
    {"product", lower_combination},
    {"mean", lower_combination},
    {"any", lower_combination},
    {"all", lower_combination},
    {"count", lower_any_count},
    {"length", lower_length},
    {"delay", lower_delay},
    {"integral", lower_time_statistic},
    {"average", lower_time_statistic},
    {"maximum", lower_extreme},
    {"minimum", lower_extreme},
    {"stddev", lower_tally_statistic},
    {"quantile", lower_tally_statistic},
    {"busy", lower_occupancy},
    {"waiting", lower_occupancy},
    {"take", lower_take},
    {"choose", lower_choose},
    {"read", reject_read},
};

Builtin *find_builtin(const char *name) {
    for (size_t index = 0; index < COUNT_OF(builtins); index++) {
        if (same(builtins[index].name, name)) {
            return builtins[index].lower;
        }
    }
    return find_operation(name) < OPERATION_COUNT ? lower_mathematical
           : is_distribution(name)                ? lower_draw
                                                  : NULL;
}

Strings builtin_names(void) {
    Strings names = distribution_names();
    PUSH(names, "time");
    PUSH(names, "pi");
    for (size_t index = 0; index < COUNT_OF(builtins); index++) {
        PUSH(names, builtins[index].name);
    }
    for (Operation operation = 0; operation < OPERATION_COUNT; operation++) {
        if (has_trait(operation, IS_FUNCTION)) {
            PUSH(names, operations[operation].name);
        }
    }
    return names;
}
