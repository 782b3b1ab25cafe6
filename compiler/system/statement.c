#include "system/statement.h"

#include "system/variable.h"

#include <math.h>

Statements statement_list_of(Statement **items, size_t count) {
    return (Statements){duplicate(items, count * sizeof(Statement *)), count, count};
}

void add_statements(Statements *statements, Statements more) {
    PUSH_ALL(*statements, more);
}

Statement *simple_statement(StatementKind kind, Expressions operands) {
    return NEW(Statement, .kind = kind, .operands = operands);
}

Statement *declaration(Variable *variable, Expression *value) {
    return NEW(Statement, .kind = STATEMENT_DECLARE, .variable = variable,
               .operands = value != NULL ? OPERANDS(value) : (Expressions){0});
}

Statement *assignment(Expression *target, Expression *value) {
    return simple_statement(STATEMENT_ASSIGN, OPERANDS(target, value));
}

Statement *call_statement(Intrinsic intrinsic, Expressions arguments) {
    return simple_statement(STATEMENT_CALL, OPERANDS(call(intrinsic, arguments)));
}

Statement *break_statement(void) {
    return simple_statement(STATEMENT_BREAK, (Expressions){0});
}

Statement *suspension(Span span) {
    return at_span(simple_statement(STATEMENT_SUSPEND, (Expressions){0}), span);
}

Statement *if_then(Expression *condition, Statements body) {
    return if_statement(condition, body, (Statements){0});
}

Statement *if_statement(Expression *condition, Statements body, Statements otherwise) {
    return NEW(Statement, .kind = STATEMENT_IF, .operands = OPERANDS(condition), .body = body,
               .otherwise = otherwise);
}

Statement *for_statement(Variable *index, Expression *low, Expression *high, Statements body) {
    return NEW(Statement, .kind = STATEMENT_FOR, .variable = index, .operands = OPERANDS(low, high),
               .body = body);
}

Statement *block_statement(StatementKind kind, Statements body) {
    return NEW(Statement, .kind = kind, .body = body);
}

Statement *at_span(Statement *statement, Span span) {
    statement->span = span;
    return statement;
}

Expression *declare_like(Statements *statements, const char *name, const Expression *expression,
                         Expression *value) {
    Expression *reading = local_like(name, expression);
    PUSH(*statements, declaration(reading->variable, value));
    return reading;
}

Expression *hold_in_local(Statements *statements, const char *name, Expression *value) {
    return is_constant(value) || is_error(value) ? value : declare_like(statements, name, value, value);
}

Expression *checked_value(Expression *target, Expression *value, Span span) {
    if (value->type != &real_type || is_error(target) ||
        (is_constant(value) && isfinite(value->constant.real))) {
        return value;
    }
    const Variable *variable = target->variable;
    return call(is_continuous(variable) || variable->transitions.count > 0 ? CALL_FINITE : CALL_NUMBER,
                OPERANDS(value, element_offset(variable, target->operands), site(span, variable->shape)));
}

Statement *checked_assignment(Expression *target, Expression *value, Span span) {
    return at_span(assignment(target, checked_value(target, value, span)), span);
}

Expression *assigned_value(const Statement *assignment) {
    Expression *value = assignment->operands.items[1];
    return is_call(value, CALL_FINITE) || is_call(value, CALL_NUMBER) ? operand(value, 0) : value;
}

Statements map_statements(Statements statements, Rewrite *rewrite, void *context) {
    Statements out = {0};
    EACH (statement, statements) {
        rewrite(duplicate(statement, sizeof *statement), &out, context);
    }
    return out;
}

void rewrite_nested(Statement *copy, Rewrite *rewrite, void *context) {
    copy->body = map_statements(copy->body, rewrite, context);
    copy->otherwise = map_statements(copy->otherwise, rewrite, context);
}

void visit_statements(Statements statements, StatementVisitor *visitor, void *context) {
    EACH (statement, statements) {
        visitor(statement, context);
        visit_statements(statement->body, visitor, context);
        visit_statements(statement->otherwise, visitor, context);
    }
}

void visit_reads(const Statement *statement, Visitor *visitor, void *context) {
    const bool has_target = statement->kind == STATEMENT_ASSIGN || statement->kind == STATEMENT_RATE;
    if (has_target) {
        EACH (index, statement->operands.items[0]->operands) {
            visit(index, visitor, context);
        }
    }
    for (size_t index = has_target; index < statement->operands.count; index++) {
        visit(statement->operands.items[index], visitor, context);
    }
}

static void note_suspension(Statement *statement, void *spans) {
    if (statement->kind == STATEMENT_SUSPEND) {
        PUSH(*(Spans *)spans, statement->span);
    }
}

Spans list_suspensions(Statements statements) {
    Spans spans = {0};
    visit_statements(statements, note_suspension, &spans);
    return spans;
}
