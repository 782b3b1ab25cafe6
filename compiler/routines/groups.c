// The routines of unknowns and constraints: for each group its residuals and its guesses, and for the whole
// model the constraints that the run keeps true by projection.
#include "routines/routines.h"

#include "routines/rows.h"
#include "system/evaluate.h"
#include "system/nesting.h"

static Expression *lifted_choice(Expression *test, Expression *then, Expression *otherwise) {
    const Expression shape = {.kind = EXPR_CALL, .type = then->type, .intrinsic = CALL_CHOOSE};
    const bool is_lifted = test->varies || then->type == &boolean_type;
    return is_lifted ? build(shape, OPERANDS(test, then, otherwise)) : choose(test, then, otherwise);
}

// A decision on a group's own unknowns is not frozen, so on series it may be open. It then takes in both
// branches.
static Expression *lift_decisions(Expression *expression, void *nothing) {
    Expression *node = expression->varies ? map_operands(expression, lift_decisions, nothing) : expression;
    if (!node->varies) {
        return node;
    }
    if (is_operation(node, OP_AND) || is_operation(node, OP_OR)) {
        return node->operation == OP_AND ? lifted_choice(operand(node, 0), operand(node, 1), truth(false))
                                         : lifted_choice(operand(node, 0), truth(true), operand(node, 1));
    }
    if (node->kind == EXPR_REDUCE && operand(node, 2)->varies) {
        Expression *empty = empty_reduction(node->reduction.operation, node->type);
        return build(*node, OPERANDS(operand(node, 0), operand(node, 1), truth(true),
                                     lifted_choice(operand(node, 2), operand(node, 3), empty)));
    }
    if (node->kind == EXPR_TABLE) {
        Expression *table = call(CALL_TABLE_OF, OPERANDS(size_constant(node->table->number)));
        return call(CALL_TABLE_VALUE, OPERANDS(table, operand(node, 0)));
    }
    return node->kind == EXPR_IF ? lifted_choice(operand(node, 0), operand(node, 1), operand(node, 2)) : node;
}

static void lift_statement(Statement *statement, Statements *out, void *nothing) {
    statement->operands = transform_all(statement->operands, lift_decisions, nothing);
    rewrite_nested(statement, lift_statement, nothing);
    PUSH(*out, statement);
}

static Demand demand_of_group(const Code *code, const Group *group) {
    Demand demand = {.terms = {group->terms, code->terms.stores_all}};
    EACH (constraint, group->constraints) {
        demand_expression(&demand, constraint->left);
        demand_expression(&demand, constraint->right);
    }
    return demand;
}

// `rows` is NULL for the residuals as series.
static void add_residuals(Statements *body, const Group *group, const Rows *rows) {
    size_t first = 0;
    EACH (constraint, group->constraints) {
        const Context context = constraint->context;
        Expression *number = turn_from(first, context.loops);
        Expression *residual = binary(OP_SUBTRACT, constraint->left, constraint->right);
        Statements row = rows != NULL ? partials_for(rows, residual) : (Statements){0};
        PUSH(row, rows != NULL
                      ? call_statement(CALL_PUT_ROW, OPERANDS(number, constraint->left, constraint->right))
                      : simple_statement(
                            STATEMENT_CALL,
                            OPERANDS(as_varying(call(CALL_PUT_RESIDUAL, OPERANDS(number, residual))))));
        merge_into_context(body, context.loops, mode_condition(context.mode, NULL),
                           STATEMENTS(at_span(block_statement(STATEMENT_BLOCK, row), constraint->span)));
        first += (size_t)turn_count(context.loops);
    }
}

// The loops of its guess run over all its elements.
static void add_idle_unknowns(Statements *body, const Group *group) {
    EACH (unknown, group->unknowns) {
        const Equation *guess = unknown->initial.items[0];
        Expression *number = number_in_group(group, unknown, guess->indices);
        add_in_context(body, guess->context.loops, unary(OP_NOT, mode_condition(unknown->mode, NULL)),
                       STATEMENTS(call_statement(CALL_LEAVE_OUT, OPERANDS(number))));
    }
}

static Routine *make_rows(Code *code, GroupCode *made) {
    const Group *group = made->group;
    Demand demand = demand_of_group(code, group);
    Rows rows = rows_through(code, &group->inner, demand.blocks);
    Statements body = supply(&demand, NULL, define_with_row, &rows);
    add_idle_unknowns(&body, group);
    add_residuals(&body, group, &rows);
    made->term_count = rows.term_count;
    return add_required_routine(code, "find_rows", SIGNATURE_ROWS, HEAT_WARM, body);
}

