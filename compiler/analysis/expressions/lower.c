// The walk over an expression, with its literals and operators.
#include "analysis/expressions/expressions.h"

#include "system/evaluate.h"

#include <math.h>

static Value lower_equality(Scope *scope, const AstExpression *comparison, Operation operation) {
    // A bare name may be a value of the other side's enumeration, so the other side goes first.
    const AstExpression *left = comparison->list.items.items[0];
    const AstExpression *right = comparison->list.items.items[1];
    const bool is_swapped = left->kind == AST_NAME && find_symbol(scope, left->text) == NULL;
    Value first = lower(scope, is_swapped ? right : left, NULL);
    Value second = lower(scope, is_swapped ? left : right, first.element->type);
    const Type *type = unify(scope, &first.element, &second.element, (is_swapped ? left : right)->span);
    if (type->kind == TYPE_RECORD) {
        error_at(scope, comparison->span, "records cannot be compared whole")->help = "compare their fields";
        return error_value();
    }
    return join_shapes(scope, &first.shape, second.shape, comparison->span)
               ? (Value){binary(operation, first.element, second.element), first.shape}
               : error_value();
}

// The scope of what is evaluated only if a condition holds.
static Scope *scope_under(Scope *scope, Value condition) {
    if (condition.shape.rank > 0 || !is_static(condition.element)) {
        return scope;
    }
    Scope *inner = child_scope(scope);
    inner->reachable = binary(OP_AND, scope->reachable, condition.element);
    return inner;
}

static Value negation(Value condition) {
    return (Value){unary(OP_NOT, condition.element), condition.shape};
}

static Value lower_logic(Scope *scope, const AstExpression *expression, Operation operation) {
    Value left = lower_as(scope, expression->list.items.items[0], &boolean_type);
    if (operation == OP_NOT) {
        return negation(left);
    }
    Scope *inner = scope_under(scope, operation == OP_AND ? left : negation(left));
    const Value right = lower_as(inner, expression->list.items.items[1], &boolean_type);
    return join_shapes(scope, &left.shape, right.shape, expression->span)
               ? (Value){binary(operation, left.element, right.element), left.shape}
               : error_value();
}

static Operation operation_of(const AstExpression *expression) {
    static const char *const symbols[OPERATION_COUNT] = {
        [OP_ADD] = "+",    [OP_SUBTRACT] = "-", [OP_MULTIPLY] = "*", [OP_DIVIDE] = "/",  [OP_NEGATE] = "",
        [OP_POWER] = "^",  [OP_LESS] = "<",     [OP_AT_MOST] = "<=", [OP_GREATER] = ">", [OP_AT_LEAST] = ">=",
        [OP_EQUAL] = "==", [OP_UNEQUAL] = "!=", [OP_AND] = "and",    [OP_OR] = "or",     [OP_NOT] = "not",
    };
    Operation operation = 0;
    while (symbols[operation] == NULL || !same(symbols[operation], expression->list.symbol)) {
        operation++;
    }
    return operation == OP_SUBTRACT && expression->list.items.count == 1 ? OP_NEGATE : operation;
}

static Value lower_operator(Scope *scope, const AstExpression *expression) {
    const Operation operation = operation_of(expression);
    if (operation == OP_AND || operation == OP_OR || operation == OP_NOT) {
        return lower_logic(scope, expression, operation);
    }
    if (operation == OP_EQUAL || operation == OP_UNEQUAL) {
        return lower_equality(scope, expression, operation);
    }
    const Value left = lower(scope, expression->list.items.items[0], NULL);
    const Value right =
        operation != OP_NEGATE ? lower(scope, expression->list.items.items[1], NULL) : (Value){0};
    return apply_operation(scope, operation, left, right, expression->span);
}

static Value lower_if(Scope *scope, const AstExpression *expression, const Type *hint) {
    AstExpression *const *parts = expression->list.items.items;
    Value condition = lower_as(scope, parts[0], &boolean_type);
    Value then = lower(scope_under(scope, condition), parts[1], hint);
    Value otherwise =
        lower(scope_under(scope, negation(condition)), parts[2], hint != NULL ? hint : then.element->type);
    unify(scope, &then.element, &otherwise.element, parts[2]->span);
    if (!join_shapes(scope, &condition.shape, then.shape, expression->span) ||
        !join_shapes(scope, &condition.shape, otherwise.shape, expression->span)) {
        return error_value();
    }
    return (Value){choose(condition.element, then.element, otherwise.element), condition.shape};
}

