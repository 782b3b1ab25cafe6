// The syntax tree: what was written, with no judgement of whether it makes sense.
#ifndef TREE_H
#define TREE_H

#include "support/span.h"

#include <stdint.h>

typedef struct {
    const char *text; // NULL where a name is optional and absent
    Span span;
} Name;

typedef struct AstExpression AstExpression;
typedef struct AstStatement AstStatement;
typedef struct AstItem AstItem;
typedef VECTOR(Name) Names;
typedef VECTOR(AstExpression *) AstExpressions;
typedef VECTOR(AstStatement *) AstStatements;
typedef VECTOR(AstItem *) AstItems;

// Expressions

// `i in low..high`
typedef struct {
    Name index;
    AstExpression *low;
    AstExpression *high;
} AstRange;
typedef VECTOR(AstRange) AstRanges;

typedef struct {
    AstExpressions patterns; // none in the `else` row
    AstExpression *result;
    Span span;
} AstRow;
typedef VECTOR(AstRow) AstRows;

typedef struct {
    double real;
    int64_t integer;
    bool is_integer; // written with digits alone, and within 64 bits
} AstNumber;

typedef enum {
    AST_NUMBER,
    AST_BOOLEAN,
    AST_STRING,
    AST_NAME,
    AST_MEMBER,    // base.name
    AST_NAMED,     // name = base, in a list
    AST_INDEX,     // base[items]
    AST_CALL,      // base(items)
    AST_OPERATOR,  // `symbol` applied to one or two items
    AST_IF,        // three items
    AST_ARRAY,     // [items]
    AST_TUPLE,     // (items)
    AST_GENERATOR, // body for ranges if filter
    AST_CASE,
} AstExpressionKind;

struct AstExpression {
    AstExpressionKind kind;
    Span span;
    int depth;
    union {
        AstNumber number;
        bool boolean;
        const char *text; // of a string or a name
        struct {
            AstExpression *base;
            Name name;
        } member;
        struct {
            AstExpression *base;
            const char *symbol;
            AstExpressions items;
        } list;
        struct {
            AstExpression *body;
            AstRanges ranges;
            AstExpression *filter;
        } generator;
        struct {
            AstExpressions subjects;
            AstRows rows;
        } table;
    };
};

// `target [: type] [= value] [every period]`, the form of declarations, equations and settings.
typedef struct {
    AstExpression *target;
    Name type;
    AstExpression *value;
    AstExpression *period;
    Span span;
} AstBinding;
typedef VECTOR(AstBinding) AstBindings;

// Statements

typedef enum {
    AST_ASSIGN,
    AST_LOCAL,
    AST_BRANCH,
    AST_FOR,
    AST_WHILE, // without a condition, `loop`
    AST_SWITCH,
    AST_STOP,
    AST_EVALUATE,
    AST_SCHEDULE,
    AST_START,
    AST_CANCEL,
    AST_INTERRUPT,
    AST_SEND,
    AST_PUT,
    AST_RECORD,
    AST_HOLD,
    AST_WAIT,
    AST_ACQUIRE,
    AST_RELEASE,
    AST_EXIT,
} AstStatementKind;

// What `schedule` and `start` set going.
typedef struct {
    AstExpression *handle;
    const AstBinding *local; // if a `let` declares the handle here
    AstExpression *call;
    AstExpression *after;
    AstExpression *at;
    AstExpression *priority;
} AstLaunch;

typedef struct {
    AstExpression *resource;
    AstExpression *units;
    AstExpression *priority;
    bool preempts;
    AstExpression *patience;
    AstStatements otherwise;
} AstRequest;

struct AstStatement {
    AstStatementKind kind;
    Span span; // for a block, its first line
    union {
        AstExpression *operand;
        AstBindings locals;
        struct {
            AstExpression *target;
            AstExpression *value;
        } assignment; // also `put` and `record`
        struct {
            AstExpression *condition;
            AstStatements body;
            AstStatements otherwise;
        } branch; // also `while`
        struct {
            AstRanges ranges;
            AstStatements body;
        } loop;
        struct {
            AstExpression *duration;
            AstStatements on_interrupt;
            bool has_handler;
        } hold;
        AstLaunch launch;
        AstRequest request;
    };
};

// Items: the contents of files, models and experiments

typedef enum {
    KIND_ANY,
    KIND_CONTINUOUS,
    KIND_DISCRETE,
    KIND_MEMORYLESS,
    KIND_EVENT,
    KIND_COUPLED,
    MODEL_KIND_COUNT
} ModelKind;

// As they are written before `model`.
extern const char *const model_kind_words[MODEL_KIND_COUNT];

// `every period [from start]` or `at times`; all absent if neither was written.
typedef struct {
    AstExpression *period;
    AstExpression *from;
    AstExpressions times;
} AstTiming;

