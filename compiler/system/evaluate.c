#include "system/evaluate.h"

#include "gest/internal/enclosure/interval.h"

Expression *empty_reduction(Operation operation, const Type *type) {
    if (operation == OP_MIN || operation == OP_MAX) {
        const bool is_min = operation == OP_MIN;
        return type == &real_type ? real_constant(is_min ? INFINITY : -INFINITY)
                                  : integer_constant(is_min ? INT64_MAX : -INT64_MAX);
    }
    return cast(type, integer_constant(operation == OP_MULTIPLY));
}

const Constant *bound_value(const Binding *bindings, const Variable *variable) {
    while (bindings != NULL && bindings->variable != variable) {
        bindings = bindings->outer;
    }
    return bindings != NULL ? &bindings->value : NULL;
}

typedef struct {
    const Expression *reduction;
    Constant total;
} Reducing;

static bool add_term(const Binding *bindings, void *context) {
    Reducing *reducing = context;
    const Expression *reduction = reducing->reduction;
    Constant is_wanted = {0};
    Constant operands[2] = {reducing->total};
    if (!evaluate(operand(reduction, 2), bindings, &is_wanted)) {
        return false;
    }
    return !is_wanted.whole || (evaluate(operand(reduction, 3), bindings, &operands[1]) &&
                                fold_operation(reduction->reduction.operation, reduction->type,
                                               reduction->type, operands, &reducing->total));
}

static bool evaluate_reduction(const Expression *reduction, const Binding *bindings, Constant *result) {
    Loop *loop = &(Loop){reduction->reduction.index, operand(reduction, 0), operand(reduction, 1)};
    Reducing reducing = {reduction,
                         empty_reduction(reduction->reduction.operation, reduction->type)->constant};
    const bool is_known = for_each_turn(&loop, 1, bindings, add_term, &reducing);
    *result = reducing.total;
    return is_known;
}

static bool evaluate_operation(const Expression *expression, const Binding *bindings, Constant *result) {
    Constant operands[2] = {{0}, {0}};
    if (!evaluate(operand(expression, 0), bindings, &operands[0])) {
        return false;
    }
    if ((expression->operation == OP_AND && !operands[0].whole) ||
        (expression->operation == OP_OR && operands[0].whole)) {
        *result = operands[0];
        return true;
    }
    return (expression->operands.count == 1 || evaluate(operand(expression, 1), bindings, &operands[1])) &&
           fold_operation(expression->operation, expression->type, operand(expression, 0)->type, operands,
                          result);
}

bool evaluate(const Expression *expression, const Binding *bindings, Constant *result) {
    switch (expression->kind) {
    case EXPR_CONSTANT:
        *result = expression->constant;
        return true;
    case EXPR_VARIABLE: {
        const Constant *value = bound_value(bindings, expression->variable);
        *result = value != NULL ? *value : (Constant){0};
        return value != NULL;
    }
    case EXPR_OPERATION:
        return evaluate_operation(expression, bindings, result);
    case EXPR_INDEX_CHECK:
        return evaluate(operand(expression, 0), bindings, result) && result->whole >= 1 &&
               result->whole <= operand(expression, 1)->constant.whole;
    case EXPR_IF:
    case EXPR_SELECT:
        return evaluate(operand(expression, 0), bindings, result) &&
               chosen_branch(expression, *result) != NULL &&
               evaluate(chosen_branch(expression, *result), bindings, result);
    case EXPR_REDUCE:
        return evaluate_reduction(expression, bindings, result);
    default:
        return false;
    }
}

// With `free_indices` false, an index counts only inside a reduction over it.
static bool is_made_of_constants(const Expression *expression, bool free_indices, const Binding *around) {
    const ExpressionKind kind = expression->kind;
    if (kind == EXPR_VARIABLE) {
        return expression->variable->role == ROLE_INDEX &&
               (free_indices || bound_value(around, expression->variable) != NULL);
    }
    const Binding own = {kind == EXPR_REDUCE ? expression->reduction.index : NULL, .outer = around};
    EACH (part, expression->operands) {
        if (!is_made_of_constants(part, free_indices, kind == EXPR_REDUCE ? &own : around)) {
            return false;
        }
    }
    return kind == EXPR_CONSTANT || kind == EXPR_OPERATION || kind == EXPR_INDEX_CHECK || kind == EXPR_IF ||
           kind == EXPR_SELECT || kind == EXPR_REDUCE || kind == EXPR_RECORD || kind == EXPR_FIELD;
}

