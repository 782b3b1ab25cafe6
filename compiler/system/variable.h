// The variables of the flat system, and the equations that define them. They hold only what was declared:
// a pass keeps what it finds out beside them, by their numbers or their addresses.
#ifndef VARIABLE_H
#define VARIABLE_H

#include "support/set.h"
#include "system/statement.h"

typedef VECTOR(Variable *) Variables;
typedef VECTOR(int64_t) Sizes;

// Bounds on a whole number; infinite where nothing is known.
typedef struct {
    double low;
    double high;
} Range;

typedef struct Loop {
    Variable *index;
    Expression *low;
    Expression *high;
} Loop;
typedef VECTOR(Loop *) Loops;

typedef VECTOR(struct Mode *) Modes;

// A submodel. NULL stands for what is always active.
typedef struct Mode {
    struct Mode *parent;
    Variable *selector; // holds which of the parent's submodels is active
    Expression *test;   // that it holds this one
    const char *name;
    Modes *siblings; // itself included
} Mode;

// Where something stands: inside which loops, those of component arrays first, and in which submodel.
typedef struct {
    Loops loops;
    size_t component_loops;
    Mode *mode;
} Context;

// A rank: where several equations apply to an element, the highest wins.
typedef enum {
    PRECEDENCE_DEFAULT = 0, // written with the declaration
    PRECEDENCE_GIVEN = 1,   // by a coupling, an experiment's `input` or a component's argument
    PRECEDENCE_SET = 2,     // by an experiment's `set` or a parameter set
} Precedence;

typedef struct Equation {
    Variable *target;
    Expressions indices;
    Expression *value;
    Context context;
    Span span;
    Precedence precedence;
    bool is_whole;         // its loops run over all the target's elements, once each
    struct Timing *timing; // of a transition
} Equation;
typedef VECTOR(Equation *) Equations;

typedef enum {
    ROLE_CONSTANT, // only a name, for messages; its value is written out wherever it is used
    ROLE_PARAMETER,
    ROLE_STATE,
    ROLE_TERM, // a `let`, an output or a driven input: worked out from the others whenever it is needed
    ROLE_LOCAL,
    ROLE_INDEX,
    ROLE_QUEUE,
    ROLE_RESOURCE,
    ROLE_TALLY,
} Role;

struct Variable {
    const char *name;  // "stage.x"
    const char *shape; // "stage[10].x[3]"
    Span span;
    Span component_span; // of the component that it belongs to, if any
    Role role;
    const Type *type;
    Sizes sizes;
    Mode *mode;
    bool is_hidden;   // made by the compiler
    bool is_selector; // of a multimodel
    bool is_input;
    bool is_output;
    bool is_unknown;    // a term that constraints determine. Its initial value is its guess
    bool lacks_default; // a library leaves its value to the caller
    bool is_assigned;   // by some statement
    bool is_doubtful;   // an equation of it could not be understood
    bool is_read_while_inactive;
    bool is_statistic;    // starts again when the warm-up ends
    bool needs_quantiles; // a tally's
    int key_field;        // a queue's: its place from 1, or 0 for first in, first out

    Equations initial;
    Equations definitions;
    Equations derivatives;
    Equations transitions;

    size_t number;        // among the system's variables
    Range range;          // an index's
    bool is_made_to_vary; // a pass made it, to hold a value that varies
};

Variable *new_local(const char *name, const Type *type);
// Makes a local that has the expression's type and varies as it does, and returns what reads it.
Expression *local_like(const char *name, const Expression *expression);
Loop *new_loop(const char *name, Expression *low, Expression *high);
Loop *loop_of(const Expression *reduction);
Loops extend_loops(Loops loops, Loop *loop);

// Locals and indices belong to a statement or an expression. They are not among the system's variables.
static inline bool is_local(const Variable *variable) {
    return variable->role == ROLE_LOCAL || variable->role == ROLE_INDEX;
}

static inline bool is_facility(const Variable *variable) {
    return variable->role == ROLE_QUEUE || variable->role == ROLE_RESOURCE || variable->role == ROLE_TALLY;
}

static inline bool is_continuous(const Variable *variable) {
    return variable->derivatives.count > 0;
}

// `varying` holds those, besides continuous states, whose values change where the code at hand looks.
static inline bool is_varying(const Set *varying, const Variable *variable) {
    return is_continuous(variable) || variable->is_made_to_vary || set_has(varying, variable);
}

// A copy in which the time, the span of a tick, the varying variables and all that reads them are said to
// vary.
Expression *with_variation(Expression *expression, const Set *varying);

// Elements of a state that something else changes need no derivative; they then hold still.
static inline bool may_lack_derivative(const Variable *state) {
    return state->is_assigned || state->transitions.count > 0;
}

// Whether one equation gives the derivative of all a state's elements at all times.
static inline bool has_one_equation(const Variable *state) {
    const Equation *first = state->derivatives.items[0];
    return state->derivatives.count == 1 && first->context.mode == NULL &&
           (first->is_whole || !may_lack_derivative(state));
}

static inline bool may_hold_still(const Variable *state) {
    bool may = may_lack_derivative(state) && !has_one_equation(state);
    EACH (equation, state->derivatives) {
        may |= equation->context.mode != NULL;
    }
    return may;
}

int64_t element_count(const Variable *variable);
// The place of an element, from 0.
Expression *element_offset(const Variable *variable, Expressions indices);
const char *element_name(const Variable *variable, int64_t element);

// Loops over all of a variable's elements. Adds their indices to `indices`.
Loops loops_over(Sizes sizes, Expressions *indices);

// Loops whose bounds depend on outer ones are numbered as if they filled the box around them.
int64_t turn_count(Loops loops);
Expression *turn_number(Loops loops);
// Declares the indices of a turn, given its number. Returns the condition that it is inside the bounds.
Expression *declare_turn(Statements *statements, Loops loops, Expression *number);

// Whether `inner` can be active only while `outer` is.
bool mode_is_within(const Mode *inner, const Mode *outer);
bool modes_exclude(const Mode *a, const Mode *b);
// That a mode is active, given that `assumed` is.
Expression *mode_condition(const Mode *mode, const Mode *assumed);

#endif
