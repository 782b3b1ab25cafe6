// The operators and built-in functions: one table that says how each is called, folded and written in C.
#ifndef OPERATION_H
#define OPERATION_H

#include "system/intrinsic.h"

#include <stdint.h>

typedef enum {
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_NEGATE,
    OP_POWER,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AND,
    OP_OR,
    OP_NOT,
    OP_CAST,       // to the result's type, for a value that is known to fit
    OP_TO_INTEGER, // checked
    OP_QUOTIENT,   // of integers, rounded down
    // Functions with kinks or jumps
    OP_ABS,
    OP_MIN,
    OP_MAX,
    OP_SIGN,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_MOD,
    // Smooth functions
    OP_SQRT,
    OP_CBRT,
    OP_EXP,
    OP_EXPM1,
    OP_LOG,
    OP_LOG1P,
    OP_LOG2,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_ATAN2,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ERF,
    OP_ERFC,
    OP_HYPOT,
    OPERATION_COUNT,

} Operation;

typedef enum {
    IS_FUNCTION = 1, // a model calls it by its name
    IS_COMPARISON = 2,
    KEEPS_INTEGERS = 4, // its operands are not made real first
    HAS_PLATEAUS = 8,   // its value may rest while its operands move
    ONLY_JUMPS = 16,    // it rests everywhere but at its jumps
} Trait;

typedef struct {
    const char *name;   // in Gest for a function; gest_interval_NAME and its like in the runtime
    const char *c_real; // an operator or a function of C
    unsigned traits;
    Intrinsic checked; // on integers, where it may fail
    double (*unary)(double);
    double (*binary)(double, double);
} OperationInfo;

extern const OperationInfo operations[OPERATION_COUNT];

static inline bool has_trait(Operation operation, Trait trait) {
    return (operations[operation].traits & trait) != 0;
}

static inline bool is_comparison(Operation operation) {
    return has_trait(operation, IS_COMPARISON);
}

// A real, or else a whole number: an integer, a truth value or a place in an enumeration.
typedef union {
    double real;
    int64_t whole;
} Constant;

// Works an operation out as the generated code would. Returns false where that would fail.
bool fold_operation(Operation operation, const Type *result_type, const Type *operand_type,
                    const Constant *operands, Constant *result);

#endif
