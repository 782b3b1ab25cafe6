#include "passes/freeze.h"

#include "gest/internal/arithmetic/arithmetic.h"
#include "passes/blend.h"
#include "passes/edges.h"
#include "passes/sums.h"
#include "support/limits.h"
#include "system/nesting.h"

Expression *add_guard(Freezer *freezer, GuardFamily family, Expression *value, Expression *level) {
    family.count = turn_count(freezer->loops);
    family.varies = value->varies || level->varies;
    family.steers = freezer->steers;
    family.may_slide = freezer->may_slide && freezer->is_sided;
    if (family.count > LARGEST_ARRAY) {
        report_error(freezer->diagnostics, family.span,
                     "this switches inside a loop whose length is unknown or too great")
            ->help = "loop over a constant range, and choose the terms with 'if'";
        return error_expression();
    }
    Expression *first = binary(OP_ADD, freezer->base, integer_constant((int64_t)freezer->guard_count));
    Expression *number = binary(OP_ADD, turn_number(freezer->loops), first);
    Statement *watch =
        at_span(simple_statement(STATEMENT_WATCH, OPERANDS(number, value, level)), family.span);
    watch->is_sampled_only = !family.varies && !gest_is_trigger_kind(family.kind);
    PUSH(*freezer->watches, watch);
    PUSH(freezer->families, family);
    freezer->guard_count += (size_t)family.count;
    return number;
}

static Expression *decide(Freezer *freezer, gest_guard_kind kind, Span span, Expression *value,
                          Expression *level) {
    Expression *number = add_guard(freezer, (GuardFamily){.kind = kind, .span = span}, value, level);
    return call(kind == GEST_GUARD_LESS || kind == GEST_GUARD_KINK ? CALL_HOLDS : CALL_BRANCH,
                OPERANDS(number));
}

static Expression *freeze_comparison(Freezer *freezer, const Expression *comparison) {
    Expression *left = operand(comparison, 0);
    Expression *right = operand(comparison, 1);
    const Operation operation = comparison->operation;
    if (operation == OP_EQUAL || operation == OP_UNEQUAL) {
        const GuardFamily family = {.kind = GEST_GUARD_SIGN, .span = comparison->span, .is_equality = true};
        Expression *number = add_guard(freezer, family, left, right);
        Expression *is_level = call(CALL_IS_LEVEL, OPERANDS(number));
        freezer->has_equality = true;
        return operation == OP_EQUAL ? is_level : unary(OP_NOT, is_level);
    }
    const bool is_swapped = operation == OP_GREATER || operation == OP_AT_MOST;
    Expression *is_less = decide(freezer, GEST_GUARD_LESS, comparison->span, is_swapped ? right : left,
                                 is_swapped ? left : right);
    return operation == OP_LESS || operation == OP_GREATER ? is_less : unary(OP_NOT, is_less);
}

static Expression *freeze_kink(Freezer *freezer, Expression *kink) {
    if (freezer->is_dividing || turn_count(freezer->loops) > LARGEST_ARRAY) {
        return kink;
    }
    Expression *first = operand(kink, 0);
    if (kink->operation == OP_ABS) {
        Expression *is_negative = decide(freezer, GEST_GUARD_KINK, kink->span, first, real_constant(0));
        return binary(OP_MULTIPLY, choose(is_negative, real_constant(-1), real_constant(1)), first);
    }
    Expression *second = operand(kink, 1);
    Expression *is_less = decide(freezer, GEST_GUARD_KINK, kink->span, first, second);
    return kink->operation == OP_MIN ? choose(is_less, first, second) : choose(is_less, second, first);
}

