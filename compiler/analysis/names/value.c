#include "analysis/names/value.h"

#include <inttypes.h>
#include <math.h>

// Axes are told apart by their addresses. They are replaced before any pass could write to them.
#define AXIS                                                                                        \
    {                                                                                               \
        .name = "axis", .role = ROLE_INDEX, .type = &integer_type, .range = { -INFINITY, INFINITY } \
    }
static const Variable axis_variables[] = {AXIS, AXIS, AXIS, AXIS, AXIS, AXIS};
_Static_assert(COUNT_OF(axis_variables) == MOST_DIMENSIONS, "each dimension has an axis");

static Variable *axis_variable(int number) {
    return (Variable *)&axis_variables[number];
}

Expression *axis(int number) {
    return read_scalar(axis_variable(number));
}

bool shapes_match(Shape a, Shape b) {
    return a.rank == b.rank && memcmp(a.sizes, b.sizes, (size_t)a.rank * sizeof *a.sizes) == 0;
}

static const char *join_sizes(Shape shape, const char *separator) {
    Strings sizes = {0};
    for (int index = 0; index < shape.rank; index++) {
        PUSH(sizes, format("%" PRId64, shape.sizes[index]));
    }
    return join(sizes, separator);
}

const char *shape_in_prose(Shape shape) {
    if (shape.rank == 0) {
        return "a single value";
    }
    return shape.rank == 1 ? format("an array of %s", join_sizes(shape, ""))
                           : format("a %s array", join_sizes(shape, " by "));
}

const char *shape_suffix(Shape shape) {
    return shape.rank > 0 ? format("[%s]", join_sizes(shape, ",")) : "";
}

Value select_elements(Value array, Expressions indices, Shape leading) {
    Variable *axes[MOST_DIMENSIONS];
    Expression *replacements[MOST_DIMENSIONS];
    Value selected = {.shape = leading};
    for (int number = 0; number < array.shape.rank; number++) {
        axes[number] = axis_variable(number);
        if ((size_t)number < indices.count) {
            replacements[number] = indices.items[number];
        } else {
            replacements[number] = axis(selected.shape.rank);
            selected.shape.sizes[selected.shape.rank++] = array.shape.sizes[number];
        }
    }
    selected.element = substitute_all(array.element, axes, replacements, (size_t)array.shape.rank);
    return selected;
}

Expression *shift_axes(Value value, int count) {
    return count > 0 ? select_elements(value, (Expressions){0}, (Shape){.rank = count}).element
                     : value.element;
}

Expressions add_loops(Loops *loops, Shape shape) {
    Expressions indices = {0};
    EACH (loop, loops_over((Sizes){shape.sizes, (size_t)shape.rank, 0}, &indices)) {
        *loops = extend_loops(*loops, loop);
    }
    return indices;
}

Expression *element_at(Value value, Expressions indices) {
    return select_elements(value, indices, (Shape){0}).element;
}

Expression *with_axes(Expression *element, Expressions indices) {
    for (size_t number = 0; number < indices.count; number++) {
        element = substitute(element, indices.items[number]->variable, axis((int)number));
    }
    return element;
}

Expressions list_elements(Value list) {
    Expressions elements = {0};
    for (int64_t place = 1; place <= (list.shape.rank > 0 ? list.shape.sizes[0] : 1); place++) {
        PUSH(elements, element_at(list, OPERANDS(integer_constant(place))));
    }
    return elements;
}

// The same node with integer operands from `first` on, or NULL.
static Expression *with_integer_operands(const Expression *number, size_t first, size_t end) {
    Expressions operands = expression_list_of(number->operands.items, number->operands.count);
    for (size_t index = first; index < end; index++) {
        operands.items[index] = as_integer(operands.items[index]);
        if (operands.items[index] == NULL) {
            return NULL;
        }
    }
    Expression shape = *number;
    shape.type = &integer_type;
    return build(shape, operands);
}

