#include "system/variable.h"

#include "io/names.h"
#include "system/evaluate.h"

Variable *new_local(const char *name, const Type *type) {
    return NEW(Variable, .name = name, .shape = name, .role = ROLE_LOCAL, .type = type);
}

Expression *local_like(const char *name, const Expression *expression) {
    Variable *local = new_local(name, expression->type);
    local->is_made_to_vary = expression->varies;
    return expression->varies ? as_varying(read_scalar(local)) : read_scalar(local);
}

Loop *new_loop(const char *name, Expression *low, Expression *high) {
    Variable *index = new_local(name, &integer_type);
    index->role = ROLE_INDEX;
    index->range = (Range){range_of(low).low, range_of(high).high};
    return NEW(Loop, index, low, high);
}

Loop *loop_of(const Expression *reduction) {
    return NEW(Loop, reduction->reduction.index, operand(reduction, 0), operand(reduction, 1));
}

Loops extend_loops(Loops loops, Loop *loop) {
    loops.capacity = loops.count; // so that the original's items are left alone
    PUSH(loops, loop);
    return loops;
}

static Expression *vary(Expression *expression, void *varying) {
    Expression *copy = map_operands(expression, vary, varying);
    const bool varies = copy->kind == EXPR_TIME ||
                        (copy->kind == EXPR_ARGUMENT && same(copy->text, "span")) ||
                        (copy->kind == EXPR_VARIABLE && is_varying(varying, copy->variable));
    return varies ? as_varying(copy) : copy;
}

Expression *with_variation(Expression *expression, const Set *varying) {
    return vary(expression, (void *)varying);
}

int64_t element_count(const Variable *variable) {
    int64_t count = 1;
    EACH (size, variable->sizes) {
        count *= size;
    }
    return count;
}

// One more digit of a number whose digits each have their own base.
static Expression *add_digit(Expression *number, int64_t base, Expression *digit, int64_t least_digit) {
    Expression *shifted = has_value(number, 0) ? number : binary(OP_MULTIPLY, number, integer_constant(base));
    return binary(OP_ADD, shifted, binary(OP_SUBTRACT, digit, integer_constant(least_digit)));
}

Expression *element_offset(const Variable *variable, Expressions indices) {
    Expression *offset = integer_constant(0);
    for (size_t axis = 0; axis < indices.count; axis++) {
        offset = add_digit(offset, variable->sizes.items[axis], indices.items[axis], 1);
    }
    return offset;
}

const char *element_name(const Variable *variable, int64_t element) {
    char *name = allocate(GEST_NAME_SIZE);
    gest_element_name(name, variable->shape, (size_t)element);
    return name;
}

Loops loops_over(Sizes sizes, Expressions *indices) {
    Loops loops = {0};
    EACH (size, sizes) {
        Loop *loop = new_loop(loops.count == 0 ? "i" : "j", integer_constant(1), integer_constant(size));
        PUSH(loops, loop);
        PUSH(*indices, read_scalar(loop->index));
    }
    return loops;
}

static int64_t box_size(const Loop *loop) {
    const Range range = loop->index->range;
    return range.high >= range.low ? (int64_t)(range.high - range.low) + 1 : 0;
}

int64_t turn_count(Loops loops) {
    int64_t count = 1;
    EACH (loop, loops) {
        if (!range_is_safe(loop->index->range) || __builtin_mul_overflow(count, box_size(loop), &count)) {
            return INT64_MAX;
        }
    }
    return count;
}

Expression *turn_number(Loops loops) {
    Expression *number = integer_constant(0);
    EACH (loop, loops) {
        number = add_digit(number, box_size(loop), read_scalar(loop->index), (int64_t)loop->index->range.low);
    }
    return number;
}

Expression *declare_turn(Statements *statements, Loops loops, Expression *number) {
    Expression *is_inside = truth(true);
    int64_t stride = turn_count(loops);
    Variable *turn = new_local("turn", &integer_type);
    turn->role = ROLE_INDEX;
    turn->range = (Range){0, (double)stride - 1};
    if (loops.count > 0) {
        PUSH(*statements, declaration(turn, number));
    }
    EACH (loop, loops) {
        const int64_t size = box_size(loop);
        stride = size > 0 ? stride / size : 0;
        Expression *digit = binary(OP_QUOTIENT, read_scalar(turn), integer_constant(stride > 0 ? stride : 1));
        if (loop != loops.items[0] && stride > 0) {
            digit = binary(OP_MOD, digit, integer_constant(size));
        }
        PUSH(*statements,
             declaration(loop->index,
                         binary(OP_ADD, digit, integer_constant((int64_t)loop->index->range.low))));
        if (!is_constant(loop->low)) {
            is_inside = binary(OP_AND, is_inside, binary(OP_AT_LEAST, read_scalar(loop->index), loop->low));
        }
        if (!is_constant(loop->high)) {
            is_inside = binary(OP_AND, is_inside, binary(OP_AT_MOST, read_scalar(loop->index), loop->high));
        }
    }
    return is_inside;
}

bool mode_is_within(const Mode *inner, const Mode *outer) {
    while (inner != NULL && inner != outer) {
        inner = inner->parent;
    }
    return inner == outer;
}

bool modes_exclude(const Mode *a, const Mode *b) {
    for (const Mode *first = a; first != NULL; first = first->parent) {
        for (const Mode *second = b; second != NULL; second = second->parent) {
            if (first != second && first->selector == second->selector) {
                return true;
            }
        }
    }
    return false;
}

Expression *mode_condition(const Mode *mode, const Mode *assumed) {
    return mode_is_within(assumed, mode) ? truth(true)
                                         : binary(OP_AND, mode_condition(mode->parent, assumed), mode->test);
}
