// One walk writes an expression for doubles, intervals, series or lanes. Only the parts that vary are
// written in the last three; the rest is plain C, and enters as a constant.
#include "emit/emitter.h"

#include "system/evaluate.h"

#include <math.h>

// C's levels of precedence, loosest first.
typedef enum {
    LEVEL_CHOICE,
    LEVEL_LOGIC,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_UNARY,
    LEVEL_ATOM
} Level;

typedef struct {
    Function *function;
    Text text;
} Printer;

static void print(Printer *printer, const Expression *expression, Level least);
static void print_in_algebra(Printer *printer, const Expression *expression);

static void put(Printer *printer, const char *text) {
    text_add(&printer->text, text);
}

static const char *c_site(Function *function, const Expression *expression) {
    const char *subject = expression->kind == EXPR_SITE ? expression->text : span_excerpt(expression->span);
    return format("%d", site_number(function->unit, expression->span, subject));
}

const char *c_state_index(Function *function, const Variable *state, Expressions indices) {
    const Expression *offset = element_offset(state, indices);
    Printer printer = {.function = function};
    put(&printer, c_name(function->unit, state));
    if (!has_value(offset, 0)) {
        put(&printer, " + ");
        print(&printer, offset, LEVEL_SUM);
    }
    return text_string(&printer.text);
}

static Expressions written_operands(const Expression *expression) {
    return is_call(expression, CALL_SOLVE) ? (Expressions){expression->operands.items, 2, 0}
                                           : expression->operands;
}

static void print_operands(Printer *printer, const Expression *expression) {
    for (size_t index = 0; index < written_operands(expression).count; index++) {
        put(printer, index > 0 ? ", " : "");
        print(printer, operand(expression, index), LEVEL_CHOICE);
    }
}

static void print_call(Printer *printer, const char *name, const Expression *expression) {
    put(printer, name);
    put(printer, "(");
    print_operands(printer, expression);
    put(printer, ")");
}

static const char *c_operands(Function *function, const Expression *expression) {
    Printer printer = {.function = function};
    print_operands(&printer, expression);
    return text_string(&printer.text);
}

// A function that may fail the run.
static const char *c_checked(Function *function, Intrinsic intrinsic, const Expression *expression) {
    const char *operands = c_operands(function, expression);
    return c_call(function, intrinsic, format("%s, %s", operands, c_site(function, expression)));
}

// Whether an integer operation can be left to C: it cannot overflow, and C rounds it as Gest does.
static bool is_plain_integer(const Expression *expression) {
    const Operation operation = expression->operation;
    if (operation == OP_MOD || operation == OP_QUOTIENT) {
        return range_of(operand(expression, 0)).low >= 0 && range_of(operand(expression, 1)).low > 0;
    }
    const bool is_operator =
        operation == OP_ADD || operation == OP_SUBTRACT || operation == OP_MULTIPLY || operation == OP_NEGATE;
    return is_operator && range_is_safe(range_of(expression));
}

// Whether a constant is written with a sign or a cast before it.
static bool has_prefix(const Expression *constant) {
    const Constant value = constant->constant;
    return constant->type == &real_type ? signbit(value.real) != 0 || isnan(value.real) : value.whole < 0;
}

static Level level_of(const Expression *expression) {
    if (expression->kind == EXPR_IF) {
        return LEVEL_CHOICE;
    }
    if (is_constant(expression)) {
        return has_prefix(expression) ? LEVEL_SUM : LEVEL_ATOM;
    }
    if (expression->kind != EXPR_OPERATION ||
        (expression->type == &integer_type && expression->operation != OP_CAST &&
         !is_plain_integer(expression))) {
        return LEVEL_ATOM;
    }
    switch (expression->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
        return LEVEL_SUM;
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_QUOTIENT:
        return LEVEL_PRODUCT;
    case OP_MOD:
        return expression->type == &integer_type ? LEVEL_PRODUCT : LEVEL_ATOM;
    case OP_NEGATE:
    case OP_NOT:
    case OP_CAST:
        return LEVEL_UNARY;
    case OP_AND:
    case OP_OR:
        return LEVEL_LOGIC;
    default:
        return is_comparison(expression->operation) ? LEVEL_COMPARISON : LEVEL_ATOM;
    }
}

static const char *infix_sign(Operation operation) {
    if (operation == OP_MOD || operation == OP_QUOTIENT) {
        return operation == OP_MOD ? "%" : "/";
    }
    return operations[operation].c_real;
}

// The brackets that compilers warn for the lack of are kept: between && and ||, and around a negation.
static void print_infix(Printer *printer, const Expression *expression, Level level) {
    const Operation operation = expression->operation;
    const Expression *left = operand(expression, 0);
    const bool joins_left =
        level > LEVEL_COMPARISON || (level == LEVEL_LOGIC && is_operation(left, operation));
    const bool needs_width = expression->type == &integer_type &&
                             (left->kind == EXPR_IF || is_constant(left)) &&
                             operand(expression, 1)->kind != EXPR_VARIABLE;
    put(printer, needs_width ? "(int64_t)" : "");
    const bool compares_negation = level == LEVEL_COMPARISON && is_operation(left, OP_NOT);
    const Level left_level = joins_left ? level : level + 1;
    print(printer, left, needs_width || compares_negation ? LEVEL_ATOM : left_level);
    text_print(&printer->text, " %s ", infix_sign(operation));
    print(printer, operand(expression, 1), level + 1);
}