bool is_static(const Expression *expression) {
    return is_made_of_constants(expression, true, NULL);
}

bool is_closed(const Expression *expression) {
    return is_made_of_constants(expression, false, NULL);
}

bool for_each_turn(Loop *const *loops, size_t count, const Binding *bindings, TurnAction *action,
                   void *context) {
    if (count == 0) {
        return action(bindings, context);
    }
    Binding turn = {loops[0]->index, .outer = bindings};
    Constant high = {0};
    bool goes_on =
        evaluate(loops[0]->low, bindings, &turn.value) && evaluate(loops[0]->high, bindings, &high);
    for (; goes_on && turn.value.whole <= high.whole && turn.value.whole < INT64_MAX; turn.value.whole++) {
        goes_on = for_each_turn(loops + 1, count - 1, &turn, action, context);
    }
    return goes_on;
}

int64_t evaluate_element(const Variable *variable, Expressions indices, const Binding *bindings) {
    int64_t element = 0;
    for (size_t axis = 0; axis < indices.count; axis++) {
        Constant index = {0};
        if (!evaluate(indices.items[axis], bindings, &index)) {
            return -1;
        }
        element = element * variable->sizes.items[axis] + index.whole - 1;
    }
    return element;
}

static const Range anything = {-INFINITY, INFINITY};

static Range from_interval(gest_interval interval) {
    const Range range = {interval.low, interval.high};
    return range_is_safe(range) ? range : anything;
}

static Range range_of_operation(const Expression *expression) {
    const Range first = range_of(operand(expression, 0));
    const Range second = expression->operands.count > 1 ? range_of(operand(expression, 1)) : first;
    const gest_interval a = {first.low, first.high};
    const gest_interval b = {second.low, second.high};
    switch (expression->operation) {
    case OP_MOD:
        return range_is_safe(second) && second.low > 0 ? (Range){0, second.high - 1} : anything;
    case OP_MIN:
        return (Range){gest_interval_min(a, b).low, gest_interval_min(a, b).high};
    case OP_MAX:
        return (Range){gest_interval_max(a, b).low, gest_interval_max(a, b).high};
    case OP_CAST:
        return first;
    default:
        break;
    }
    if (!range_is_safe(first) || !range_is_safe(second)) {
        return anything;
    }
    switch (expression->operation) {
    case OP_ADD:
        return from_interval(gest_interval_add(a, b));
    case OP_SUBTRACT:
        return from_interval(gest_interval_subtract(a, b));
    case OP_MULTIPLY:
        return from_interval(gest_interval_multiply(a, b));
    case OP_NEGATE:
        return from_interval(gest_interval_negate(a));
    case OP_ABS:
        return from_interval(gest_interval_abs(a));
    case OP_QUOTIENT:
        return second.low > 0
                   ? (Range){floor(gest_interval_divide(a, b).low), floor(gest_interval_divide(a, b).high)}
                   : anything;
    default:
        return anything;
    }
}

static Range range_of_choices(const Expression *expression) {
    Range hull = {INFINITY, -INFINITY};
    for (size_t index = 1; index < expression->operands.count; index++) {
        const Range choice = range_of(operand(expression, index));
        hull = (Range){fmin(hull.low, choice.low), fmax(hull.high, choice.high)};
    }
    return hull;
}

Range range_of(const Expression *whole_number) {
    enum { HEAVIEST_ANALYSED = 2000 }; // so that asking at every level of a long sum stays cheap
    if (whole_number->type == &real_type || whole_number->weight > HEAVIEST_ANALYSED) {
        return anything;
    }
    if (is_constant(whole_number)) {
        return (Range){(double)whole_number->constant.whole, (double)whole_number->constant.whole};
    }
    if (whole_number->type->kind == TYPE_BOOLEAN || whole_number->type->kind == TYPE_ENUMERATION) {
        return (Range){0, (double)whole_number->type->names.count - 1};
    }
    switch (whole_number->kind) {
    case EXPR_VARIABLE:
        return whole_number->variable->role == ROLE_INDEX ? whole_number->variable->range : anything;
    case EXPR_INDEX_CHECK:
        return (Range){1, (double)operand(whole_number, 1)->constant.whole};
    case EXPR_OPERATION:
        return range_of_operation(whole_number);
    case EXPR_IF:
    case EXPR_SELECT:
        return range_of_choices(whole_number);
    default:
        return anything;
    }
}
