// Terms are not kept up to date. Each piece of code works out, just before it, exactly those that it reads.
#ifndef DEMAND_H
#define DEMAND_H

#include "passes/block.h"
#include "system/system.h"

// Where code gets its terms from.
typedef struct {
    const Schedule *schedule;
    bool stores_all; // in the run's scratch memory, and not only arrays; the rest are locals
} Terms;

static inline bool is_stored_term(Terms terms, const Variable *variable) {
    return variable->role == ROLE_TERM && (terms.stores_all || variable->sizes.count > 0);
}

typedef struct {
    Terms terms;
    Blocks blocks; // not yet supplied
    Set demanded;
} Demand;

void demand_expression(Demand *demand, const Expression *expression);
void demand_statements(Demand *demand, Statements statements);
void sort_demand(Demand *demand);

// Turns one equation into statements. `definition` gives its target its value.
typedef Statements Expansion(const Equation *equation, Statement *definition, void *context);

// The statements that work out what has been demanded since the last call. Terms of `assumed` and of the
// submodels around it are worked out without asking whether those are active. `expansion` may be NULL.
Statements supply(Demand *demand, const Mode *assumed, Expansion *expansion, void *context);

// The terms that some statements read, and then the statements. For code that assigns nothing they read.
Statements supply_once(Terms terms, Statements statements);

// The same before each single statement, so that a term is current after any assignment.
Statements supply_throughout(Terms terms, Statements statements, const Mode *assumed);

// Calls the visitor on all that an expression reads, through terms too.
void visit_through(const Schedule *terms, Expressions roots, Visitor *visitor, void *context);
void visit_through_terms(const System *system, Expressions roots, Visitor *visitor, void *context);

#endif
