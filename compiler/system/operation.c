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
    [OP_ADD] = {"add", "+", KEEPS_INTEGERS, CALL_INTEGER_ADD, .binary = add},
    [OP_SUBTRACT] = {"subtract", "-", KEEPS_INTEGERS, CALL_INTEGER_SUBTRACT, .binary = subtract},
    [OP_MULTIPLY] = {"multiply", "*", KEEPS_INTEGERS, CALL_INTEGER_MULTIPLY, .binary = multiply},
    [OP_DIVIDE] = {"divide", "/", .binary = divide},
    [OP_NEGATE] = {"negate", "-", KEEPS_INTEGERS, CALL_INTEGER_NEGATE, .unary = negate},
    [OP_POWER] = {"pow", "pow", .checked = CALL_INTEGER_POW, .binary = pow},
    [OP_LESS] = {"less", "<", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_AT_MOST] = {"at_most", "<=", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_GREATER] = {"greater", ">", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_AT_LEAST] = {"at_least", ">=", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_EQUAL] = {"equal", "==", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_UNEQUAL] = {"unequal", "!=", .traits = IS_COMPARISON | KEEPS_INTEGERS | HAS_PLATEAUS},
    [OP_AND] = {"and", "&&", .traits = HAS_PLATEAUS},
    [OP_OR] = {"or", "||", .traits = HAS_PLATEAUS},
    [OP_NOT] = {"not", "!", .traits = HAS_PLATEAUS},
    [OP_CAST] = {"cast", NULL, .traits = HAS_PLATEAUS},
    [OP_TO_INTEGER] = {"to_integer", NULL, HAS_PLATEAUS, .checked = CALL_TO_INTEGER},
    [OP_QUOTIENT] = {"quotient", NULL, HAS_PLATEAUS, .checked = CALL_INTEGER_QUOTIENT},
    [OP_ABS] = {"abs", "fabs", IS_FUNCTION | KEEPS_INTEGERS, CALL_INTEGER_ABS, .unary = fabs},
    [OP_MIN] = {"min", "gest_min", IS_FUNCTION | KEEPS_INTEGERS | HAS_PLATEAUS, .binary = gest_min},
    [OP_MAX] = {"max", "gest_max", IS_FUNCTION | KEEPS_INTEGERS | HAS_PLATEAUS, .binary = gest_max},
    [OP_SIGN] = {"sign", "gest_sign", IS_FUNCTION | HAS_PLATEAUS | ONLY_JUMPS, .unary = gest_sign},
    [OP_FLOOR] = {"floor", "floor", IS_FUNCTION | HAS_PLATEAUS | ONLY_JUMPS, .unary = floor},
    [OP_CEIL] = {"ceil", "ceil", IS_FUNCTION | HAS_PLATEAUS | ONLY_JUMPS, .unary = ceil},
    [OP_ROUND] = {"round", "round", IS_FUNCTION | HAS_PLATEAUS | ONLY_JUMPS, .unary = round},
    [OP_MOD] = {"mod", "gest_mod", IS_FUNCTION | KEEPS_INTEGERS, CALL_INTEGER_MOD, .binary = gest_mod},
    [OP_SQRT] = {"sqrt", "sqrt", IS_FUNCTION, .unary = sqrt},
    [OP_CBRT] = {"cbrt", "cbrt", IS_FUNCTION, .unary = cbrt},
    [OP_EXP] = {"exp", "exp", IS_FUNCTION, .unary = exp},
    [OP_EXPM1] = {"expm1", "expm1", IS_FUNCTION, .unary = expm1},
    [OP_LOG] = {"log", "log", IS_FUNCTION, .unary = log},
    [OP_LOG1P] = {"log1p", "log1p", IS_FUNCTION, .unary = log1p},
    [OP_LOG2] = {"log2", "log2", IS_FUNCTION, .unary = log2},
    [OP_LOG10] = {"log10", "log10", IS_FUNCTION, .unary = log10},
    [OP_SIN] = {"sin", "sin", IS_FUNCTION, .unary = sin},
    [OP_COS] = {"cos", "cos", IS_FUNCTION, .unary = cos},
    [OP_TAN] = {"tan", "tan", IS_FUNCTION, .unary = tan},
    [OP_ASIN] = {"asin", "asin", IS_FUNCTION, .unary = asin},
    [OP_ACOS] = {"acos", "acos", IS_FUNCTION, .unary = acos},
    [OP_ATAN] = {"atan", "atan", IS_FUNCTION, .unary = atan},
    [OP_ATAN2] = {"atan2", "gest_atan2", IS_FUNCTION, .binary = gest_atan2},
    [OP_SINH] = {"sinh", "sinh", IS_FUNCTION, .unary = sinh},
    [OP_COSH] = {"cosh", "cosh", IS_FUNCTION, .unary = cosh},
    [OP_TANH] = {"tanh", "tanh", IS_FUNCTION, .unary = tanh},
    [OP_ASINH] = {"asinh", "asinh", IS_FUNCTION, .unary = asinh},
    [OP_ACOSH] = {"acosh", "acosh", IS_FUNCTION, .unary = acosh},
    [OP_ATANH] = {"atanh", "atanh", IS_FUNCTION, .unary = atanh},
    [OP_ERF] = {"erf", "erf", IS_FUNCTION, .unary = erf},
    [OP_ERFC] = {"erfc", "erfc", IS_FUNCTION, .unary = erfc},
    [OP_HYPOT] = {"hypot", "hypot", IS_FUNCTION, .binary = hypot},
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
