// The flat hybrid system: one experiment on one model, with components and submodels opened up. Every kind
// of model becomes the same few things. Arrays, of components too, stay loops.
#ifndef SYSTEM_H
#define SYSTEM_H

#include "gest/internal/hybrid/implicit.h"
#include "support/diagnostics.h"
#include "system/variable.h"

// `every period [from start]`, or `at times`.
typedef struct Timing {
    Expression *period;
    Expression *from;
    Expressions times;
    Span span;
    Loops loops; // of the component arrays around it
} Timing;

typedef enum {
    TRIGGER_TRANSITION,
    TRIGGER_RISING,
    TRIGGER_FALLING,
    TRIGGER_CROSSING,
    TRIGGER_TIMED,
    TRIGGER_WHEN,
    TRIGGER_WHENEVER,
} Trigger;

static inline bool is_crossing(Trigger trigger) {
    return trigger == TRIGGER_RISING || trigger == TRIGGER_FALLING || trigger == TRIGGER_CROSSING;
}

static inline bool is_conditional(Trigger trigger) {
    return trigger == TRIGGER_WHEN || trigger == TRIGGER_WHENEVER;
}

typedef struct Rule {
    Trigger trigger;
    Span span;
    const char *label; // with its component's shape; NULL if it has none
    Context context;
    Expression *subject; // the condition, or what crosses
    Expression *level;
    Timing *timing;
    Statements body;
    Statements limit;
    bool has_limit;
    Equations transitions; // those that share this clock
} Rule;

typedef struct {
    Expression *left;
    Expression *right;
    Context context;
    Span span;
    int order; // how often it has been differentiated
} Constraint;
typedef VECTOR(const Constraint *) Constraints;

// Unknowns that the runtime solves for together. The constraints and the inner terms read only *slots*, which
// hold the unknowns and then what is given, and values that hold still between instants.
typedef struct {
    size_t number;
    Variables unknowns;
    int64_t unknown_count; // of their elements
    Constraints constraints;
    const struct Schedule *terms;
    Set inner;          // the terms that read the unknowns
    Variable *given;    // a term that holds all else that may change between instants
    Variable *solution; // a term whose equation solves the group. Its own value means nothing
    gest_linearity linearity;
} Group;
typedef VECTOR(Group *) Groups;

// Some unknowns and the constraints that determine them together, by a formula or as a group.
typedef struct {
    Variables unknowns;
    Constraints constraints;
} Determination;

// A constraint on the states, whose derivative has taken its place.
typedef struct {
    const Constraint *constraint;
    Variable *departure; // a term that holds the difference of its sides
} Invariant;

// A `switch to`, for explaining a multimodel.
typedef struct {
    const Mode *from;
    const Mode *to;
    const char *cause;
    Span span;
} Switch;

// An event or a process.
typedef struct Task {
    const char *name;
    const char *shape;
    Span span;
    bool is_process;
    bool is_launched;
    Context context;
    Variables parameters;
    Statements body;
    size_t number;
} Task;

// A connection from a port, for explaining a coupled model.
typedef struct {
    const Task *port;
    const Task *receiver;
    Span span;
} Link;

typedef enum { MENTION_VARIABLE, MENTION_DECLARATION, MENTION_TIME, MENTION_UNDEFINED } MentionKind;

// A name in the source and what it means, for explaining a variable and for asking what is undefined.
typedef struct {
    MentionKind kind;
    const char *name;     // in full
    Span span;            // none where the name is declared
    const char *instance; // the prefix of the component in which it is read
    const Variable *variable;
    Span declaration;        // of what has no variable: a constant, a function, a table, a loop's `let`
    const Expression *value; // of a constant
    Suggestion suggestion;   // for an undefined name
} Mention;

// An equation that could not be added to its variable, since that is undefined or of no known type.
typedef struct {
    const char *name;
    Span span;
    bool is_change; // a derivative or a transition
} LostEquation;

// One `wait until` statement.
typedef struct {
    Task *task;
    Expression *condition;
    Span span;
    size_t number;
} Wait;

// One place that draws random numbers.
typedef struct {
    const char *key; // names the place without its line
    int64_t count;
} Stream;

// Two columns of a data file.
typedef struct {
    const char *path; // as seen from the working folder; NULL if there is no file
    const char *written_path;
    const char *time_column;
    const char *value_column;
    Span span;
} DataSource;

typedef VECTOR(double) Reals;

typedef struct Table {
    const char *name;
    Reals inputs;
    Reals outputs;
    DataSource data;
    bool is_stepwise;
    size_t number;
} Table;

