// The operators and built-in functions: one table that says how each is called, folded and written in C.
#ifndef OPERATION_H
#define OPERATION_H

#include "system/intrinsic.h"

#include <stdint.h>

typedef enum {
#define OPERATION(constant, ...) constant,
#include "system/operations.def"
#undef OPERATION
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
