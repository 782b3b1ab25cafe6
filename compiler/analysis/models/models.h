// The third room of analysis: from the blocks of models to the variables, equations, rules and tasks of one
// system. A block's names are declared first, and then what it says is elaborated in the order written.
#ifndef ANALYSIS_MODELS_H
#define ANALYSIS_MODELS_H

#include "analysis/expressions/expressions.h"

// instances.c
// Declares the names of a model, a submodel or an experiment in its scope.
void populate(Scope *scope, Members members);
// The scope of a model at the top, or of a component.
Scope *instantiate(Analyser *analyser, const AstItem *model, const Symbol *component);
void pass_arguments(const Symbol *component);

// declarations.c, and the files that it hands on to. A term is a `let` or an output.
extern Resolver *const resolvers[ITEM_KIND_COUNT];
Resolver resolve_component, resolve_constant, resolve_table, resolve_term;

// knots.c. The file and columns of a `read(...)`; its path is NULL if the expression is something else.
DataSource lower_data_source(Scope *scope, const AstExpression *expression, bool *is_read);

// repeats.c: the scope inside the loops around a member.
Scope *scope_of_member(Scope *scope, Member member);

// elaborate.c. Both go through submodels and components too; all equations come before any behaviour,
// because a `send` must know where its port leads.
void elaborate_equations(Scope *scope);
void elaborate_behaviour(Scope *scope);
// Returns false if the member declares nothing.
bool elaborate_declaration(Scope *scope, Member member);
// What can be settled only when the whole system is known.
void finish_system(Analyser *analyser);

// equations.c
// Adds `target = value`, with a loop for each axis. Returns NULL after an error.
Equation *add_equation(Scope *scope, Equations *equations, Value target, Value value, Span span);
void add_initial_value(Scope *scope, Value target, Value value, Precedence precedence, Span span);
// Whether it is a parameter, a state, an input or a resource.
bool check_settable(const Scope *scope, const Symbol *symbol, Span span);
// The scope of an initial value, in which draws are allowed.
Scope *setting_scope(Scope *scope, const char *owner);
void lower_change(Scope *outer, Member member);
void lower_constraint(Scope *scope, const AstItem *item);
void lower_coupling(Scope *scope, const AstItem *item);
// Returns an error value unless the target is an input that may be driven from here.
Value lower_driven(Scope *scope, const AstExpression *written);
void drive(Scope *scope, Value target, Value value, Span span);
// NULL if none was written.
Expression *lower_time(Scope *scope, const AstExpression *written);
Timing *lower_timing(Scope *scope, AstTiming written, Span span);

// statements.c
Statements lower_block(Scope *scope, AstStatements block);
void declare_local(Scope *scope, Name name, Variable *local);
// The local of `let name = start ...`, still empty.
Value declare_handle(Scope *scope, AstBinding binding, Statements *out);
// What a statement assigns. If `field` is given, it may be a field of a record, whose place it receives.
Value lower_assigned(Scope *scope, const AstExpression *written, int *field, Statements *out);

// activities.c
void lower_activity(Scope *scope, const AstStatement *statement, Statements *out);
void lower_connection(Scope *scope, const AstItem *item);
// Adds a call of a runtime function that changes the run.
void add_action(Statements *out, const AstStatement *statement, Intrinsic action, Expressions arguments);
// For a number that need not have been written.
Expression *lower_real_or_zero(Scope *scope, const AstExpression *written);
Expression *time_after(Expression *delay, Span span);

// waiting.c
void lower_in_process(Scope *scope, const AstStatement *statement, Statements *out);

#endif