typedef struct Delay {
    Expression *signal;
    Expression *lag;
    Expression *condition; // on the indices alone, under which it is reached
    Loops loops;
    Span span;
    size_t number;
    size_t first_signal;
} Delay;

// Summarises an expression over time into `result`: a sum is its integral.
typedef struct {
    Operation operation;
    Expression *subject;
    Expression *presence;
    Expression *result;
    Loops loops;
    Span span;
} Statistic;

// Something observed, measured, compared or expected.
typedef struct {
    const char *shape;
    Span span;
    Loops loops;
    Expression *value;
    Expression *presence; // without it the cell is empty
} Column;
typedef VECTOR(Column *) Columns;

// Elements of a parameter or state that an experiment varies from run to run.
typedef struct {
    const char *name;
    Variable *variable;
    int64_t first;
    int64_t count;
    Span span;
} Knob;

typedef enum { SWEEP_LIST, SWEEP_RANGE, SWEEP_LINEAR, SWEEP_LOGARITHMIC } SweepKind;

typedef struct {
    Knob knob;
    SweepKind kind;
    Expressions values; // the list; otherwise the first, and then the step of a range or the last
    int64_t count;
} Sweep;

typedef struct {
    Knob knob;
    double low;
    double high;
} Unknown;

typedef struct {
    DataSource data;
    Reals sequence; // without a file
    double period;
    double tolerance; // negative if none was given
} Comparison;

// How a constant or a measure was written.
typedef struct {
    const char *name; // NULL if it has none
    Span value;
    bool gathers; // it holds a statistic over time
} Wording;
typedef VECTOR(Wording) Wordings;

typedef enum { METHOD_AUTO, METHOD_NONSTIFF, METHOD_STIFF, METHOD_BDF, METHOD_RK4, METHOD_EULER } Method;

static inline bool has_fixed_step(Method method) {
    return method == METHOD_RK4 || method == METHOD_EULER;
}

typedef struct {
    Span run_span;
    bool has_run;
    Expression *from;
    Expression *to;
    Expression *until;
    Expression *warmup;
    bool settles;
    Span settle_span;

    Method method;
    Span method_span;
    double fixed_step;
    double longest_step; // 0 unless given
    Span longest_step_span;
    double relative_tolerance;
    double absolute_tolerance; // 0 if it follows the scale of each state

    Columns observed;
    VECTOR(Timing *) observation_times;
    bool observes_steps;
    bool observes_events;
    bool has_observe;
    Columns measures;
    Columns expected; // for each `expect` the condition, then its two sides if it is a comparison
    Columns compared;
    VECTOR(Comparison) comparisons;

    VECTOR(Sweep) sweeps;
    VECTOR(Knob) sensitivities;
    VECTOR(Unknown) unknowns;
    int64_t replications; // 0 if it does not replicate
    int64_t seed;
} Plan;

typedef struct System {
    const char *name; // the experiment's; NULL for a model on its own
    const char *model_name;
    Span span;
    Spans definitions;   // the whole text of each model, function and table that it is made from
    Spans interventions; // the statements of the experiment that shape the course of a run
    Wordings constants;
    Wordings summaries; // measures and expectations
    Variables variables;
    Constraints constraints;
    VECTOR(Rule *) rules;
    size_t opening_rule_count; // the first rules, which run the `initial` blocks of submodels
    VECTOR(Switch) switches;
    VECTOR(Task *) tasks;
    VECTOR(Link) links;
    VECTOR(Mention *) mentions;
    VECTOR(LostEquation) lost_equations;
    VECTOR(Wait *) waits;
    VECTOR(Stream) streams;
    VECTOR(Table *) tables;
    VECTOR(Delay *) delays;
    VECTOR(Statistic *) statistics;
    Statements opening; // the `initial` blocks
    bool has_stop;
    size_t stream_count;
    size_t history_count;
    Plan plan;

    // What the checks have found.
    VECTOR(Determination) determinations;
    Groups groups;
    VECTOR(Invariant) invariants;
    const struct Schedule *terms;
    const struct Schedule *initial;
    const struct Flows *flows;
} System;

Variable *add_variable(System *system, Variable variable);
// A real term without equations as yet. A size of 0 makes it a single value.
Variable *add_hidden_term(System *system, const char *name, int64_t size, Span span);

// The slot of an element of one of its unknowns.
Expression *number_in_group(const Group *group, const Variable *unknown, Expressions indices);
// The unknowns of all groups and the departures of all invariants, each as a whole.
Expressions read_for_constraints(const System *system);

// Whether it can be named from outside a run, and its place among those that can.
bool is_settable(const Variable *variable);
size_t settable_number(const System *system, const Variable *variable);

#endif
