// The first room of analysis: which names there are, where each may be declared, and what it stands for. It
// lowers no expression. A symbol is resolved when it is first needed, so the order of declarations does not
// matter; the resolvers belong to later rooms, and reach this one through the library.
#ifndef ANALYSIS_NAMES_H
#define ANALYSIS_NAMES_H

#include "analysis/names/setting.h"
#include "analysis/names/value.h"
#include "syntax/parse.h"
#include "system/system.h"

typedef struct Scope Scope;
typedef struct Symbol Symbol;

// A `for` around equations or rules.
typedef struct Repeat {
    const AstItem *item;
    struct Repeat *outer;
    Scope *scope; // made when first needed
} Repeat;

// An item of a block, with the heading that it stands under and the loops around it.
typedef struct {
    const AstItem *item;
    const AstItem *section;
    Repeat *repeat;
    const AstItem *block; // in which it was written
} Member;
typedef VECTOR(Member) Members;

// Where a port's messages go.
typedef struct {
    const AstItem *item;
    Scope *scope;
    Expressions sender; // the indices of the components whose port it is
    Symbol *receiver;
    Expressions receiver_indices;
    Expression *delay;
} Connection;

typedef enum { UNRESOLVED, RESOLVING, RESOLVED } Resolution;

struct Symbol {
    Name name;
    AstItemKind kind; // an output is ITEM_EQUATION, a rule's label ITEM_RULE
    Scope *scope;
    Members members; // several for an array that is defined piece by piece
    Resolution resolution;
    bool is_sending; // a port whose connections are being followed
    bool is_merged;  // an output that every submodel defines

    Value value;
    Variable *variable;
    Shape shape;
    const Type *type;
    Scope *inner; // of a component or a submodel
    Scope *argument_scope;
    Table *table;
    Expressions knot_values;
    Task *task;
    Expression *counter; // of a label's or an event's firings, once something asks for it
    VECTOR(Connection) connections;
    VECTOR(Rule *) rules; // that bear this label
};

// Works out a symbol's type, shape and value from its declaration.
typedef void Resolver(Symbol *symbol);

// What all systems of one program share.
typedef struct Library {
    const Program *program;
    Diagnostics *diagnostics;
    Resolver *const *resolvers; // by the kind of a symbol; NULL where there is nothing to work out
    Strings builtin_names;      // for suggestions
    Map blocks;                 // models, experiments, frames and parameter sets, by name
    AddressMap types;           // by their declarations
    Map reached_models;
    Map doubtful_names;                  // besides those of the program, which an analysis must not change
    Set used_items;                      // declarations that something reads
    VECTOR(struct Analyser *) analysers; // of the experiments, then of the models on their own
    bool is_overgrown; // functions or components have multiplied past their limit, so no more are made
} Library;

typedef struct {
    const AstExpression *value;
    Scope *scope;
    CommandSetting *command;
} Override;

// The making of one system.
typedef struct Analyser {
    Library *library;
    System *system;
    Scope *file;
    Scope *root;
    Scope *experiment;
    Map overrides; // of constants, by their full names
    Map stream_keys;
    Set definitions; // that have been noted
    VECTOR(Symbol *) resolving;
    VECTOR(Symbol *) symbols; // of models, in the order written
    VECTOR(Symbol *) counted;
    size_t component_count;
    size_t open_calls; // of functions whose bodies are being written out
    Span outermost_call;
    size_t written_out; // parts of expressions, since that call began
} Analyser;

typedef struct {
    bool draws;
    bool is_pure;         // it is the body of a function
    bool acts;            // it is a statement, so it may take from a queue
    bool sees_everything; // an experiment does
    bool summarises;      // a measure may use statistics over time
    bool may_be_absent;   // what it reads from an inactive submodel leaves a cell empty
} Rights;

struct Scope {
    Analyser *analyser;
    Scope *parent;
    Map by_name;
    VECTOR(Symbol *) symbols;
    VECTOR(Symbol *) enumerations;
    Context context;
    Rights rights;
    Expression *reachable; // a condition on indices alone under which this place is reached
    const char *owner;     // names the place for its random streams
    Task *task;

