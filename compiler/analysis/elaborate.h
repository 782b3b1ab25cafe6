// What a block says once its names are declared: equations, rules and bodies.
#ifndef ELABORATE_H
#define ELABORATE_H

#include "analysis/scope.h"

// elaborate.c. Both go through submodels and components too; all equations come before any behaviour,
// because a `send` must know where its port leads.
void elaborate_equations(Scope *scope);
void elaborate_behaviour(Scope *scope);
// What can be settled only when the whole system is known.
void finish_system(Analyser *analyser);

// equations.c
void lower_change(Scope *outer, Member member);
void lower_coupling(Scope *scope, const AstItem *item);
void lower_input(Scope *scope, const AstItem *item);
void lower_setting(Scope *scope, const AstItem *item);
Timing *lower_timing(Scope *scope, AstTiming written, Span span);

// statements.c
Statements lower_block(Scope *scope, AstStatements block);
// Declares a local in a block's scope, and returns what reads it.
Expression *declare_local(Scope *scope, Name name, Variable *local);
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
Expression *lower_real_or(Scope *scope, const AstExpression *written, double fallback);
Expression *time_after(Expression *delay, Expression *place);

// waiting.c
void lower_in_process(Scope *scope, const AstStatement *statement, Statements *out);

// experiments.c
Members list_experiment(const Scope *scope, const AstItem *experiment);
void lower_experiment(Scope *scope);

// measures.c
// Returns the scope in which `expect` sees the measures.
Scope *lower_measures(Scope *scope, Plan *plan);
// Keeps the wording of a measure or an expectation, before which the system had so many statistics.
void note_summary(const Scope *scope, const AstExpression *entry, size_t earlier_statistics);

// columns.c
// Adds the columns of an `observe`, a `measure` or the like. Returns its value.
Value add_columns(Scope *scope, Columns *columns, const AstExpression *entry);
void add_column(Columns *columns, const char *shape, Value value, Span span);
void observe_by_default(Scope *scope);
// The shape of a variable's elements, with the indices that are constant filled in.
const char *shape_of_elements(const Expression *element, Shape shape);

// studies.c: what varies from run to run, and what the runs are held against.
void lower_study(Scope *scope, const AstItem *item);
void check_study(const Scope *scope);

// embedding.c
void prepare_for_embedding(Analyser *analyser);

#endif
