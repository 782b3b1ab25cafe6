// The last room of analysis: what is done to a model. An experiment is a scope inside its model's, from which
// everything can be seen. It sets and drives the model's variables, and fills in the system's plan.
#ifndef ANALYSIS_EXPERIMENTS_H
#define ANALYSIS_EXPERIMENTS_H

#include "analysis/models/models.h"

// frames.c
// Gives the analyser its experiment, or a parameter set as one. No constant may have been resolved yet.
void add_experiment(Analyser *analyser, const AstItem *block);
// An error in a frame is about the model that it is used on, so those from `first_new` on are told which.
void explain_frames(const Analyser *analyser, size_t first_new);

// settings.c: what elaborate_equations is to a model.
void elaborate_settings(Scope *scope);

// plan.c
void lower_experiment(Scope *scope);
// Enters one line of an experiment in its plan.
typedef void Planner(Scope *scope, const AstItem *item, Plan *plan);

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
Planner lower_sweep, lower_sensitivity, lower_compare, lower_fit;
void check_study(const Scope *scope, const Plan *plan);

// embedding.c
void prepare_for_embedding(Analyser *analyser);

#endif