static void print_power(Printer *printer, const Expression *power) {
    enum { LARGEST_BY_MULTIPLYING = 8 };
    Function *function = printer->function;
    const bool is_lane_power = is_lifted(function, power->varies);
    const char *family = is_lane_power ? "gest_lanes_" : "gest_";
    const char *(*text_of)(Function *, const Expression *) = is_lane_power ? c_in_algebra : c_expression;
    const double exponent = is_constant(operand(power, 1)) ? operand(power, 1)->constant.real : NAN;
    const char *base = text_of(function, operand(power, 0));
    if (exponent == 2 || exponent == 1.5) {
        text_print(&printer->text, "%s%s(%s)", family, exponent == 2 ? "square" : "power_three_halves", base);
    } else if (exponent == floor(exponent) && exponent != 0 && fabs(exponent) <= LARGEST_BY_MULTIPLYING) {
        text_print(&printer->text, exponent > 0 ? "%swhole_power(%s, %d)" : "(1 / %swhole_power(%s, %d))",
                   family, base, (int)fabs(exponent));
    } else if (exponent == 0.5) {
        text_print(&printer->text, "%ssqrt(%s)", is_lane_power ? family : "", base);
    } else {
        text_print(&printer->text, "%spow(%s, %s)", is_lane_power ? family : "", base,
                   text_of(function, operand(power, 1)));
    }
}

static void print_operation(Printer *printer, const Expression *expression, Level level) {
    const Operation operation = expression->operation;
    if (level == LEVEL_UNARY) {
        put(printer, operation == OP_CAST
                         ? format("(%s)", c_type(printer->function->unit->file, expression->type))
                         : operations[operation].c_real);
        print(printer, operand(expression, 0), LEVEL_ATOM);
    } else if (level != LEVEL_ATOM) {
        print_infix(printer, expression, level);
    } else if (expression->type == &integer_type && operations[operation].checked != NO_INTRINSIC) {
        put(printer, c_checked(printer->function, operations[operation].checked, expression));
    } else if (expression->type == &integer_type) {
        print_call(printer, format("gest_integer_%s", operations[operation].name), expression);
    } else if (operation == OP_POWER) {
        print_power(printer, expression);
    } else {
        print_call(printer, operations[operation].c_real, expression);
    }
}

static void print_choice(Printer *printer, const Expression *choice, bool is_in_algebra) {
    print(printer, operand(choice, 0), LEVEL_LOGIC);
    for (size_t branch = 1; branch <= 2; branch++) {
        put(printer, branch == 1 ? " ? " : " : ");
        if (is_in_algebra) {
            print_in_algebra(printer, operand(choice, branch));
        } else {
            print(printer, operand(choice, branch), branch == 1 ? LEVEL_LOGIC : LEVEL_CHOICE);
        }
    }
}

// For all but operations and choices.
static const char *c_atom(Function *function, const Expression *expression) {
    switch (expression->kind) {
    case EXPR_CONSTANT:
        return c_constant(function->unit->file, expression);
    case EXPR_TIME:
        return c_time(function);
    case EXPR_VARIABLE:
        return c_variable(function, expression->variable, expression->operands);
    case EXPR_SELECT:
        return format(
            "%s[%s]", constant_list(function->unit, expression),
            c_expression(function, binary(OP_SUBTRACT, operand(expression, 0), integer_constant(1))));
    case EXPR_RECORD: {
        const char *type = c_type(function->unit->file, expression->type);
        return format("(%s){%s}", type, c_operands(function, expression));
    }
    case EXPR_LIST:
        return format("(const double[]){%s}, %zu", c_operands(function, expression),
                      expression->operands.count);
    case EXPR_FIELD:
        return format("(%s).%s", c_operands(function, expression),
                      c_field(operand(expression, 0)->type, expression->field));
    case EXPR_TABLE: {
        const char *table = c_call(function, CALL_TABLE_OF, format("%zu", expression->table->number));
        return c_call(function, CALL_TABLE_VALUE, format("%s, %s", table, c_operands(function, expression)));
    }
    case EXPR_PAST:
        return c_call(function, CALL_PAST, c_operands(function, expression));
    case EXPR_CALL:
        return c_call(function, expression->intrinsic, c_operands(function, expression));
    case EXPR_INDEX_CHECK:
        return c_checked(function, CALL_INDEX, expression);
    case EXPR_ARGUMENT:
        return use(function, expression->text);
    case EXPR_SITE:
        return c_site(function, expression);
    default: {
        const char *storage = c_operands(function, expression);
        return format("&%s, sizeof %s", storage, storage);
    }
    }
}

