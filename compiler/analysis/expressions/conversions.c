// Makes the types and shapes of values agree, and combines them.
#include "analysis/expressions/expressions.h"

// A draw of true or false is as often wanted as a count of 1 or 0.
static bool counts_as_number(const Expression *expression) {
    return is_call(expression, CALL_DRAW_BERNOULLI);
}

static const char *conversion_help(const Type *from, const Type *to) {
    if (from == &real_type && to == &integer_type) {
        return "'/' and all declared numbers are real; make the value whole with 'floor' or 'round'";
    }
    if (from == &boolean_type && is_number_type(to)) {
        return "to use a condition as a number, write: if condition then 1 else 0";
    }
    return is_number_type(from) && to == &boolean_type ? "compare it with something, as in x > 0" : NULL;
}

Expression *convert(const Scope *scope, Expression *expression, const Type *type, Span span) {
    if (expression->type == type || is_error(expression)) {
        return expression;
    }
    if (type == &error_type) {
        return error_expression();
    }
    if ((type == &real_type && expression->type == &integer_type) ||
        (is_number_type(type) && counts_as_number(expression))) {
        return cast(type, expression);
    }
    Expression *whole = type == &integer_type ? as_integer(expression) : NULL;
    if (whole != NULL) {
        return whole;
    }
    const char *found = expression->type == &real_type && type == &integer_type
                            ? "a real number"
                            : type_in_prose(expression->type);
    error_at(scope, span, "expected %s, but this is %s", type_in_prose(type), found)->help =
        conversion_help(expression->type, type);
    return error_expression();
}

static bool is_integer_like(const Expression *expression) {
    return expression->type == &integer_type || expression->is_literal || counts_as_number(expression);
}

const Type *unify(const Scope *scope, Expression **a, Expression **b, Span span) {
    const Type *type = is_error(*b) ? &error_type : (*a)->type;
    if ((*a)->type != (*b)->type && (is_number_type(type) || counts_as_number(*a))) {
        type = is_integer_like(*a) && is_integer_like(*b) ? &integer_type : &real_type;
    }
    *a = convert(scope, *a, type, span);
    *b = convert(scope, *b, type, span);
    return is_error(*b) ? &error_type : type;
}

bool join_shapes(const Scope *scope, Shape *shape, Shape other, Span span) {
    if (shape->rank > 0 && other.rank > 0 && !shapes_match(*shape, other)) {
        error_at(scope, span, "%s does not go with %s", shape_in_prose(*shape), shape_in_prose(other));
        return false;
    }
    *shape = shape->rank > 0 ? *shape : other;
    return true;
}

bool check_sides(const Scope *scope, Value target, Value value, Span span) {
    if (is_error(target.element) || is_error(value.element)) {
        return false;
    }
    if (value.shape.rank > 0 && !shapes_match(target.shape, value.shape)) {
        error_at(scope, span, "the left side is %s, but the right side is %s", shape_in_prose(target.shape),
                 shape_in_prose(value.shape));
        return false;
    }
    return true;
}

Expression *bind_once(const char *name, Expression *value, Expressions *bindings) {
    Variable *local = new_local(name, value->type);
    PUSH(*bindings, NEW(Expression, .kind = EXPR_BIND, .variable = local, .operands = OPERANDS(value)));
    return read_scalar(local);
}

Expression *share(Expression *value, Expressions *bindings) {
    return value->has_effect ? bind_once("drawn", value, bindings) : value;
}

Expression *wrap_shared(Expression *result, Expressions bindings) {
    for (size_t index = bindings.count; index-- > 0;) {
        const Expression *binding = bindings.items[index];
        result = with_binding(binding->variable, operand(binding, 0), result);
    }
    return result;
}

static Expression *number_operand(const Scope *scope, Expression *expression, bool keeps_integers,
                                  Span fallback) {
    const Span span = expression->span.source != NULL ? expression->span : fallback;
    const bool stays_whole =
        keeps_integers && (expression->type == &integer_type || counts_as_number(expression));
    return convert(scope, expression, stays_whole ? &integer_type : &real_type, span);
}

Value apply_operation(const Scope *scope, Operation operation, Value a, Value b, Span span) {
    const bool keeps_integers = has_trait(operation, KEEPS_INTEGERS);
    a.element = number_operand(scope, a.element, keeps_integers, span);
    Expression node = {.kind = EXPR_OPERATION, .type = a.element->type, .span = span, .operation = operation};
    if (b.element == NULL) {
        return (Value){build(node, OPERANDS(a.element)), a.shape};
    }
    b.element = number_operand(scope, b.element, keeps_integers, span);
    const Type *type = unify(scope, &a.element, &b.element, span);
    node.type = is_comparison(operation) ? &boolean_type : type;
    return join_shapes(scope, &a.shape, b.shape, span)
               ? (Value){build(node, OPERANDS(a.element, b.element)), a.shape}
               : error_value();
}
