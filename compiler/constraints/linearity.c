#include "constraints/linearity.h"

// Each takes in those before it.
typedef enum { CONSTANT, GIVEN, STEADY, LINEAR, NONLINEAR } Degree;

static Degree higher(Degree first, Degree second) {
    return first > second ? first : second;
}

static Degree product_of(Degree first, Degree second) {
    if (first == CONSTANT || second == CONSTANT) {
        return higher(first, second);
    }
    return first == GIVEN || second == GIVEN ? higher(higher(first, second), LINEAR) : NONLINEAR;
}

// Of an operand through which an unknown could not be drawn.
static Degree as_factor(Degree degree) {
    return degree >= STEADY ? NONLINEAR : degree;
}

// `degrees` has that of each inner term, by its number.
static Degree degree_of(const Degree *degrees, const Expression *expression) {
    if (!expression->varies || expression->kind == EXPR_VARIABLE) {
        return expression->varies ? degrees[expression->variable->number] : CONSTANT;
    }
    if (expression->kind == EXPR_CALL) {
        return is_call(expression, CALL_TRIAL) ? STEADY : GIVEN;
    }
    Degree parts[4] = {CONSTANT};
    Degree highest = CONSTANT;
    for (size_t index = 0; index < expression->operands.count; index++) {
        const Degree degree = degree_of(degrees, operand(expression, index));
        parts[index < COUNT_OF(parts) ? index : 0] = degree;
        highest = higher(highest, degree);
    }
    if (is_operation(expression, OP_ADD) || is_operation(expression, OP_SUBTRACT) ||
        is_operation(expression, OP_NEGATE) || expression->kind == EXPR_SELECT) {
        return highest;
    }
    if (is_operation(expression, OP_MULTIPLY) || is_operation(expression, OP_DIVIDE)) {
        return product_of(parts[0], expression->operation == OP_DIVIDE ? as_factor(parts[1]) : parts[1]);
    }
    if (expression->kind == EXPR_IF) {
        return product_of(as_factor(parts[0]), higher(parts[1], parts[2]));
    }
    const bool is_sum = expression->kind == EXPR_REDUCE && expression->reduction.operation == OP_ADD;
    return is_sum ? product_of(as_factor(parts[2]), parts[3]) : as_factor(highest);
}

// Elements that read one another are gone through until nothing rises.
static void find_degrees(Degree *degrees, const Block *block) {
    for (bool has_risen = true; has_risen;) {
        has_risen = false;
        EACH (provision, block->provisions) {
            Degree *known = &degrees[provision.equation->target->number];
            const Degree degree = degree_of(degrees, provision.equation->value);
            has_risen |= degree > *known;
            *known = higher(*known, degree);
        }
    }
}

gest_linearity linearity_of(const Group *group, Blocks blocks) {
    Degree *degrees = allocate(group->terms->block_of.count * sizeof *degrees);
    EACH (block, blocks) {
        find_degrees(degrees, group->terms->blocks.items[block->number]);
    }
    Degree highest = CONSTANT;
    EACH (constraint, group->constraints) {
        highest = higher(highest,
                         higher(degree_of(degrees, constraint->left), degree_of(degrees, constraint->right)));
    }
    return highest == NONLINEAR ? GEST_NONLINEAR : highest == LINEAR ? GEST_LINEAR : GEST_STEADY;
}