typedef enum { AST_RISES, AST_FALLS, AST_CROSSES, AST_WHEN, AST_WHENEVER, AST_TIMED } AstTriggerKind;

typedef struct {
    AstTriggerKind kind;
    AstExpression *subject;
    AstExpression *level;
    AstTiming timing;
    AstStatements body;
    AstStatements limit;
    bool has_limit;
} AstRule;

typedef enum {
    ITEM_MODEL,
    ITEM_SUBMODEL,
    ITEM_EXPERIMENT,
    ITEM_FRAME,
    ITEM_PARAMETER_SET,
    ITEM_FOR,
    ITEM_EVENT,
    ITEM_PROCESS,
    ITEM_INITIAL,
    ITEM_RULE,
    ITEM_IMPORT,
    ITEM_ENUMERATION,
    ITEM_RECORD,
    ITEM_FUNCTION,
    ITEM_TABLE,
    ITEM_QUEUE,
    ITEM_PORT,
    ITEM_CONSTANT,
    ITEM_PARAMETER,
    ITEM_STATE,
    ITEM_UNKNOWN,
    ITEM_INPUT,
    ITEM_LET,
    ITEM_COMPONENT,
    ITEM_RESOURCE,
    ITEM_TALLY,
    ITEM_DERIVATIVE_SECTION,
    ITEM_TRANSITION_SECTION,
    ITEM_OUTPUT_SECTION,
    ITEM_UPDATE_SECTION,
    ITEM_COUPLING_SECTION,
    ITEM_CONSTRAINT_SECTION,
    ITEM_EQUATION,
    ITEM_DERIVATIVE,
    ITEM_NEXT,
    ITEM_CONNECTION,
    ITEM_CONSTRAINT,
    ITEM_USE,
    ITEM_SET,
    ITEM_RUN,
    ITEM_METHOD,
    ITEM_TOLERANCE,
    ITEM_LONGEST_STEP,
    ITEM_OBSERVE,
    ITEM_MEASURE,
    ITEM_WARMUP,
    ITEM_SETTLE,
    ITEM_SWEEP,
    ITEM_REPLICATE,
    ITEM_SEED,
    ITEM_SENSITIVITY,
    ITEM_COMPARE,
    ITEM_FIT,
    ITEM_EXPECT,
    ITEM_KIND_COUNT
} AstItemKind;

typedef enum {
    GROUP_BLOCK,
    GROUP_DECLARATION,
    GROUP_HEADING,
    GROUP_EQUATION,
    GROUP_EXPERIMENT, // the statements that only an experiment has
} ItemGroup;

typedef struct {
    ItemGroup group;
    const char *noun; // for what it declares, or NULL
    bool is_binding;
} ItemInfo;

extern const ItemInfo item_kinds[ITEM_KIND_COUNT];

struct AstItem {
    AstItemKind kind;
    Span span; // for a block, its first line
    Name name;
    Span extent; // of what closes with `end`, all of it
    union {
        struct {
            ModelKind kind;
            bool is_multimodel;
            Name base; // what a model refines, or the model of an experiment or a parameter set
            AstRanges ranges;
            AstItems items;
        } block;
        struct {
            AstBindings parameters; // also a record's fields
            AstExpression *value;
            AstStatements body;
        } routine;
        AstRule rule;
        AstBinding binding;
        AstTiming timing;
        Names values;
        AstExpressions expressions;
        AstExpression *expression;
        struct {
            AstExpression *knots;
            bool is_stepwise;
        } table;
        struct {
            AstBinding binding;
            Name key;
        } queue;
        struct {
            AstExpression *port;
            AstExpression *receiver;
            AstExpression *delay;
        } connection;
        struct {
            AstExpression *left;
            AstExpression *right;
        } constraint;
        struct {
            AstExpression *from;
            AstExpression *to;
            AstExpression *until;
        } run;
        struct {
            AstExpressions entries;
            AstTiming timing;
            bool with_events;
        } observe;
        struct {
            AstExpression *subject;
            AstExpression *data;
            AstExpression *period;
            AstExpression *tolerance;
        } compare;
        struct {
            AstExpression *target;
            AstExpression *values; // of a sweep; the lower bound of a fit
            AstExpression *high;
        } vary;
    };
};

static inline bool is_in_group(AstItemKind kind, ItemGroup group) {
    return item_kinds[kind].group == group;
}

static inline bool is_heading(AstItemKind kind) {
    return is_in_group(kind, GROUP_HEADING);
}

// Whether its parts are in `list`.
bool ast_is_list(const AstExpression *expression);

// The name that a target such as `u[i]` or `plant.h` starts with.
Name ast_root_name(const AstExpression *reference);

// A target's names without their indices, as in "stage.u".
const char *ast_plain_path(const AstExpression *reference);

// Whether a name stands anywhere in an expression, which may be NULL.
bool ast_mentions(const AstExpression *expression, const char *name);

#endif
