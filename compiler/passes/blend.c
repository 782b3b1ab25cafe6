#include "passes/blend.h"

#include "passes/added.h"
#include "passes/flow.h"

typedef struct {
    const Schedule *terms;
    Set reached; // blocks and delays
} Walk;

static void walk_on(const Expression *expression, void *context) {
    Walk *walk = context;
    const Block *block =
        expression->kind == EXPR_VARIABLE ? block_of(walk->terms, expression->variable) : NULL;
    if (block != NULL && set_add(&walk->reached, block)) {
        visit_block(block, walk_on, walk);
    } else if (expression->kind == EXPR_PAST && set_add(&walk->reached, expression->delay)) {
        visit(expression->delay->signal, walk_on, walk);
    }
}

static bool reads_itself(const System *system, const Delay *delay) {
    Walk walk = {.terms = system->terms};
    visit(delay->signal, walk_on, &walk);
    return set_has(&walk.reached, delay);
}

Equations add_presents(const System *system, Schedule *schedule) {
    Equations presents = {0};
    EACH (delay, system->delays) {
        const bool blends =
            has_flowing_past(system, delay) && turn_count(delay->loops) > 0 && !reads_itself(system, delay);
        PUSH(presents,
             blends ? add_term(schedule, "present", delay->loops, as_varying(delay->signal)) : NULL);
    }
    return presents;
}

static Expression *weight_of(Expression *number) {
    return call(CALL_PRESENT_WEIGHT, OPERANDS(number));
}

static Expression *has_weight(Expression *number) {
    return binary(OP_GREATER, weight_of(number), real_constant(0));
}

static Expression *first_number(const Delay *delay) {
    return integer_constant((int64_t)delay->first_signal);
}

void define_present(Equation *present, const Delay *delay, Expression *signal) {
    Expression *number = binary(OP_ADD, turn_number(delay->loops), first_number(delay));
    present->value = choose(has_weight(number), signal, real_constant(0));
}

// In this order a lag of 0, whose weight is 1, gives the signal exactly.
Expression *blend(Expression *past, const Equation *present) {
    Expression *number = operand(past, 0);
    Expression *weight = weight_of(number);
    Expression *foreseen = build(*past, OPERANDS(number, as_varying(time_expression())));
    Expression *signal = read_added(present->target, binary(OP_SUBTRACT, number, first_number(past->delay)));
    Expression *rest = binary(OP_SUBTRACT, past, binary(OP_MULTIPLY, foreseen, weight));
    return choose(has_weight(number), binary(OP_ADD, rest, binary(OP_MULTIPLY, signal, weight)), past);
}