// The angle jumps on the negative axis. Measured from there it is smooth, and so is any fixed half turn.
static Expression *freeze_angle(Freezer *freezer, Expression *angle) {
    Expression *y = operand(angle, 0);
    Expression *x = operand(angle, 1);
    if (turn_count(freezer->loops) > LARGEST_ARRAY) {
        return angle;
    }
    Expression *is_left = decide(freezer, GEST_GUARD_LESS, angle->span, x, real_constant(0));
    Statements *outer = freezer->watches;
    Statements inner = {0};
    freezer->watches = &inner;
    Expression *is_below = decide(freezer, GEST_GUARD_LESS, angle->span, y, real_constant(0));
    freezer->watches = outer;
    add_if(outer, is_left, inner);
    Expression *half_turn = choose(is_below, real_constant(-GEST_PI), real_constant(GEST_PI));
    Expression *opposite = build(*angle, OPERANDS(unary(OP_NEGATE, y), unary(OP_NEGATE, x)));
    return choose(is_left, binary(OP_ADD, half_turn, opposite), angle);
}

static Expression *with_argument(const Expression *function, Expression *argument) {
    Expressions operands = concatenated(function->operands, NO_OPERANDS);
    operands.items[0] = argument;
    return build(*function, operands);
}

// How far the function's chord has risen from the edge. The chord reaches `width` into the domain.
static Expression *rise_of_chord(const Expression *function, Edge edge, Expression *width) {
    Expression *level = real_constant(edge.level);
    Expression *run = edge.is_upper ? unary(OP_NEGATE, width) : width;
    Expression *rise = binary(OP_SUBTRACT, with_argument(function, binary(OP_ADD, level, run)),
                              with_argument(function, level));
    return binary(OP_MULTIPLY, binary(OP_DIVIDE, rise, run),
                  binary(OP_SUBTRACT, operand(function, 0), level));
}

// On its edge a function is taken at the edge itself, so that rounding cannot leave it without a value; or on
// a chord from there, if the guard has one.
static Expression *freeze_edges(Freezer *freezer, Expression *function) {
    Expression *argument = operand(function, 0);
    if (freezer->is_dividing || !argument->varies || turn_count(freezer->loops) > LARGEST_ARRAY) {
        return function;
    }
    Expression *frozen_argument = argument;
    Expression *rise = NULL;
    Statements *outer = freezer->watches;
    EACH (edge, edges_of(function)) {
        Expression *level = real_constant(edge.level);
        Statements inner = {0};
        freezer->watches = &inner;
        Expression *side = decide(freezer, GEST_GUARD_EDGE, function->span, edge.is_upper ? level : argument,
                                  edge.is_upper ? argument : level);
        freezer->watches = outer;
        add_if(outer, edge.applies, inner);
        Expression *is_on_edge = binary(OP_AND, edge.applies, binary(OP_EQUAL, side, real_constant(0)));
        Expression *width = call(CALL_CHORD, side->operands);
        frozen_argument = choose(is_on_edge, level, frozen_argument);
        rise = choose(binary(OP_AND, is_on_edge, binary(OP_GREATER, width, real_constant(0))),
                      rise_of_chord(function, edge, width), rise != NULL ? rise : real_constant(0));
    }
    return rise != NULL ? binary(OP_ADD, with_argument(function, frozen_argument), rise) : function;
}

static Expression *reject_varying(Freezer *freezer, const Expression *expression, const char *help) {
    report_error(freezer->diagnostics, expression->span,
                 "this cannot follow a value that changes continuously")
        ->help = help;
    return error_expression();
}