static Expression *operation_as_integer(Expression *number) {
    Expression *quotient = NULL;
    switch (number->operation) {
    case OP_CAST:
        return operand(number, 0)->type == &integer_type ? operand(number, 0)
                                                         : cast(&integer_type, operand(number, 0));
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_NEGATE:
    case OP_POWER:
    case OP_ABS:
    case OP_MIN:
    case OP_MAX:
    case OP_MOD:
        return with_integer_operands(number, 0, number->operands.count);
    case OP_FLOOR:
        if (is_operation(operand(number, 0), OP_DIVIDE)) {
            Expression division = *operand(number, 0);
            division.operation = OP_QUOTIENT;
            quotient = with_integer_operands(&division, 0, 2);
        }
        return quotient != NULL ? quotient : unary(OP_TO_INTEGER, number);
    case OP_CEIL:
    case OP_ROUND:
    case OP_SIGN:
        return unary(OP_TO_INTEGER, number);
    default:
        return NULL;
    }
}

Expression *as_integer(Expression *number) {
    if (number->type != &real_type) {
        return number->type == &integer_type || is_error(number) ? number : NULL;
    }
    switch (number->kind) {
    case EXPR_CONSTANT: {
        Expression *whole = unary(OP_TO_INTEGER, number);
        return is_constant(whole) ? whole : NULL;
    }
    case EXPR_OPERATION:
        return operation_as_integer(number);
    case EXPR_IF:
    case EXPR_SELECT:
    case EXPR_BIND:
        return with_integer_operands(number, 1, number->operands.count);
    case EXPR_REDUCE:
        return with_integer_operands(number, 3, 4);
    default:
        return NULL;
    }
}

Expression *partial(Expression *value, Expression *presence) {
    return has_value(presence, 1)
               ? value
               : build((Expression){.kind = EXPR_PARTIAL, .type = value->type, .span = value->span},
                       OPERANDS(value, presence));
}

static Expression *either_presence(Expression *condition, Expression *then, Expression *otherwise) {
    return has_value(then, 1) && has_value(otherwise, 1) ? then : choose(condition, then, otherwise);
}

// Given the presence of each operand, that of the whole. A branch that is not taken need not exist.
static Expression *combine_presence(const Expression *whole, Expressions parts, Expressions present) {
    if (whole->kind == EXPR_PARTIAL) {
        return binary(OP_AND, binary(OP_AND, present.items[1], parts.items[1]), present.items[0]);
    }
    if (whole->kind == EXPR_IF) {
        return binary(OP_AND, present.items[0],
                      either_presence(parts.items[0], present.items[1], present.items[2]));
    }
    if (is_operation(whole, OP_AND) || is_operation(whole, OP_OR)) {
        Expression *goes_on = is_operation(whole, OP_AND) ? parts.items[0] : unary(OP_NOT, parts.items[0]);
        return binary(OP_AND, present.items[0], either_presence(goes_on, present.items[1], truth(true)));
    }
    if (whole->kind == EXPR_REDUCE) {
        Expression *term =
            binary(OP_AND, present.items[2], either_presence(parts.items[2], present.items[3], truth(true)));
        Expression *absent =
            reduce(OP_ADD, whole->reduction.index,
                   OPERANDS(parts.items[0], parts.items[1], unary(OP_NOT, term), integer_constant(1)));
        return has_value(term, 1) ? term : binary(OP_EQUAL, absent, integer_constant(0));
    }
    Expression *all = truth(true);
    EACH (each, present) {
        all = are_alike(all, each) ? all : binary(OP_AND, all, each);
    }
    return all;
}

Expression *split_presence(Expression *expression, Expression **presence) {
    if (expression->operands.count == 0) {
        *presence = truth(true);
        return expression;
    }
    Expressions parts = {0};
    Expressions present = {0};
    EACH (part, expression->operands) {
        PUSH(parts, split_presence(part, presence));
        PUSH(present, *presence);
    }
    *presence = combine_presence(expression, parts, present);
    return expression->kind == EXPR_PARTIAL ? parts.items[0] : build(*expression, parts);
}
