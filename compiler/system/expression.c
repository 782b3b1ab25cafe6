#include "system/expression.h"

#include "system/simplify.h"
#include "system/variable.h"

Expressions expression_list_of(Expression **items, size_t count) {
    return (Expressions){duplicate(items, count * sizeof(Expression *)), count, count};
}

Expressions concatenated(Expressions first, Expressions second) {
    Expressions both = expression_list_of(first.items, first.count);
    PUSH_ALL(both, second);
    return both;
}

// The constants in a list are data, and no operations. Every pass still goes through them each time that the
// list is used, so they keep just enough weight to stop one that is doubled again and again.
enum { CONSTANTS_TO_AN_OPERATION = 16 };

static bool has_weight(const Expression *whole, size_t place) {
    return whole->kind != EXPR_SELECT || !is_constant(operand(whole, place)) ||
           place % CONSTANTS_TO_AN_OPERATION == 0;
}

Expression *build(Expression shape, Expressions operands) {
    const int64_t heaviest = INT64_MAX / 4; // shared parts can make a weight astronomical
    shape.operands = operands;
    shape.weight = shape.kind == EXPR_CALL && intrinsics[shape.intrinsic].receiver != NULL ? 2 : 1;
    shape.depth = 1;
    for (size_t place = 0; place < operands.count; place++) {
        Expression *part = operands.items[place];
        if (is_error(part)) {
            return part;
        }
        const int64_t weight = shape.weight + (has_weight(&shape, place) ? part->weight : 0);
        shape.weight = weight < heaviest ? weight : heaviest;
        shape.depth = part->depth >= shape.depth ? part->depth + 1 : shape.depth;
        shape.varies |= part->varies;
        shape.has_effect |= part->has_effect;
    }
    return shape.type == &error_type ? error_expression() : simplify(duplicate(&shape, sizeof shape));
}

static Expression *leaf(Expression shape) {
    return build(shape, (Expressions){0});
}

Expression *error_expression(void) {
    return NEW(Expression, .kind = EXPR_ERROR, .type = &error_type);
}

Expression *real_constant(double value) {
    return leaf((Expression){.kind = EXPR_CONSTANT, .type = &real_type, .constant.real = value});
}

Expression *whole_constant(const Type *type, int64_t value) {
    return leaf((Expression){.kind = EXPR_CONSTANT, .type = type, .constant.whole = value});
}

Expression *integer_constant(int64_t value) {
    return whole_constant(&integer_type, value);
}

Expression *truth(bool value) {
    return whole_constant(&boolean_type, value);
}

Expression *time_expression(void) {
    return leaf((Expression){.kind = EXPR_TIME, .type = &real_type});
}

Expression *with_span(const Expression *expression, Span span) {
    Expression *copy = duplicate(expression, sizeof *expression);
    copy->span = span;
    return copy;
}

Expression *as_varying(const Expression *expression) {
    Expression *copy = duplicate(expression, sizeof *expression);
    copy->varies = true;
    return copy;
}

Expression *read_element(Variable *variable, Expressions indices) {
    return build((Expression){.kind = EXPR_VARIABLE, .type = variable->type, .variable = variable}, indices);
}

Expression *read_scalar(Variable *variable) {
    return read_element(variable, (Expressions){0});
}

Expression *read_field(Expression *record, int field) {
    return build((Expression){.kind = EXPR_FIELD, .type = record->type->fields.items[field], .field = field},
                 OPERANDS(record));
}

static Expression *operate(Operation operation, const Type *type, Expressions operands) {
    return build(
        (Expression){
            .kind = EXPR_OPERATION, .type = type, .span = operands.items[0]->span, .operation = operation},
        operands);
}

Expression *unary(Operation operation, Expression *operand) {
    return operate(operation, operation == OP_TO_INTEGER ? &integer_type : operand->type, OPERANDS(operand));
}

Expression *binary(Operation operation, Expression *left, Expression *right) {
    return operate(operation, is_comparison(operation) ? &boolean_type : left->type, OPERANDS(left, right));
}

Expression *cast(const Type *type, Expression *operand) {
    return operand->type == type ? operand : operate(OP_CAST, type, OPERANDS(operand));
}

Expression *choose(Expression *condition, Expression *then, Expression *otherwise) {
    // A branch that is never taken may hold an error, such as an index that is out of range.
    if (is_constant(condition)) {
        return condition->constant.whole ? then : otherwise;
    }
    return build((Expression){.kind = EXPR_IF, .type = then->type}, OPERANDS(condition, then, otherwise));
}

Expression *reduce(Operation operation, Variable *index, Expressions low_high_filter_body) {
    const Type *type = LAST(low_high_filter_body)->type;
    return build((Expression){.kind = EXPR_REDUCE, .type = type, .reduction = {operation, index}},
                 low_high_filter_body);
}

Expression *with_binding(Variable *local, Expression *value, Expression *body) {
    return build((Expression){.kind = EXPR_BIND, .type = body->type, .variable = local},
                 OPERANDS(value, body));
}

