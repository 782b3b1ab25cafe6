#include "interpreter.h"

#include "gest/internal/arithmetic/table.h"
#include "passes/demand.h"
#include "passes/hoist.h"
#include "system/evaluate.h"
#include "system/nesting.h"

#include <check.h>
#include <math.h>

Expression **value_at(Point *point, Place place) {
    Expression **values = address_get(&point->values, place.variable);
    if (values == NULL) {
        values = allocate((size_t)element_count(place.variable) * sizeof(Expression *));
        address_put(&point->values, place.variable, values);
    }
    if (place.element < 0 || place.element >= element_count(place.variable)) {
        ck_abort_msg("an index of '%s' is out of range", place.variable->name);
    }
    return &values[place.element];
}

static Place place_read_by(const Expression *reading) {
    return (Place){reading->variable, evaluate_element(reading->variable, reading->operands, NULL)};
}

static gest_table table_numbered(const Point *point, size_t number) {
    const Table *table = point->system->tables.items[number];
    return (gest_table){table->inputs.count, table->inputs.items, table->outputs.items, table->is_stepwise};
}

static Expression *result_of_table_call(const Point *point, const Expression *call) {
    const gest_table table = table_numbered(point, (size_t)operand(call, 0)->constant.whole);
    const Constant second = operand(call, 1)->constant;
    if (call->intrinsic == CALL_TABLE_PIECE) {
        return integer_constant((int64_t)gest_table_piece(&table, second.real));
    }
    return real_constant((call->intrinsic == CALL_TABLE_BASE ? gest_table_base
                          : call->intrinsic == CALL_TABLE_SLOPE
                              ? gest_table_slope
                              : gest_table_origin)(&table, (size_t)second.whole));
}

static Expression *result_of_call(const Point *point, const Expression *call) {
    const int64_t number = operand(call, 0)->constant.whole;
    switch (call->intrinsic) {
    case CALL_HOLDS:
        return truth(number % 2 == 0);
    case CALL_BRANCH:
        return real_constant((double)(number % 3) - 1);
    case CALL_PIECE:
        return integer_constant(1);
    case CALL_IS_GIVEN:
        return truth(point->given.variable != NULL &&
                     (size_t)number == settable_number(point->system, point->given.variable) &&
                     operand(call, 1)->constant.whole == point->given.element);
    case CALL_HAS_HISTORY:
        return truth(true);
    case CALL_DRAW_NORMAL:
        return real_constant(0.6);
    case CALL_PRESENT_WEIGHT:
        return real_constant(0.7);
    case CALL_PAST_SLOPE:
        return real_constant(cos(operand(call, 1)->constant.real + (double)number));
    case CALL_TABLE_OF:
        return operand(call, 0);
    default:
        return result_of_table_call(point, call);
    }
}

// Puts constants in the place of all that is read, and leaves the rest to folding.
static Expression *reduced(Expression *expression, void *context) {
    Point *point = context;
    if (expression->kind == EXPR_IF) {
        return reduced(operand(expression, reduced(operand(expression, 0), point)->constant.whole ? 1 : 2),
                       point);
    }
    if (is_operation(expression, OP_AND) && has_value(reduced(operand(expression, 0), point), false)) {
        return truth(false);
    }
    Expression *node = map_operands(expression, reduced, point);
    switch (node->kind) {
    case EXPR_TIME:
        return real_constant(point->time);
    case EXPR_VARIABLE: {
        Expression *value = *value_at(point, place_read_by(node));
        return value != NULL ? value : real_constant(NAN);
    }
    case EXPR_TABLE: {
        const gest_table table = table_numbered(point, node->table->number);
        return real_constant(gest_table_value(&table, operand(node, 0)->constant.real));
    }
    case EXPR_PAST:
        return real_constant(sin(operand(node, 1)->constant.real + (double)operand(node, 0)->constant.whole));
    case EXPR_CALL:
        return result_of_call(point, node);
    default:
        return node;
    }
}

static void assign(Point *point, Expression *target, Expression *value) {
    const Place place = place_read_by(map_operands(target, reduced, point));
    value = reduced(value, point);
    if (place.variable == point->nudged.variable && place.element == point->nudged.element) {
        value = real_constant(value->constant.real + point->nudge);
    }
    *value_at(point, place) = value;
}

