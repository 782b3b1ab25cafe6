#include "passes/bends.h"

#include "passes/cancellation.h"
#include "system/nesting.h"

#include <math.h>

// The dense output has a degree of 4 to 7, so polynomials up to here hold no surprise.
enum { HIGHEST_PLAIN_DEGREE = 8 };
// What may change some tens of times over in a gentle step is as steep as a cube.
enum { STEEP_DEGREE = 3 };

// How far the argument of an exponential or a wave may travel in a step: a factor of 55, or under a period.
static const double longest_travel = 4;
// How much of its size a value may lose on its way to a singularity. Such a feature has wide tails.
static const double greatest_loss = 15.0 / 16;
// Beyond these arguments the functions are constant in doubles.
static const double reach_of_exp = 746;
static const double reach_of_tanh = 20;
static const double reach_of_erf = 6;
static const double reach_of_erfc = 28;

static int survey(Bender *bender, Expression *expression, Statements *out);

static void add_bend(Statements *out, Expression *value, double travel, Expression *loss) {
    PUSH(*out, simple_statement(STATEMENT_BEND, OPERANDS(value, real_constant(travel), loss)));
}

static void limit_travel(Statements *out, Expression *value, double travel) {
    add_bend(out, value, travel, real_constant(0));
}

static void keep_from_zero(Statements *out, Expression *value) {
    if (value->varies) {
        add_bend(out, value, 0, real_constant(greatest_loss));
    }
}

static bool is_fractional_power(const Expression *value) {
    const Expression *exponent = is_operation(value, OP_POWER) ? operand(value, 1) : value;
    return is_constant(exponent) && exponent->constant.real != floor(exponent->constant.real);
}

// A product is as far from 0 as its factors are, which are cheaper to bound. A root is watched in its own
// right.
static void keep_factors_from_zero(Statements *out, Expression *value) {
    if (is_operation(value, OP_MULTIPLY)) {
        keep_factors_from_zero(out, operand(value, 0));
        keep_factors_from_zero(out, operand(value, 1));
    } else if (!is_operation(value, OP_SQRT) && !is_operation(value, OP_EXP) && !is_fractional_power(value)) {
        keep_from_zero(out, value);
    }
}

static Expression *within(Expression *value, double reach) {
    return binary(OP_MIN, binary(OP_MAX, value, real_constant(-reach)), real_constant(reach));
}

static Expression *one_and_square(Operation operation, Expression *value) {
    return binary(operation, real_constant(1), binary(OP_MULTIPLY, value, value));
}

// Each function bends on its argument's travel, or on the distance from its singularities in the complex
// plane. Returns its degree.
static int add_bends_of_function(Statements *out, Expression *function) {
    Expression *x = operand(function, 0);
    switch (function->operation) {
    case OP_SIN:
    case OP_COS:
        limit_travel(out, x, longest_travel);
        break;
    case OP_EXP:
    case OP_EXPM1:
    case OP_SINH:
    case OP_COSH:
        limit_travel(out, within(x, reach_of_exp), longest_travel);
        return STEEP_DEGREE;
    case OP_TANH:
        limit_travel(out, within(x, reach_of_tanh), longest_travel / 2);
        return STEEP_DEGREE;
    case OP_ERF:
    case OP_ERFC:
        limit_travel(out, within(x, function->operation == OP_ERF ? reach_of_erf : reach_of_erfc),
                     longest_travel / 8);
        return STEEP_DEGREE;
    case OP_TAN:
        keep_from_zero(out, unary(OP_COS, x));
        break;
    case OP_LOG1P:
        keep_from_zero(out, binary(OP_ADD, x, real_constant(1)));
        break;
    case OP_ATAN:
    case OP_ASINH:
        keep_from_zero(out, one_and_square(OP_ADD, x));
        break;
    case OP_ASIN:
    case OP_ACOS:
    case OP_ACOSH:
    case OP_ATANH:
        keep_from_zero(out, one_and_square(OP_SUBTRACT, x));
        break;
    case OP_ATAN2:
    case OP_HYPOT:
        keep_from_zero(out, binary(OP_HYPOT, x, operand(function, 1)));
        break;
    case OP_MIN:
    case OP_MAX:
        keep_from_zero(out, binary(OP_SUBTRACT, x, operand(function, 1)));
        break;
    default: // roots, logarithms and `abs`
        keep_from_zero(out, x);
    }
    return 1;
}

static void add_bend_of_quotient(Statements *out, const Expression *quotient) {
    Expression *divisor = operand(quotient, 1);
    const Cancellation cancellation = divisor->varies ? find_cancellation(quotient) : (Cancellation){0};
    if (cancellation.factor == NULL) {
        keep_factors_from_zero(out, divisor);
        return;
    }
    keep_from_zero(out, divisor);
    PUSH(LAST(*out)->operands, cancellation.factor);
    PUSH(LAST(*out)->operands, cancellation.slope);
}

// A product of many factors is watched as a power is, however it is spelt.
static int limit_degree(Statements *out, Expression *product, int degree) {
    if (degree <= HIGHEST_PLAIN_DEGREE) {
        return degree;
    }
    keep_from_zero(out, product);
    return STEEP_DEGREE;
}

static Expression *is_plain_exponent(Expression *exponent) {
    Expression *least = binary(OP_MAX, unary(OP_FLOOR, exponent), real_constant(0));
    return binary(OP_EQUAL, exponent, binary(OP_MIN, least, real_constant(HIGHEST_PLAIN_DEGREE)));
}