Expression *call(Intrinsic intrinsic, Expressions arguments) {
    const IntrinsicInfo *info = &intrinsics[intrinsic];
    return build((Expression){.kind = EXPR_CALL,
                              .type = info->result != NULL ? info->result : &boolean_type,
                              .has_effect = info->effects != 0,
                              .intrinsic = intrinsic},
                 arguments);
}

Expression *argument(const char *name) {
    return leaf((Expression){
        .kind = EXPR_ARGUMENT, .type = same(name, "span") ? &real_type : &integer_type, .text = name});
}

Expression *site(Span span, const char *subject) {
    return leaf((Expression){.kind = EXPR_SITE, .type = &integer_type, .span = span, .text = subject});
}

Expression *quoted_site(Span span) {
    return site(span, span_excerpt(span));
}

Expression *takes_branch(const Expression *branching, Expression *test, size_t branch) {
    if (branching->kind == EXPR_SELECT) {
        return binary(OP_EQUAL, test, integer_constant((int64_t)branch));
    }
    return branch == 1 && !is_operation(branching, OP_OR) ? test : unary(OP_NOT, test);
}

Expression *chosen_branch(const Expression *choice, Constant test) {
    const int64_t branch = choice->kind == EXPR_SELECT ? test.whole : test.whole ? 1 : 2;
    return branch >= 1 && (size_t)branch < choice->operands.count ? operand(choice, (size_t)branch) : NULL;
}

bool has_value(const Expression *expression, double value) {
    return is_constant(expression) &&
           (expression->type == &real_type ? expression->constant.real
                                           : (double)expression->constant.whole) == value;
}

static bool have_same_head(const Expression *a, const Expression *b) {
    switch (a->kind) {
    case EXPR_CONSTANT:
        return a->constant.whole == b->constant.whole;
    case EXPR_VARIABLE:
        return a->variable == b->variable;
    case EXPR_OPERATION:
        return a->operation == b->operation;
    case EXPR_FIELD:
        return a->field == b->field;
    default:
        return a->kind == EXPR_TIME || a->kind == EXPR_IF || a->kind == EXPR_INDEX_CHECK;
    }
}

bool are_alike(const Expression *a, const Expression *b) {
    if (a == b || a == NULL || b == NULL) {
        return a == b;
    }
    if (a->kind != b->kind || a->type != b->type || a->weight != b->weight ||
        a->operands.count != b->operands.count || !have_same_head(a, b)) {
        return false;
    }
    for (size_t index = 0; index < a->operands.count; index++) {
        if (!are_alike(operand(a, index), operand(b, index))) {
            return false;
        }
    }
    return true;
}

Expressions transform_all(Expressions originals, Transform *transform, void *context) {
    Expressions all = originals;
    for (size_t index = 0; index < all.count; index++) {
        Expression *changed = transform(all.items[index], context);
        if (changed != all.items[index]) {
            all = all.items == originals.items ? expression_list_of(all.items, all.count) : all;
            all.items[index] = changed;
        }
    }
    return all;
}

Expression *map_operands(Expression *expression, Transform *transform, void *context) {
    const Expressions operands = transform_all(expression->operands, transform, context);
    return operands.items == expression->operands.items ? expression : build(*expression, operands);
}

typedef struct {
    Variable *const *variables;
    Expression *const *values;
    size_t count;
} Substitution;

static Expression *apply_substitution(Expression *expression, void *context) {
    const Substitution *substitution = context;
    for (size_t index = 0; expression->kind == EXPR_VARIABLE && index < substitution->count; index++) {
        if (expression->variable == substitution->variables[index]) {
            return substitution->values[index];
        }
    }
    // Otherwise going through the elements of a written list would take quadratic time and memory.
    if (expression->kind == EXPR_SELECT && operand(expression, 0)->kind == EXPR_VARIABLE) {
        const Expression *place = apply_substitution(operand(expression, 0), context);
        Expression *choice = is_constant(place) ? chosen_branch(expression, place->constant) : NULL;
        if (choice != NULL) {
            return apply_substitution(choice, context);
        }
    }
    return map_operands(expression, apply_substitution, context);
}

Expression *substitute_all(Expression *expression, Variable *const *variables, Expression *const *values,
                           size_t count) {
    return count > 0 ? apply_substitution(expression, &(Substitution){variables, values, count}) : expression;
}

Expression *substitute(Expression *expression, Variable *variable, Expression *value) {
    return substitute_all(expression, &variable, &value, 1);
}

void visit(const Expression *expression, Visitor *visitor, void *context) {
    if (expression == NULL) {
        return;
    }
    visitor(expression, context);
    EACH (part, expression->operands) {
        visit(part, visitor, context);
    }
}

bool mentions(const Expression *expression, const Variable *variable) {
    EACH (part, expression->operands) {
        if (mentions(part, variable)) {
            return true;
        }
    }
    return expression->kind == EXPR_VARIABLE && expression->variable == variable;
}
