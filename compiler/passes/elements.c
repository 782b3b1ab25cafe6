#include "passes/elements.h"

typedef struct {
    ElementReader *reader;
    const Expression *reduction;
} Reducing;

static bool read_term(const Binding *turn, void *context) {
    const Reducing *reducing = context;
    Constant is_wanted = {0};
    read_elements(reducing->reader, operand(reducing->reduction, 2), turn);
    if (!evaluate(operand(reducing->reduction, 2), turn, &is_wanted) || is_wanted.whole) {
        read_elements(reducing->reader, operand(reducing->reduction, 3), turn);
    }
    return true;
}

static void read_variable(ElementReader *reader, const Expression *reading, const Binding *turn) {
    const Variable *variable = reading->variable;
    const bool is_whole = reading->operands.count < variable->sizes.count;
    const int64_t known = is_whole ? -1 : evaluate_element(variable, reading->operands, turn);
    if (known >= 0) {
        reader->read(reader, variable, known);
        return;
    }
    for (int64_t element = 0; element < element_count(variable); element++) {
        reader->read(reader, variable, element);
    }
}

void read_elements(ElementReader *reader, const Expression *expression, const Binding *turn) {
    if (is_constant(expression) ||
        (expression->kind == EXPR_VARIABLE && expression->variable->role == ROLE_INDEX)) {
        return;
    }
    Constant choice = {0};
    const bool is_choice = expression->kind == EXPR_IF || expression->kind == EXPR_SELECT;
    if (is_choice && evaluate(operand(expression, 0), turn, &choice) &&
        chosen_branch(expression, choice) != NULL) {
        read_elements(reader, chosen_branch(expression, choice), turn);
        return;
    }
    if (expression->type == &boolean_type && evaluate(expression, turn, &choice)) {
        return;
    }
    if (expression->kind == EXPR_REDUCE) {
        Loop *loop = &(Loop){expression->reduction.index, operand(expression, 0), operand(expression, 1)};
        if (for_each_turn(&loop, 1, turn, read_term, &(Reducing){reader, expression})) {
            return;
        }
    }
    if (expression->kind == EXPR_VARIABLE && reader->wants(reader, expression->variable)) {
        read_variable(reader, expression, turn);
    }
    EACH (part, expression->operands) {
        read_elements(reader, part, turn);
    }
}