    const char *prefix;       // "stage."
    const char *shape_prefix; // "stage[10]."
    Scope *component;         // the scope of the model that this is part of

    // Of a model, a submodel or an experiment.
    const AstItem *block;
    Members members;
    const Symbol *declaration; // of a component, in the model around it
    AddressMap clocks;         // of its transition sections
    Map labels;
    Strings label_names;
    VECTOR(Symbol *) submodels;
};

// What declares it; of an array in pieces, the first.
static inline const AstItem *item_of(const Symbol *symbol) {
    return symbol->members.items[0].item;
}

// "stage.x"
static inline const char *full_name(const Symbol *symbol) {
    return format("%s%s", symbol->scope->prefix, symbol->name.text);
}

static inline bool has_inside(const Symbol *symbol) {
    return symbol != NULL && (symbol->kind == ITEM_COMPONENT || symbol->kind == ITEM_SUBMODEL);
}

static inline System *system_of(const Scope *scope) {
    return scope->analyser->system;
}

// scope.c
Scope *child_scope(Scope *parent);
// Reports a second declaration of a name, and then returns a symbol that nothing can find.
Symbol *declare(Scope *scope, Name name, AstItemKind kind);
Symbol *bind_value(Scope *scope, Name name, Value value);
Symbol *find_here(const Scope *scope, const char *name);
Symbol *find_symbol(const Scope *scope, const char *name);
// "input", and "the input 'inflow'"
const char *noun_of(AstItemKind kind);
const char *symbol_in_prose(const Symbol *symbol);
Diagnostic *error_at(const Scope *scope, Span span, const char *pattern, ...) PRINTF_LIKE(3);
// An error about a doubtful name would only repeat an earlier one.
void doubt_name(const Scope *scope, const char *name);
bool is_doubtful(const Scope *scope, const char *name);
// The indices of the component arrays around a scope, and their loops.
Expressions component_indices(const Scope *scope);
Loops component_loops(const Scope *scope);
// Rewrites something of a component in terms of the given indices, in place of its own.
Expression *for_components(const Scope *scope, Expression *expression, Expressions indices);

// resolve.c
Symbol *resolve(Symbol *symbol);

// variables.c
// Gives a symbol its variable, and that as its value.
Variable *add_symbol_variable(Symbol *symbol, const Type *type, Shape shape);
// A state that the modeller never sees, with an element for each turn of some loops. Returns that element.
Expression *add_hidden_state(const Scope *scope, const char *name, Loops loops, Expression *initial);

// members.c
// A block's items in a flat list. A model's include those of the model that it refines.
Members list_members(const Scope *scope, const AstItem *block);
// Whether a `let` is only a name for an expression inside a `for`.
bool is_loop_alias(Member member);
// Reports a second one of its kind and name.
void add_block(Library *library, const AstItem *block);
// NULL if there is none. The two that find also report that.
const AstItem *block_named(const Library *library, AstItemKind kind, const char *name);
const AstItem *find_block(const Scope *scope, Name name, AstItemKind kind, AstItemKind other_kind);
const AstItem *find_model(const Scope *scope, Name name);

// placement.c: reports a member that does not belong where it stands, or that breaks its model's promise.
bool is_well_placed(const Scope *scope, Member member);

// mentions.c
void note_use(const Symbol *symbol);
void note_mention(const Scope *scope, Span span, const Symbol *symbol);
Mention *add_mention(const Scope *scope, MentionKind kind, const char *name, Span span);
void note_definition(const Scope *scope, const AstItem *item, Span text);

// undefined.c. With `inside`, the name was looked for in that component or submodel alone.
void report_undefined(const Scope *scope, Name name, const Symbol *inside);

// habits.c
Suggestion habit_behind_name(Name name);
Suggestion habit_behind_method(Name name);
// The state that a name such as `dxdt` or `x_dot` is the derivative of, or NULL.
const char *state_behind_derivative(const Scope *scope, const char *name);
bool names_stop_time(const char *name);

#endif