// A whole number stays real, as all numbers are, unless only an integer can hold it exactly.
static Expression *lower_number(AstNumber number) {
    if (number.is_integer && number.integer > (int64_t)1 << 53) {
        return integer_constant(number.integer);
    }
    Expression *constant = real_constant(number.real);
    constant->is_literal = number.is_integer;
    return constant;
}

static Value lower_by_kind(Scope *scope, const AstExpression *expression, const Type *hint) {
    switch (expression->kind) {
    case AST_NUMBER:
        return scalar(lower_number(expression->number));
    case AST_BOOLEAN:
        return scalar(truth(expression->boolean));
    case AST_NAME:
    case AST_MEMBER:
    case AST_INDEX:
        return lower_reference(scope, expression, hint);
    case AST_CALL:
        return lower_call(scope, expression, hint);
    case AST_OPERATOR:
        return lower_operator(scope, expression);
    case AST_IF:
        return lower_if(scope, expression, hint);
    case AST_ARRAY:
        return lower_array(scope, expression, hint);
    case AST_GENERATOR:
        return lower_comprehension(scope, expression, hint);
    case AST_CASE:
        return lower_case(scope, expression, hint);
    case AST_STRING:
        error_at(scope, expression->span, "text in quotes is not a value")->help =
            "declare names for values: type Mood = {glad, sad}";
        return error_value();
    case AST_TUPLE:
        error_at(scope, expression->span, "a list in round brackets is not a value")->help =
            "an array has square brackets, and a decimal number has a point";
        return error_value();
    default:
        error_at(scope, expression->span, "this argument cannot be given by name")->help =
            "'==' compares two values";
        return error_value();
    }
}

void report_too_large(const Scope *scope, Span span) {
    const Analyser *analyser = scope->analyser;
    if (!analyser->library->is_overgrown) {
        error_at(scope, analyser->open_calls > 0 ? analyser->outermost_call : span,
                 "this is too large with its functions written out; the limit is %d operations",
                 LARGEST_EXPRESSION)
            ->help = "name parts of it with 'let'";
    }
    analyser->library->is_overgrown = true;
}

Value lower(Scope *scope, const AstExpression *expression, const Type *hint) {
    scope->analyser->written_out++;
    Value value = lower_by_kind(scope, expression, hint);
    if (value.element->weight > LARGEST_EXPRESSION || value.element->depth > 2 * DEEPEST_EXPRESSION) {
        report_too_large(scope, expression->span);
        return error_value();
    }
    // Parentheses and names must not hide where a failing operation was written.
    if (value.element->span.source == NULL || value.element->kind != EXPR_OPERATION ||
        expression->kind == AST_OPERATOR) {
        value.element = value.element->kind == EXPR_INDEX_CHECK ? value.element
                                                                : with_span(value.element, expression->span);
    }
    return value;
}

Value lower_as(Scope *scope, const AstExpression *expression, const Type *type) {
    Value value = lower(scope, expression, type);
    value.element = type != NULL ? convert(scope, value.element, type, expression->span) : value.element;
    return value;
}

Expression *lower_scalar(Scope *scope, const AstExpression *expression, const Type *type) {
    const Value value = lower_as(scope, expression, type);
    if (value.shape.rank > 0 && !is_error(value.element)) {
        error_at(scope, expression->span, "expected a single value, but this is %s",
                 shape_in_prose(value.shape))
            ->help = "choose an element with [...], or combine them with 'sum', 'min' or 'max'";
        return error_expression();
    }
    return value.element;
}

Expression *lower_index(Scope *scope, const AstExpression *expression) {
    Expression *number = lower_scalar(scope, expression, NULL);
    if (number->type == &real_type && !is_constant(number) && as_integer(number) == NULL) {
        return unary(OP_TO_INTEGER, number);
    }
    return convert(scope, number, &integer_type, expression->span);
}

double lower_constant(Scope *scope, const AstExpression *expression, const char *purpose) {
    const Expression *number = lower_scalar(scope, expression, &real_type);
    if (is_constant(number) && isfinite(number->constant.real)) {
        return number->constant.real;
    }
    if (is_constant(number)) {
        error_at(scope, expression->span, "%s must be a finite number, but this is %s", purpose,
                 number_text(number->constant.real));
    } else if (!is_error(number)) {
        error_at(scope, expression->span, "%s must be known before the run", purpose)->help =
            "use numbers and constants, not parameters";
    }
    return NAN;
}