static void print(Printer *printer, const Expression *expression, Level least) {
    const Level level = level_of(expression);
    put(printer, level < least ? "(" : "");
    if (expression->kind == EXPR_OPERATION) {
        print_operation(printer, expression, level);
    } else if (expression->kind == EXPR_IF) {
        print_choice(printer, expression, false);
    } else {
        put(printer, c_atom(printer->function, expression));
    }
    put(printer, level < least ? ")" : "");
}

static void print_lifted_operation(Printer *printer, const Expression *expression) {
    const bool is_square =
        (expression->operation == OP_POWER && has_value(operand(expression, 1), 2)) ||
        (expression->operation == OP_MULTIPLY && are_alike(operand(expression, 0), operand(expression, 1)));
    text_print(&printer->text, "%s_%s(", algebra_name(printer->function),
               is_square ? "square" : operations[expression->operation].name);
    for (size_t index = 0; index < (is_square ? 1 : expression->operands.count); index++) {
        put(printer, index > 0 ? ", " : "");
        print_in_algebra(printer, operand(expression, index));
    }
    put(printer, ")");
}

// What splitting for lanes has put in. A call on the bank starts with the number of a slot or of a stream.
static void print_lane_call(Printer *printer, const Expression *lane_call) {
    Function *function = printer->function;
    if (lane_call->intrinsic == CALL_LANE_RATE) {
        const Expression *state = operand(lane_call, 0);
        text_print(&printer->text, "rate[%s]", c_state_index(function, state->variable, state->operands));
        return;
    }
    const IntrinsicInfo *info = &intrinsics[lane_call->intrinsic];
    const bool is_on_bank = info->receiver != NULL;
    text_print(&printer->text, "%s_%s(%s", algebra_name(function), info->in_lanes,
               is_on_bank ? use(function, "bank") : "");
    for (size_t index = 0; index < lane_call->operands.count; index++) {
        put(printer, index > 0 || is_on_bank ? ", " : "");
        put(printer,
            (index == 0 && is_on_bank ? c_expression : c_in_algebra)(function, operand(lane_call, index)));
    }
    put(printer, ")");
}

static void print_lane_list(Printer *printer, const Expression *list) {
    Strings items = {0};
    EACH (item, list->operands) {
        PUSH(items, c_in_algebra(printer->function, item));
    }
    text_print(&printer->text, "(const gest_lanes[]){%s}, %zu", join(items, ", "), items.count);
}

// The number of the signal is plain, and the time is in the algebra.
static void print_past(Printer *printer, Intrinsic intrinsic, const Expression *past) {
    Function *function = printer->function;
    const char *signal = c_expression(function, operand(past, 0));
    const char *time = c_in_algebra(function, operand(past, 1));
    put(printer, c_call(function, intrinsic, format("%s, %s", signal, time)));
}

// Its whole numbers stay plain.
static void print_lifted_call(Printer *printer, const Expression *lifted) {
    Function *function = printer->function;
    Strings arguments = {0};
    EACH (part, written_operands(lifted)) {
        PUSH(arguments, (part->type == &integer_type ? c_expression : c_in_algebra)(function, part));
    }
    put(printer, c_call_in_algebra(function, lifted->intrinsic, join(arguments, ", ")));
}

static void print_in_algebra(Printer *printer, const Expression *expression) {
    Function *function = printer->function;
    if (function->algebra == ALGEBRA_REAL ||
        (expression->varies && (expression->kind == EXPR_VARIABLE || expression->kind == EXPR_ARGUMENT))) {
        print(printer, expression, LEVEL_CHOICE);
    } else if (!expression->varies) {
        text_print(&printer->text, "%s_constant(%s)", algebra_name(function),
                   c_expression(function, expression));
    } else if (expression->kind == EXPR_TIME) {
        put(printer, function->algebra != ALGEBRA_SERIES ? use(function, "time")
                                                         : c_call(function, CALL_SERIES_TIME, ""));
    } else if (expression->kind == EXPR_IF) {
        put(printer, "(");
        print_choice(printer, expression, true);
        put(printer, ")");
    } else if (expression->kind == EXPR_PAST) {
        print_past(printer, function->algebra == ALGEBRA_SERIES ? CALL_SERIES_PAST : CALL_INTERVAL_PAST,
                   expression);
    } else if (is_call(expression, CALL_PAST_PIECES)) {
        print_past(printer, CALL_PAST_PIECES, expression);
    } else if (is_lifted_call(expression)) {
        print_lifted_call(printer, expression);
    } else if (expression->kind == EXPR_CALL) {
        print_lane_call(printer, expression);
    } else if (expression->kind == EXPR_LIST) {
        print_lane_list(printer, expression);
    } else if (expression->operation == OP_POWER && function->algebra == ALGEBRA_LANES) {
        print_power(printer, expression);
    } else {
        print_lifted_operation(printer, expression);
    }
}

const char *c_expression(Function *function, const Expression *expression) {
    Printer printer = {.function = function};
    print(&printer, expression, LEVEL_CHOICE);
    return text_string(&printer.text);
}

const char *c_in_algebra(Function *function, const Expression *expression) {
    Printer printer = {.function = function};
    print_in_algebra(&printer, expression);
    return text_string(&printer.text);
}
