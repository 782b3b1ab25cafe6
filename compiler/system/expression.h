// Expressions of the flat system: typed, scalar, with names resolved and functions written out.
// They are never changed once built, so they may be shared. The constructors fold constants.
#ifndef EXPRESSION_H
#define EXPRESSION_H

#include "support/span.h"
#include "system/operation.h"

typedef struct Variable Variable;
typedef struct Expression Expression;
typedef VECTOR(Expression *) Expressions;

typedef enum {
    EXPR_ERROR,
    EXPR_CONSTANT,
    EXPR_TIME,
    EXPR_VARIABLE,    // indices...
    EXPR_INDEX_CHECK, // index, size
    EXPR_OPERATION,   // one or two operands
    EXPR_IF,          // condition, then, else
    EXPR_SELECT,      // index from 1, choices...
    EXPR_REDUCE,      // low, high, filter, body; `reduction` says how and over which index
    EXPR_BIND,        // value, body; `variable` holds the value, which is then worked out only once
    EXPR_RECORD,      // fields...
    EXPR_FIELD,       // record
    EXPR_TABLE,       // argument
    EXPR_PAST,        // signal, time
    EXPR_TAKE,        // queue
    EXPR_PARTIAL,     // value, the condition under which it exists; only while a measure is analysed
    EXPR_CALL,        // of `intrinsic`: the arguments after its receiver...
    // These are only arguments of calls.
    EXPR_ARGUMENT, // a parameter of the enclosing C function
    EXPR_SITE,     // the place in the source, with `text` as its subject
    EXPR_STORAGE,  // the address and size of its operand, a variable
    EXPR_LIST,     // the address and number of its operands, which are reals
} ExpressionKind;

struct Expression {
    ExpressionKind kind;
    const Type *type;
    Span span;
    Expressions operands;
    int64_t weight; // its operations, with shared parts counted each time
    int depth;
    bool varies;     // between instants, or within a lane; only the copies that passes make say so
    bool has_effect; // it holds a `take`, or calls an intrinsic that has one
    bool is_literal; // a real constant written as a whole number, which may serve as an integer
    union {
        Constant constant;
        Variable *variable;
        Operation operation;
        Intrinsic intrinsic;
        struct {
            Operation operation;
            Variable *index;
        } reduction;
        int field;
        struct Table *table;
        struct Delay *delay;
        bool waits; // a `take` in a process
        const char *text;
    };
};

#define OPERANDS(...) \
    expression_list_of((Expression *[]){__VA_ARGS__}, COUNT_OF(((Expression *[]){__VA_ARGS__})))
#define NO_OPERANDS ((Expressions){0})
Expressions expression_list_of(Expression **items, size_t count);

// A new list, which may grow.
Expressions concatenated(Expressions first, Expressions second);

// The general constructor: `shape` gives all but the operands.
Expression *build(Expression shape, Expressions operands);

static inline Expression *operand(const Expression *expression, size_t index) {
    return expression->operands.items[index];
}

Expression *error_expression(void);
Expression *real_constant(double value);
Expression *whole_constant(const Type *type, int64_t value);
Expression *integer_constant(int64_t value);
Expression *truth(bool value);
Expression *time_expression(void);
Expression *with_span(const Expression *expression, Span span);
Expression *as_varying(const Expression *expression);

Expression *read_element(Variable *variable, Expressions indices);
Expression *read_scalar(Variable *variable);
Expression *read_field(Expression *record, int field);

// The operands have one type, and so has the result unless it is a comparison.
Expression *unary(Operation operation, Expression *operand);
Expression *binary(Operation operation, Expression *left, Expression *right);
Expression *cast(const Type *type, Expression *operand);
Expression *choose(Expression *condition, Expression *then, Expression *otherwise);
Expression *reduce(Operation operation, Variable *index, Expressions low_high_filter_body);

Expression *with_binding(Variable *local, Expression *value, Expression *body);

Expression *call(Intrinsic intrinsic, Expressions arguments);
Expression *argument(const char *name);
Expression *site(Span span, const char *subject);
// A site whose subject is its own text.
Expression *quoted_site(Span span);

static inline bool is_constant(const Expression *expression) {
    return expression->kind == EXPR_CONSTANT;
}

static inline bool is_error(const Expression *expression) {
    return expression->kind == EXPR_ERROR;
}

static inline bool is_operation(const Expression *expression, Operation operation) {
    return expression->kind == EXPR_OPERATION && expression->operation == operation;
}

static inline bool is_call(const Expression *expression, Intrinsic intrinsic) {
    return expression->kind == EXPR_CALL && expression->intrinsic == intrinsic;
}

static inline bool is_lifted_call(const Expression *expression) {
    return expression->kind == EXPR_CALL && intrinsics[expression->intrinsic].is_lifted && expression->varies;
}

static inline bool is_call_with(const Expression *expression, Effect effect) {
    return expression->kind == EXPR_CALL && (intrinsics[expression->intrinsic].effects & effect) != 0;
}

// An `if`, a selection, an `and` or an `or`: its first operand decides which of the others is worked out.
static inline bool is_branching(const Expression *expression) {
    return expression->kind == EXPR_IF || expression->kind == EXPR_SELECT ||
           is_operation(expression, OP_AND) || is_operation(expression, OP_OR);
}

// The condition that one of those others is, if `test` stands for the first.
Expression *takes_branch(const Expression *branching, Expression *test, size_t branch);
// What an `if` or a selection gives when its first operand has this value; NULL if that is out of range.
Expression *chosen_branch(const Expression *choice, Constant test);

// Whether it is the constant with this value; for a condition, 0 or 1.
bool has_value(const Expression *expression, double value);
bool are_alike(const Expression *a, const Expression *b);

// Rebuild with each item or operand transformed; they return the same list or node if none changed.
typedef Expression *Transform(Expression *expression, void *context);
Expressions transform_all(Expressions originals, Transform *transform, void *context);
Expression *map_operands(Expression *expression, Transform *transform, void *context);

// Replaces variables without indices, all at once.
Expression *substitute_all(Expression *expression, Variable *const *variables, Expression *const *values,
                           size_t count);
Expression *substitute(Expression *expression, Variable *variable, Expression *value);

// Calls the visitor on every node, parents first.
typedef void Visitor(const Expression *expression, void *context);
void visit(const Expression *expression, Visitor *visitor, void *context);
bool mentions(const Expression *expression, const Variable *variable);

#endif
