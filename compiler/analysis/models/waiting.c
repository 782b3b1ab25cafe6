// The statements that only a process can have: hold, wait until, acquire and release.
#include "analysis/models/models.h"

static void lower_hold(Scope *scope, const AstStatement *statement, Statements *out) {
    Expression *time = time_after(lower_real_or_zero(scope, statement->hold.duration), statement->span);
    add_action(out, statement, CALL_HOLD, OPERANDS(argument("self"), time, quoted_site(statement->span)));
    PUSH(*out, suspension(statement->span));
    if (statement->hold.has_handler) {
        Scope *inner = child_scope(scope);
        Variable *remaining = new_local("remaining", &real_type);
        declare_local(inner, (Name){"remaining", statement->span}, remaining);
        Statements handler = STATEMENTS(declaration(remaining, call(CALL_REMAINING, NO_OPERANDS)));
        add_statements(&handler, lower_block(inner, statement->hold.on_interrupt));
        PUSH(*out, if_then(call(CALL_WAS_CUT_SHORT, NO_OPERANDS), handler));
    }
}

static void note_outside_read(const Expression *expression, void *context) {
    const bool is_variable = expression->kind == EXPR_VARIABLE;
    *(bool *)context |= expression->kind == EXPR_TIME || expression->kind == EXPR_PAST ||
                        (is_variable && !is_local(expression->variable));
}

// The t of `time >= t`, if nothing can change it while the process waits; otherwise NULL.
static Expression *deadline_of(const Expression *condition) {
    const bool is_reversed = is_operation(condition, OP_AT_MOST);
    if ((!is_reversed && !is_operation(condition, OP_AT_LEAST)) ||
        operand(condition, is_reversed)->kind != EXPR_TIME) {
        return NULL;
    }
    bool may_change = false;
    visit(operand(condition, !is_reversed), note_outside_read, &may_change);
    return may_change ? NULL : operand(condition, !is_reversed);
}

// The process sleeps on the calendar, and then takes its turn among those that wait for a condition.
static Statement *wait_for_deadline(const AstStatement *statement, Expression *condition,
                                    Expression *number) {
    Expression *time = call(CALL_AT, OPERANDS(deadline_of(condition), quoted_site(statement->span)));
    Statements waiting = {0};
    add_action(&waiting, statement, CALL_SLEEP,
               OPERANDS(argument("self"), time, quoted_site(statement->span)));
    PUSH(waiting, suspension(statement->span));
    add_action(&waiting, statement, CALL_AWAIT_TURN, OPERANDS(argument("self"), number));
    PUSH(waiting, suspension(statement->span));
    return if_then(unary(OP_NOT, condition), waiting);
}

static Statement *wait_for_condition(const AstStatement *statement, Expression *condition,
                                     Expression *number) {
    Statements turn = STATEMENTS(if_then(condition, STATEMENTS(break_statement())));
    add_action(&turn, statement, CALL_WAIT, OPERANDS(argument("self"), number));
    PUSH(turn, suspension(statement->span));
    return block_statement(STATEMENT_LOOP, turn);
}

static void lower_wait(Scope *scope, const AstStatement *statement, Statements *out) {
    System *system = system_of(scope);
    Scope *inner = child_scope(scope);
    inner->rights.draws = false;
    inner->rights.acts = false;
    Expression *condition = lower_scalar(inner, statement->operand, &boolean_type);
    Expression *number = integer_constant((int64_t)system->waits.count);
    const bool has_deadline = deadline_of(condition) != NULL;
    PUSH(system->waits, NEW(Wait, .task = scope->task, .condition = has_deadline ? truth(true) : condition,
                            .span = statement->span, .number = system->waits.count));
    PUSH(*out, at_span((has_deadline ? wait_for_deadline : wait_for_condition)(statement, condition, number),
                       statement->span));
    add_action(out, statement, CALL_END_WAIT, OPERANDS(argument("self")));
}

static void lower_acquire(Scope *scope, const AstStatement *statement, Statements *out) {
    const AstRequest request = statement->request;
    Expression *resource = lower_facility(scope, request.resource, ITEM_RESOURCE);
    Expression *units = request.units != NULL ? lower_index(scope, request.units) : integer_constant(1);
    Expression *priority = lower_real_or_zero(scope, request.priority);
    Expression *is_granted =
        call(CALL_ACQUIRE, OPERANDS(argument("self"), resource, units, priority, truth(request.preempts),
                                    quoted_site(statement->span)));
    Statements waiting = {0};
    if (request.patience != NULL) {
        Expression *time = time_after(lower_scalar(scope, request.patience, &real_type), statement->span);
        add_action(&waiting, statement, CALL_SET_TIMEOUT, OPERANDS(argument("self"), time));
    }
    PUSH(waiting, suspension(statement->span));
    if (request.patience != NULL) {
        PUSH(waiting, if_then(call(CALL_WAS_CUT_SHORT, NO_OPERANDS), lower_block(scope, request.otherwise)));
    }
    PUSH(*out, at_span(if_then(unary(OP_NOT, is_granted), waiting), statement->span));
    if (!is_error(resource)) {
        resource->variable->is_assigned = true;
    }
}

void lower_in_process(Scope *scope, const AstStatement *statement, Statements *out) {
    if (scope->task == NULL || !scope->task->is_process) {
        error_at(scope, statement->span,
                 "only a process can do this, because only a process lasts through time")
            ->help =
            statement->kind == AST_HOLD ? "schedule an event after the delay, or start a process" : NULL;
    } else if (statement->kind == AST_HOLD) {
        lower_hold(scope, statement, out);
    } else if (statement->kind == AST_WAIT) {
        lower_wait(scope, statement, out);
    } else if (statement->kind == AST_ACQUIRE) {
        lower_acquire(scope, statement, out);
    } else {
        Expression *resource = lower_facility(scope, statement->operand, ITEM_RESOURCE);
        add_action(out, statement, CALL_RELEASE,
                   OPERANDS(argument("self"), resource, quoted_site(statement->span)));
    }
}