static void run(Point *point, Statements statements) {
    EACH (statement, statements) {
        Expression *const *operands = statement->operands.items;
        if (statement->kind == STATEMENT_DECLARE) {
            assign(point, read_scalar(statement->variable),
                   statement->operands.count > 0 ? operands[0] : real_constant(0));
        } else if (statement->kind == STATEMENT_ASSIGN) {
            assign(point, operands[0], operands[1]);
        } else if (statement->kind == STATEMENT_IF) {
            run(point, reduced(operands[0], point)->constant.whole ? statement->body : statement->otherwise);
        } else if (statement->kind == STATEMENT_FOR) {
            // As in C, the index hides that of a loop around it.
            Expression **index = value_at(point, (Place){statement->variable, 0});
            Expression *hidden = *index;
            const int64_t high = reduced(operands[1], point)->constant.whole;
            for (int64_t turn = reduced(operands[0], point)->constant.whole; turn <= high; turn++) {
                *index = integer_constant(turn);
                run(point, statement->body);
            }
            *index = hidden;
        } else {
            run(point, statement->body);
        }
    }
}

static void run_with_terms(Point *point, Statements statements) {
    run(point, hoist(supply_once((Terms){.schedule = point->terms}, statements)));
}

void start_point(Point *point) {
    Demand demand = {.terms.schedule = point->system->initial};
    EACH (variable, point->system->variables) {
        if (variable->role != ROLE_TERM) {
            demand_expression(&demand, read_scalar(variable));
        }
    }
    run(point, hoist(supply(&demand, NULL, NULL, NULL)));
}

static Constant constant_of(Point *point, Expression *expression) {
    Variable *result = new_local("result", expression->type);
    run_with_terms(point, STATEMENTS(declaration(result, expression)));
    const Expression *value = *value_at(point, (Place){result, 0});
    if (!is_constant(value)) {
        ck_abort_msg("an expression has no value");
    }
    return value->constant;
}

double value_of(Point *point, Expression *expression) {
    return constant_of(point, expression).real;
}

void flow_by(Point *point, Equations rates, double step) {
    Statements reads = {0};
    Statements writes = {0};
    EACH (equation, rates) {
        Variable *next = new_local("next", &real_type);
        next->sizes = equation->target->sizes;
        Expression *state = read_element(equation->target, equation->indices);
        Expression *moved = binary(OP_ADD, state, binary(OP_MULTIPLY, real_constant(step), equation->value));
        Expression *is_active = mode_condition(equation->context.mode, NULL);
        add_in_context(&reads, equation->context.loops, is_active,
                       STATEMENTS(assignment(read_element(next, equation->indices), moved)));
        add_in_context(&writes, equation->context.loops, is_active,
                       STATEMENTS(assignment(state, read_element(next, equation->indices))));
    }
    run_with_terms(point, reads);
    run(point, writes);
    point->time += step;
}

// Puts statements under a premise and those around it.
static Statements under(const Premise *premise, Statements body) {
    if (premise == NULL) {
        return body;
    }
    Statements outer = {0};
    if (premise->kind == PREMISE_LOOP) {
        add_in_loops(&outer, extend_loops((Loops){0}, premise->loop), body);
    } else if (premise->kind == PREMISE_LOCAL) {
        PUSH(outer, declaration(premise->local, premise->expression));
        add_statements(&outer, body);
    } else if (premise->kind == PREMISE_CONDITION) {
        add_if(&outer, premise->expression, body);
    } else {
        Expression *is_first = read_scalar(new_local("is_first", &boolean_type));
        PUSH(body, assignment(is_first, truth(false)));
        Statements turn = STATEMENTS(if_then(binary(OP_AND, is_first, premise->expression), body));
        PUSH(outer, declaration(is_first->variable, truth(true)));
        add_in_loops(&outer, extend_loops((Loops){0}, premise->outer->loop), turn);
        premise = premise->outer;
    }
    return under(premise->outer, outer);
}

double sum_partials(Point *point, Partials partials, Place place, int *reads) {
    Statements all = {0};
    Expression *sum = declare_like(&all, "sum", real_constant(0), real_constant(0));
    Expression *count = declare_like(&all, "count", integer_constant(0), integer_constant(0));
    EACH (partial, partials) {
        const Variable *variable = partial.read->kind == EXPR_VARIABLE ? partial.read->variable : NULL;
        if (variable == place.variable) {
            Expression *is_wanted = binary(OP_EQUAL, element_offset(variable, partial.read->operands),
                                           integer_constant(place.element));
            Statements add = STATEMENTS(assignment(sum, binary(OP_ADD, sum, partial.derivative)),
                                        assignment(count, binary(OP_ADD, count, integer_constant(1))));
            add_statements(&all, under(partial.premise, STATEMENTS(if_then(is_wanted, add))));
        }
    }
    run_with_terms(point, all);
    *reads = (int)constant_of(point, count).whole;
    return value_of(point, sum);
}
