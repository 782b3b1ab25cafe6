#include "system/operation.h"

#include "gest/internal/arithmetic/arithmetic.h"

static double add(double a, double b) {
    return a + b;
}

static double subtract(double a, double b) {
    return a - b;
}

static double multiply(double a, double b) {
    return a * b;
}

static double divide(double a, double b) {
    return a / b;
}

static double negate(double a) {
    return -a;
}

const OperationInfo operations[OPERATION_COUNT] = {
#define OPERATION(constant, ...) [constant] = {__VA_ARGS__},
#include "system/operations.def"
#undef OPERATION
};

static bool compare(Operation operation, bool is_less, bool is_equal, bool is_greater) {
    switch (operation) {
    case OP_LESS:
        return is_less;
    case OP_AT_MOST:
        return is_less || is_equal;
    case OP_GREATER:
        return is_greater;
    case OP_AT_LEAST:
        return is_greater || is_equal;
    default:
        return is_equal == (operation == OP_EQUAL);
    }
}

static bool fold_whole(Operation operation, const Constant *operands, int64_t *result) {
    const int64_t a = operands[0].whole;
    const bool is_unary = operation == OP_NEGATE || operation == OP_NOT || operation == OP_ABS;
    const int64_t b = is_unary ? 0 : operands[1].whole;
    switch (operation) {
    case OP_ADD:
        return !__builtin_add_overflow(a, b, result);
    case OP_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case OP_NEGATE:
    case OP_ABS:
        return !__builtin_mul_overflow(a, operation == OP_NEGATE || a < 0 ? -1 : 1, result);
    case OP_MIN:
    case OP_AND:
        *result = gest_integer_min(a, b);
        return true;
    case OP_MAX:
    case OP_OR:
        *result = gest_integer_max(a, b);
        return true;
    case OP_NOT:
        *result = !a;
        return true;
    case OP_MOD:
    case OP_QUOTIENT:
        // The runtime's own functions fail only for a divisor of 0 or -1.
        if (b == 0 || b == -1) {
            return false;
        }
        *result = (operation == OP_MOD ? gest_integer_mod : gest_integer_quotient)(NULL, a, b, 0);
        return true;
    case OP_POWER:
        *result = b >= 0 && fabs(pow((double)a, (double)b)) < 0x1p53 ? (int64_t)pow((double)a, (double)b)
                                                                     : INT64_MAX;
        return *result != INT64_MAX;
    default:
        *result = compare(operation, b > a, a == b, a > b);
        return is_comparison(operation);
    }
}

static bool fold_conversion(const Type *result_type, const Type *operand_type, Constant operand,
                            Constant *result) {
    if (operand_type != &real_type) {
        *result = result_type == &real_type ? (Constant){.real = (double)operand.whole} : operand;
        return true;
    }
    const bool fits = fabs(operand.real) < 0x1p63 && operand.real == floor(operand.real);
    result->whole = fits ? (int64_t)operand.real : 0;
    return fits;
}

bool fold_operation(Operation operation, const Type *result_type, const Type *operand_type,
                    const Constant *operands, Constant *result) {
    if (operation == OP_CAST || operation == OP_TO_INTEGER) {
        return fold_conversion(result_type, operand_type, operands[0], result);
    }
    if (operand_type != &real_type) {
        return fold_whole(operation, operands, &result->whole);
    }
    const double a = operands[0].real;
    if (operations[operation].unary != NULL) {
        result->real = operations[operation].unary(a);
        return true;
    }
    const double b = operands[1].real;
    if (is_comparison(operation)) {
        result->whole = compare(operation, b > a, a == b, a > b);
    } else {
        result->real = operations[operation].binary(a, b);
    }
    return true;
}