static Expression *freeze_operation(Freezer *freezer, Expression *expression) {
    Expression *first = operand(expression, 0);
    switch (expression->operation) {
    case OP_SIGN:
        freezer->has_equality = true;
        return decide(freezer, GEST_GUARD_SIGN, expression->span, first, real_constant(0));
    case OP_FLOOR:
        return decide(freezer, GEST_GUARD_FLOOR, expression->span, first, real_constant(0));
    case OP_CEIL:
        return decide(freezer, GEST_GUARD_CEIL, expression->span, first, real_constant(0));
    case OP_ROUND:
        return decide(freezer, GEST_GUARD_ROUND, expression->span, first, real_constant(0));
    case OP_MOD: {
        Expression *divisor = operand(expression, 1);
        Expression *whole = decide(freezer, GEST_GUARD_FLOOR, expression->span,
                                   binary(OP_DIVIDE, first, divisor), real_constant(0));
        return binary(OP_SUBTRACT, first, binary(OP_MULTIPLY, divisor, whole));
    }
    case OP_ABS:
    case OP_MIN:
    case OP_MAX:
        return freeze_kink(freezer, expression);
    case OP_ATAN2:
        return freeze_angle(freezer, expression);
    case OP_TO_INTEGER:
        return reject_varying(freezer, expression, "make it whole with 'floor' or 'round'");
    default:
        return is_comparison(expression->operation) ? freeze_comparison(freezer, expression)
                                                    : freeze_edges(freezer, expression);
    }
}

static Expression *freeze_piece(Freezer *freezer, size_t table, Span span, Expression *input) {
    const GuardFamily family = {.kind = GEST_GUARD_KNOTS, .span = span, .owner = table};
    return call(CALL_PIECE, OPERANDS(add_guard(freezer, family, input, real_constant(0))));
}

static Expression *freeze_table(Freezer *freezer, const Expression *lookup) {
    const size_t table = lookup->table->number;
    const Expressions piece = OPERANDS(call(CALL_TABLE_OF, OPERANDS(integer_constant((int64_t)table))),
                                       freeze_piece(freezer, table, lookup->span, operand(lookup, 0)));
    Expression *base = call(CALL_TABLE_BASE, piece);
    if (lookup->table->is_stepwise) {
        return base;
    }
    Expression *distance = binary(OP_SUBTRACT, operand(lookup, 0), call(CALL_TABLE_ORIGIN, piece));
    return binary(OP_ADD, base, binary(OP_MULTIPLY, call(CALL_TABLE_SLOPE, piece), distance));
}

Expression *freeze_under(Freezer *freezer, Expression *condition, Expression *expression) {
    Statements *outer = freezer->watches;
    Statements inner = {0};
    const bool was_always_reached = freezer->is_always_reached;
    freezer->watches = &inner;
    freezer->is_always_reached &= has_value(condition, 1);
    Expression *frozen = freeze(freezer, expression);
    freezer->is_always_reached = was_always_reached;
    freezer->watches = outer;
    add_if(outer, condition, inner);
    return frozen;
}

static Expression *freeze_branches(Freezer *freezer, Expression *branching) {
    Expression *test = freeze(freezer, operand(branching, 0));
    Expressions frozen = OPERANDS(test);
    for (size_t branch = 1; branch < branching->operands.count; branch++) {
        PUSH(frozen,
             freeze_under(freezer, takes_branch(branching, test, branch), operand(branching, branch)));
    }
    return build(*branching, frozen);
}

static Expression *freeze_reduction(Freezer *freezer, Expression *reduction) {
    Loop *loop = NEW(Loop, reduction->reduction.index, freeze(freezer, operand(reduction, 0)),
                     freeze(freezer, operand(reduction, 1)));
    const Loops outer_loops = freezer->loops;
    Statements *outer = freezer->watches;
    Statements inner = {0};
    freezer->loops = extend_loops(outer_loops, loop);
    freezer->watches = &inner;
    Expression *filter = freeze(freezer, operand(reduction, 2));
    Expression *body = freeze_under(freezer, filter, operand(reduction, 3));
    freezer->loops = outer_loops;
    freezer->watches = outer;
    add_in_loops(outer, extend_loops((Loops){0}, loop), inner);
    return build(*reduction, OPERANDS(loop->low, loop->high, filter, body));
}

