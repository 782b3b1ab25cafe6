// The steps of make_code, in their order, and what they share.
#ifndef ROUTINES_H
#define ROUTINES_H

#include "routines/code.h"

void choose_steppers(Code *code);
void make_surveys(Code *code);
void make_dynamics(Code *code);
void make_resolution(Code *code, Statements rates);
void trace_listeners(Code *code);
void make_rules(Code *code);
void make_transitions(Code *code);
void make_tasks(Code *code);
void make_start(Code *code);
void make_readouts(Code *code);
void make_groups(Code *code);
void make_sliding(Code *code);
void make_lanes(Code *code);

// Works out the frozen terms, each after its own watches, and then watches the rest. `expansion` may be NULL.
Statements survey_guards(const Code *code, Expansion *expansion, void *context);

// Whether the run must carry its solution along, lest it leave its branch or cease to exist unseen.
bool must_follow(const Code *code, const Group *group);

// Hoists and prunes a body. Returns NULL if nothing is left of it.
Routine *add_routine(Code *code, const char *name, Signature signature, Heat heat, Statements body);
// For a routine that must exist even if it does nothing.
Routine *add_required_routine(Code *code, const char *name, Signature signature, Heat heat, Statements body);

// Puts a statement inside the loops and the submodel of an equation.
void add_for_equation(Statements *statements, const Equation *equation, Statement *statement);

// What statements change, beyond the variables themselves.
gest_writes writes_of(const Code *code, Statements statements, const Mode *mode);
// The elements that a statement itself changes, not those of the statements inside it.
Expressions elements_written_by(Statement *statement);
// At each change to something that a listener reads, has it look again. Bodies must be hoisted first, so that
// a process does not pause between a touch and its change.
Statements add_touches(const Code *code, Statements statements);
// Readies a body that the modeller wrote, for one element of its context. `task` is NULL for a rule.
Statements prepare_body(Code *code, Statements body, Context context, TaskCode *task);

// Whether an expression's value can change during a run. It may be NULL.
bool may_change(const System *system, Expression *expression);

// Sets a timing's clocks, the first of which has the number `clock`.
Statements set_timing(const Timing *timing, Expression *clock, bool ticks_at_start);

static inline size_t clocks_of(const Timing *timing) {
    return timing->period != NULL ? 1 : timing->times.count;
}

static inline Expression *size_constant(size_t size) {
    return integer_constant((int64_t)size);
}

// The number of the present turn, if the turns of the loops are numbered from `first`.
static inline Expression *turn_from(size_t first, Loops loops) {
    return binary(OP_ADD, turn_number(loops), size_constant(first));
}

static inline Statement *return_statement(Expression *value) {
    return simple_statement(STATEMENT_RETURN, OPERANDS(value));
}

#endif