static Routine *make_residual_series(Code *code, const Group *group) {
    Demand demand = demand_of_group(code, group);
    Statements body = supply(&demand, NULL, NULL, NULL);
    add_residuals(&body, group, NULL);
    return add_required_routine(code, "expand_residuals", SIGNATURE_RESIDUALS, HEAT_COLD,
                                map_statements(body, lift_statement, NULL));
}

static Routine *make_guesses(Code *code, const Group *group) {
    Statements body = {0};
    EACH (unknown, group->unknowns) {
        const Equation *guess = unknown->initial.items[0];
        Expression *number = number_in_group(group, unknown, guess->indices);
        if (group->linearity == GEST_NONLINEAR && !has_value(guess->value, 0)) {
            add_in_loops(&body, guess->context.loops,
                         STATEMENTS(call_statement(CALL_PUT_VALUE, OPERANDS(number, guess->value))));
        }
    }
    const Terms terms = {code->system->terms, code->terms.stores_all};
    return add_routine(code, "guess", SIGNATURE_GUESSES, HEAT_COLD, supply_once(terms, body));
}

static void make_group(Code *code, const Group *group) {
    GroupCode *made = NEW(GroupCode, .group = group);
    made->find_rows = make_rows(code, made);
    made->expand_residuals = make_residual_series(code, group);
    made->find_rows->varying = &group->inner;
    made->expand_residuals->varying = &group->inner;
    made->guess = make_guesses(code, group);
    PUSH(code->groups, made);
}

bool must_follow(const Code *code, const Group *group) {
    return group->linearity != GEST_STEADY && is_varying(&code->varying, group->solution);
}

static Statement *need_solution(const Code *code, const Group *group) {
    Expression *solution = with_variation(read_scalar(group->solution), &code->varying);
    return call_statement(CALL_NEED, OPERANDS(solution));
}

static void make_solving(Code *code) {
    Statements all = {0};
    Statements followed = {0};
    EACH (group, code->system->groups) {
        PUSH(all, need_solution(code, group));
        if (must_follow(code, group)) {
            PUSH(followed, need_solution(code, group));
        }
    }
    code->solve_groups =
        add_routine(code, "solve_groups", SIGNATURE_ACTION, HEAT_WARM, supply_once(code->frozen_terms, all));
    code->expand_groups = add_routine(code, "expand_groups", SIGNATURE_EXPAND, HEAT_COLD,
                                      supply_once(code->frozen_terms, followed));
}

static void make_departures(Code *code) {
    Statements puts = {0};
    Statements follows = {0};
    size_t first = 0;
    Demand demand = {.terms = code->frozen_terms};
    EACH (invariant, code->system->invariants) {
        demand_expression(&demand, read_scalar(invariant.departure));
    }
    Rows rows = rows_through(code, &code->varying, demand.blocks);
    EACH (invariant, code->system->invariants) {
        const Equation *equation = invariant.departure->definitions.items[0];
        Expression *departure =
            with_variation(read_element(invariant.departure, equation->indices), &code->varying);
        Statements row = partials_for(&rows, departure);
        PUSH(row, call_statement(CALL_PUT_DEPARTURE,
                                 OPERANDS(turn_from(first, equation->context.loops), departure)));
        add_in_loops(&puts, equation->context.loops, row);
        add_in_loops(&follows, equation->context.loops,
                     STATEMENTS(simple_statement(
                         STATEMENT_FOLLOW, OPERANDS(turn_from(first, equation->context.loops), departure))));
        first += (size_t)element_count(invariant.departure);
    }
    Statements body = supply(&demand, NULL, define_with_row, &rows);
    add_statements(&body, puts);
    code->departure_term_count = rows.term_count;
    code->find_departures = add_routine(code, "find_departures", SIGNATURE_DEPARTURES, HEAT_WARM, body);
    code->expand_departures = add_routine(code, "expand_departures", SIGNATURE_EXPAND, HEAT_COLD,
                                          supply_once(code->frozen_terms, follows));
}

void make_groups(Code *code) {
    EACH (group, code->system->groups) {
        make_group(code, group);
    }
    make_solving(code);
    make_departures(code);
}
