// The second room of analysis: from expressions of the tree to values. Each function reports its own errors,
// and then gives an error value, which causes no further ones. What a name stands for is asked of `resolve`,
// so nothing here knows how a model is put together.
#ifndef ANALYSIS_EXPRESSIONS_H
#define ANALYSIS_EXPRESSIONS_H

#include "analysis/names/names.h"

// lower.c
// `hint` is the type that is hoped for, or NULL. It tells apart equal names in different enumerations.
Value lower(Scope *scope, const AstExpression *expression, const Type *hint);
void report_too_large(const Scope *scope, Span span);
// Both convert to the type, unless that is NULL.
Value lower_as(Scope *scope, const AstExpression *expression, const Type *type);
Expression *lower_scalar(Scope *scope, const AstExpression *expression, const Type *type);
// An integer. A real that is not sure to be whole is checked as the model runs.
Expression *lower_index(Scope *scope, const AstExpression *expression);
// A number that is known before the run, or NaN after an error.
double lower_constant(Scope *scope, const AstExpression *expression, const char *purpose);

// conversions.c
Expression *convert(const Scope *scope, Expression *expression, const Type *type, Span span);
// Converts both to one type, and returns it.
const Type *unify(const Scope *scope, Expression **a, Expression **b, Span span);
// The shape of a result that is worked out element by element.
bool join_shapes(const Scope *scope, Shape *shape, Shape other, Span span);
// Whether a value can be given to a target, and neither is an error.
bool check_sides(const Scope *scope, Value target, Value value, Span span);
Value apply_operation(const Scope *scope, Operation operation, Value a, Value b, Span span);
// A value that may be used twice without drawing twice. `*binding` gathers what must wrap the result.
Expression *share(Expression *value, Expressions *bindings);
// The same for any value, which is then worked out before the result.
Expression *bind_once(const char *name, Expression *value, Expressions *bindings);
Expression *wrap_shared(Expression *result, Expressions bindings);

// references.c: what a name or a path such as `stage[i].x` stands for.
typedef struct {
    Symbol *symbol;      // NULL after an error
    Expressions indices; // of the component arrays on the way
    Shape leading;       // those that were named whole, and whose indices are axes
    Symbol *component;   // the last one on the way, if any
    int component_depth;
    bool is_indexed; // the symbol is an array of components, and its indices have been given
} Reference;

Reference find_reference(Scope *scope, const AstExpression *path);
// Steps into the component or submodel that a reference names.
Reference enter_reference(Reference reference);
// A value of the symbol's own scope, as seen through the reference.
Value place_value(Reference reference, Value value);
Value lower_reference(Scope *scope, const AstExpression *expression, const Type *hint);
// The variable, or its elements, that an equation or a statement names. Sets `*reference` too.
Value lower_target(Scope *scope, const AstExpression *target, Reference *reference);
// One queue, resource or tally.
Expression *lower_facility(Scope *scope, const AstExpression *expression, AstItemKind kind);
// What a runtime function says of how full a queue or a resource is now.
Expression *lower_gauge(Scope *scope, const AstExpression *expression, AstItemKind kind, Intrinsic gauge);
// The symbol at the end of a path without reporting anything, or NULL.
Symbol *peek_symbol(Scope *scope, const AstExpression *path);

// arrays.c
// A scope for the inside of a loop, in which the range's index is defined.
Scope *loop_scope(Scope *parent, AstRange range);
Value lower_array(Scope *scope, const AstExpression *array, const Type *hint);
Value lower_comprehension(Scope *scope, const AstExpression *generator, const Type *hint);
Value index_value(Scope *scope, Value array, const AstExpression *indexing);
Expression *lower_checked_index(Scope *scope, const AstExpression *index, int64_t size, Span span);
// Of a generator or an array. `term` turns each element into what is combined.
typedef Expression *TermMaker(const Scope *scope, Expression *element, Span span);
Expression *lower_reduction(Scope *scope, Operation operation, const AstExpression *subject, TermMaker *term);
Expression *reduce_array(Operation operation, Value array);
// Its rank is -1 after an error.
Shape lower_sizes(Scope *scope, AstExpressions sizes);
// Whether something can be kept for each turn of some loops.
bool check_turns(const Scope *scope, Loops loops, Span span);
bool check_size(const Scope *scope, Shape shape, Span span);

// cases.c
Value lower_case(Scope *scope, const AstExpression *table, const Type *hint);

// calls.c
Value lower_call(Scope *scope, const AstExpression *call, const Type *hint);
bool check_argument_count(const Scope *scope, const AstExpression *call, size_t least, size_t most);
// In the order of the parameters, whether given by place or by name. NULL after an error.
const AstExpression **match_arguments(const Scope *scope, const AstExpression *call, Strings parameters);
void check_function(Symbol *function);

// builtins.c, and the files that it hands on to
typedef Value Builtin(Scope *scope, const AstExpression *call, const Type *hint);
Builtin *find_builtin(const char *name);
Strings builtin_names(void);
Builtin lower_delay, lower_draw, lower_choose, lower_count, lower_time_statistic, lower_tally_statistic;
bool is_distribution(const char *name);
Strings distribution_names(void);

// tables.c
Value apply_table(Symbol *symbol, Value input, Span span);

// declared.c
typedef struct {
    Name name;
    const Type *type; // NULL if none was written
    Shape shape;
} Declared;

const Type *find_type(Scope *scope, Name name);
// Reads `name[sizes]: type`.
Declared lower_declared(Scope *scope, AstBinding binding);
// The same for a parameter or a field, which is real unless typed.
Declared lower_parameter(Scope *scope, AstBinding binding);
// After an error in its sizes, a single value that causes no further errors.
Declared without_faulty_shape(Declared declared);
Strings parameter_names(AstBindings parameters);

static inline const char *callee_name(const AstExpression *call) {
    return ast_plain_path(call);
}

// An event, a model or a submodel may be named without brackets, and then has no arguments.
static inline const AstExpression *callee_of(const AstExpression *written) {
    return written->kind == AST_CALL ? written->list.base : written;
}

static inline AstExpressions arguments_of(const AstExpression *written) {
    return written->kind == AST_CALL ? written->list.items : (AstExpressions){0};
}

static inline AstExpression *argument_of(const AstExpression *call, size_t index) {
    return call->list.items.items[index];
}

#endif
