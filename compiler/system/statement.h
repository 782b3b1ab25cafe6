// Statements of the flat system: the bodies of rules, and all else that becomes the inside of a C function.
#ifndef STATEMENT_H
#define STATEMENT_H

#include "system/expression.h"

typedef struct Statement Statement;
typedef VECTOR(Statement *) Statements;

typedef enum {
    STATEMENT_DECLARE, // `variable`; its value, if it has one yet
    STATEMENT_ASSIGN,  // target, value
    STATEMENT_RATE,    // state, its derivative
    STATEMENT_CALL,    // call
    STATEMENT_IF,      // condition
    STATEMENT_FOR,     // `variable`; low, high
    STATEMENT_LOOP,
    STATEMENT_BREAK,
    STATEMENT_BLOCK,
    STATEMENT_RETURN, // value, if there is one
    STATEMENT_WATCH,  // guard's number, value, level
    STATEMENT_FOLLOW, // signal's number, value
    STATEMENT_BEND,   // value; how far it may move in a step, and by what share of its size; a Cancellation
    STATEMENT_LAUNCH, // `task`; the call that schedules it, its arguments; `variable` takes the handle
    STATEMENT_ALERT,  // a condition under which a lane needs the scalar code
    STATEMENT_SUSPEND,
    STATEMENT_RESUME,      // goes on after the suspension at which the process stopped
    STATEMENT_EACH_WAITER, // `task`; the number of the `wait until`
} StatementKind;

struct Statement {
    StatementKind kind;
    Span span; // if it has one, the C points back at it
    Expressions operands;
    Statements body;
    Statements otherwise;
    Variable *variable;
    struct Task *task;
    bool is_joinable;     // a loop or condition that repeats equations
    bool is_sampled_only; // a guard or signal that cannot change between instants
};

#define STATEMENTS(...) \
    statement_list_of((Statement *[]){__VA_ARGS__}, COUNT_OF(((Statement *[]){__VA_ARGS__})))
Statements statement_list_of(Statement **items, size_t count);
void add_statements(Statements *statements, Statements more);

Statement *simple_statement(StatementKind kind, Expressions operands);
Statement *declaration(Variable *variable, Expression *value);
Statement *assignment(Expression *target, Expression *value);
Statement *call_statement(Intrinsic intrinsic, Expressions arguments);
Statement *break_statement(void);
Statement *suspension(Span span);
Statement *if_then(Expression *condition, Statements body);
Statement *if_statement(Expression *condition, Statements body, Statements otherwise);
Statement *for_statement(Variable *index, Expression *low, Expression *high, Statements body);
Statement *block_statement(StatementKind kind, Statements body);
Statement *at_span(Statement *statement, Span span);

// Declares a local that holds a value, and returns what reads it. A constant stands for itself.
Expression *hold_in_local(Statements *statements, const char *name, Expression *value);
// Always declares a local, which has the expression's type and varies as it does. The value may be NULL.
Expression *declare_like(Statements *statements, const char *name, const Expression *expression,
                         Expression *value);

// An assignment that first checks that a real is a number and, for a state, finite.
Statement *checked_assignment(Expression *target, Expression *value, Span span);
Expression *checked_value(Expression *target, Expression *value, Span span);
// What an assignment assigns, without that check.
Expression *assigned_value(const Statement *assignment);

// Rebuilds statements, and leaves the originals alone. `rewrite` is given a copy of each, which it may
// change, and adds what takes its place to `out`. It goes further down with rewrite_nested.
typedef void Rewrite(Statement *copy, Statements *out, void *context);
Statements map_statements(Statements statements, Rewrite *rewrite, void *context);
void rewrite_nested(Statement *copy, Rewrite *rewrite, void *context);

// Calls the visitor on each statement, nested ones included.
typedef void StatementVisitor(Statement *statement, void *context);
void visit_statements(Statements statements, StatementVisitor *visitor, void *context);

// Visits what a statement itself reads: not its target, and not nested statements.
void visit_reads(const Statement *statement, Visitor *visitor, void *context);
// The places at which the statements suspend a process, in order.
Spans list_suspensions(Statements statements);

#endif
