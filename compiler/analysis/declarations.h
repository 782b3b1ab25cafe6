// From the declarations of a block to its symbols and variables.
#ifndef DECLARATIONS_H
#define DECLARATIONS_H

#include "analysis/scope.h"

// members.c
// A block's items in a flat list. A model's include those of the model that it refines.
Members list_members(const Scope *scope, const AstItem *block);
// The scope inside the loops around a member.
Scope *scope_of_member(Scope *scope, Member member);
void add_block(Library *library, const AstItem *block);
// NULL if there is none. The two that find also report that.
const AstItem *block_named(const Library *library, AstItemKind kind, const char *name);
const AstItem *find_block(const Scope *scope, Name name, AstItemKind kind, AstItemKind other_kind);
const AstItem *find_model(const Scope *scope, Name name);

// placement.c: reports a member that does not belong where it stands, or that breaks its model's promise.
bool is_well_placed(const Scope *scope, Member member);

// instances.c
// Declares the names of a model, a submodel or an experiment in its scope.
void populate(Scope *scope, Members members);
// The scope of a model at the top, or of a component.
Scope *instantiate(Analyser *analyser, const AstItem *model, Scope *container, const Symbol *component);
void resolve_component(Symbol *component);
void pass_arguments(const Symbol *component);

// declarations.c
Symbol *resolve(Symbol *symbol);
const Type *find_type(Scope *scope, Name name);

typedef struct {
    Name name;
    const Type *type; // NULL if none was written
    Shape shape;
} Declared;

// Reads `name[sizes]: type`.
Declared lower_declared(Scope *scope, AstBinding binding);
// The same for a parameter or a field, which is real unless typed.
Declared lower_parameter(Scope *scope, AstBinding binding);
// After an error in its sizes, a single value that causes no further errors.
Declared without_faulty_shape(Declared declared);
Strings parameter_names(AstBindings parameters);

// Gives a symbol its variable, and that as its value.
Variable *add_symbol_variable(Symbol *symbol, Role role, const Type *type, Shape shape);
// A state that the modeller never sees, with an element for each turn of some loops. Returns that element.
Expression *add_hidden_state(const Scope *scope, const char *name, Loops loops, Expression *initial);

// constants.c
void resolve_constant(Symbol *symbol);

// terms.c: a `let` or an output.
void resolve_term(Symbol *term);
// Whether a `let` is only a name for an expression inside a `for`.
bool is_loop_alias(Member member);

// equations.c
// Adds `target = value`, with a loop for each axis. Returns NULL after an error.
Equation *add_equation(Scope *scope, Equations *equations, Value target, Value value, Span span);
Equation *add_initial_value(Scope *scope, Value target, Value value, Precedence precedence, Span span);
// Whether it is a parameter, a state, an input or a resource.
bool check_settable(const Scope *scope, const Symbol *symbol, Span span);
// The scope of an initial value, in which draws are allowed.
Scope *setting_scope(Scope *scope, const char *owner);

#endif