// The past of a signal that only ever jumps is constant on the stretch being read.
static Expression *freeze_past(Freezer *freezer, Expression *past) {
    const bool varies = has_flowing_past(freezer->system, past->delay);
    const Equation *present = freezer->presents.items[past->delay->number];
    const bool held_time = freezer->holds_time;
    freezer->holds_time = false; // the past goes on while the run settles
    Expression *time = varies ? freeze(freezer, operand(past, 1)) : real_constant(0);
    freezer->holds_time = held_time;
    Expression *frozen = build(*past, OPERANDS(operand(past, 0), time));
    return present != NULL && !is_error(frozen) ? blend(frozen, present) : frozen;
}

static Expression *freeze_operand(Expression *expression, void *freezer) {
    return freeze(freezer, expression);
}

static Expression *freeze_reading(const Freezer *freezer, Expression *reading) {
    reading = is_varying(freezer->varying, reading->variable) ? as_varying(reading) : reading;
    return freezer->is_sided ? reading : read_held(freezer->held, reading);
}

// The slopes of tables and of delays come from differentiating a constraint.
static Expression *freeze_call(Freezer *freezer, Expression *node) {
    if (is_call(node, CALL_TABLE_PIECE)) {
        const size_t table = (size_t)operand(operand(node, 0), 0)->constant.whole;
        return freeze_piece(freezer, table, node->span, operand(node, 1));
    }
    if (is_call(node, CALL_PAST_SLOPE)) {
        report_error(freezer->diagnostics, node->span,
                     "a constraint on states would need the rate of this delay")
            ->help = "delay the rate instead, and make this a state with that derivative";
        return error_expression();
    }
    return is_lifted_call(node)
               ? node
               : reject_varying(freezer, node, "keep the value in a state that a rule assigns");
}

// Its operands are frozen, and some vary.
static Expression *freeze_node(Freezer *freezer, Expression *node) {
    switch (node->kind) {
    case EXPR_OPERATION:
        return freeze_operation(freezer, node);
    case EXPR_TABLE:
        return freeze_table(freezer, node);
    default:
        return freeze_call(freezer, node);
    }
}

static Expression *freeze_strict(Freezer *freezer, Expression *expression) {
    Expression *frozen = map_operands(expression, freeze_operand, freezer);
    if (frozen->kind == EXPR_TIME) {
        Expression *stands_still = freezer->holds_time ? call(CALL_IS_SETTLING, NO_OPERANDS) : truth(false);
        return choose(stands_still, call(CALL_START_TIME, NO_OPERANDS), as_varying(frozen));
    }
    if (frozen->kind == EXPR_VARIABLE &&
        (is_varying(freezer->varying, frozen->variable) || !frozen->varies)) {
        return freeze_reading(freezer, frozen);
    }
    if (!frozen->varies || frozen->kind != expression->kind) {
        return frozen;
    }
    freezer->may_slide = set_has(&freezer->sliders.decisions, expression);
    frozen = freeze_node(freezer, frozen);
    freezer->may_slide = false;
    return frozen;
}

// An instant at the kink of d/sqrt(abs(d)) would find 0/0 there, so steps cross it without one.
static Expression *freeze_dividing_root(Freezer *freezer, Expression *root) {
    const bool was_dividing = freezer->is_dividing;
    freezer->is_dividing = true;
    Expression *frozen = freeze_strict(freezer, root);
    freezer->is_dividing = was_dividing;
    return frozen;
}

Expression *freeze(Freezer *freezer, Expression *expression) {
    if (set_has(&freezer->dividing_roots, expression)) {
        return freeze_dividing_root(freezer, expression);
    }
    if (is_branching(expression)) {
        return freeze_branches(freezer, expression);
    }
    switch (expression->kind) {
    case EXPR_REDUCE:
        return is_sum(expression) ? freeze_sum(freezer, expression, freeze_reduction)
                                  : freeze_reduction(freezer, expression);
    case EXPR_PAST:
        return freeze_past(freezer, expression);
    default:
        return is_sum(expression) ? freeze_sum(freezer, expression, freeze_strict)
                                  : freeze_strict(freezer, expression);
    }
}