static int survey_power(Statements *out, Expression *power, int base_degree) {
    Expression *base = operand(power, 0);
    Expression *exponent = operand(power, 1);
    if (exponent->varies) {
        keep_from_zero(out, base);
        Expression *logarithm = binary(OP_MULTIPLY, exponent, unary(OP_LOG, unary(OP_ABS, base)));
        limit_travel(out, within(logarithm, reach_of_exp), longest_travel);
        return STEEP_DEGREE;
    }
    Expression *is_plain = is_plain_exponent(exponent);
    if (has_value(is_plain, 1)) {
        return limit_degree(out, power, base_degree * (int)exponent->constant.real);
    }
    // No interval is wider than twice its size, so a plain power of a plain base always passes. Its degree is
    // not known here, and is taken from the middle of those that are plain.
    Expression *loss = binary(OP_DIVIDE, real_constant(longest_travel), unary(OP_ABS, exponent));
    loss = binary(OP_MIN, loss, real_constant(greatest_loss));
    add_bend(out, base, 0, base_degree == 1 ? choose(is_plain, real_constant(2), loss) : loss);
    return base_degree == 1 ? HIGHEST_PLAIN_DEGREE / 2 : STEEP_DEGREE;
}

static int survey_operation(Bender *bender, Expression *operation, Statements *out) {
    const int first = survey(bender, operand(operation, 0), out);
    int second = 0;
    if (operation->operands.count > 1) {
        Expression *other = operand(operation, 1);
        second = are_alike(other, operand(operation, 0)) ? first : survey(bender, other, out);
    }
    switch (operation->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_NEGATE:
    case OP_CAST:
        return first > second ? first : second;
    case OP_MULTIPLY:
        return limit_degree(out, operation, first + second);
    case OP_DIVIDE:
        add_bend_of_quotient(out, operation);
        return limit_degree(out, operation, first + second);
    case OP_POWER:
        return survey_power(out, operation, first);
    default:
        return add_bends_of_function(out, operation);
    }
}

static int survey_branches(Bender *bender, const Expression *branching, Statements *out) {
    int highest = 0;
    for (size_t branch = 1; branch < branching->operands.count; branch++) {
        Statements inner = {0};
        const int degree = survey(bender, operand(branching, branch), &inner);
        add_if(out, takes_branch(branching, operand(branching, 0), branch), inner);
        highest = degree > highest ? degree : highest;
    }
    return highest;
}

static int survey_reduction(Bender *bender, Expression *reduction, Statements *out) {
    const Loops loops = extend_loops((Loops){0}, loop_of(reduction));
    Statements inner = {0};
    const int degree = survey(bender, operand(reduction, 3), &inner);
    if (reduction->reduction.operation == OP_MIN || reduction->reduction.operation == OP_MAX) {
        add_in_context(out, loops, operand(reduction, 2), inner);
        // Which term is the extreme may change at any time, so only one that holds still is plain.
        limit_travel(out, reduction, 0);
        return 1;
    }
    add_in_context(out, loops, operand(reduction, 2), inner);
    const double factors = reduction->reduction.operation == OP_MULTIPLY ? (double)turn_count(loops) : 1;
    return limit_degree(out, reduction, (int)fmin(factors * degree, HIGHEST_PLAIN_DEGREE + 1));
}

// The past was recorded in pieces that resolve it, so a step may take in a few of those.
static int survey_past(Bender *bender, const Expression *past, Statements *out) {
    survey(bender, operand(past, 1), out);
    limit_travel(out, call(CALL_PAST_PIECES, past->operands), longest_travel);
    return 1;
}

// Only series can bound a group's solution, so unless that is a fixed mix of what it is given, no step is
// gentle.
static int survey_call(Bender *bender, Expression *solving, Statements *out) {
    if (!is_call(solving, CALL_SOLVE)) {
        return is_call(solving, CALL_SOLVED) ? survey(bender, operand(solving, 2), out) : 1;
    }
    if (bender->groups.items[operand(solving, 0)->constant.whole]->linearity == GEST_STEADY) {
        return survey(bender, operand(solving, 1), out);
    }
    limit_travel(out, solving, 0);
    return 1;
}

// Elements of an array that read one another may multiply up any degree.
static int *degree_of(Bender *bender, const Variable *term) {
    int *degree = address_get(&bender->degrees, term);
    if (degree == NULL) {
        const Block *block = block_of(bender->terms, term);
        degree = NEW(int, block != NULL && block->is_cyclic ? HIGHEST_PLAIN_DEGREE : 1);
        address_put(&bender->degrees, term, degree);
    }
    return degree;
}

// Returns the degree.
static int survey(Bender *bender, Expression *expression, Statements *out) {
    if (!expression->varies) {
        return 0;
    }
    switch (expression->kind) {
    case EXPR_OPERATION:
        return survey_operation(bender, expression, out);
    case EXPR_IF:
    case EXPR_SELECT:
        return survey_branches(bender, expression, out);
    case EXPR_REDUCE:
        return survey_reduction(bender, expression, out);
    case EXPR_PAST:
        return survey_past(bender, expression, out);
    case EXPR_CALL:
        return survey_call(bender, expression, out);
    case EXPR_VARIABLE:
        return expression->variable->role == ROLE_TERM ? *degree_of(bender, expression->variable) : 1;
    default:
        return 1;
    }
}

void add_bends(Bender *bender, const Equation *equation, Statements *out) {
    Statements bends = {0};
    const int degree = survey(bender, equation->value, &bends);
    int *highest = degree_of(bender, equation->target);
    *highest = degree > *highest ? degree : *highest;
    EACH (bend, bends) {
        PUSH(*out, at_span(bend, equation->span));
    }
}
