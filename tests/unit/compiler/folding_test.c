// Constants fold to what a run would give, and what would fail in a run is left for it to report.
#include "suites.h"
#include "system/evaluate.h"

#include <math.h>

typedef struct {
    Operation operation;
    int64_t a;
    int64_t b;
    int64_t result;
} WholeCase;

static const WholeCase exact[] = {
    {OP_ADD, INT64_MAX - 1, 1, INT64_MAX},
    {OP_SUBTRACT, -INT64_MAX, 1, INT64_MIN},
    {OP_MULTIPLY, 3037000499, 3037000499, 9223372030926249001},
    {OP_POWER, -3, 33, -5559060566555523},
    {OP_POWER, 0, 0, 1},
    {OP_MOD, -7, 3, 2},
    {OP_MOD, 7, -3, -2},
    {OP_QUOTIENT, -7, 2, -4},
    {OP_QUOTIENT, INT64_MAX, 2, 4611686018427387903},
    {OP_MIN, -1, 1, -1},
    {OP_MAX, -1, 1, 1},
    {OP_LESS, INT64_MAX - 1, INT64_MAX, true},
    {OP_EQUAL, INT64_MAX - 1, INT64_MAX, false},
    {OP_AT_LEAST, 2, 2, true},
};

static const WholeCase failing[] = {
    {OP_ADD, INT64_MAX, .b = 1},
    {OP_SUBTRACT, INT64_MIN, .b = 1},
    {OP_MULTIPLY, 3037000500, .b = 3037000500},
    {OP_POWER, 2, .b = 63},
    {OP_POWER, 2, .b = -1},
    {OP_MOD, 1, .b = 0},
    {OP_QUOTIENT, 1, .b = 0},
    {OP_QUOTIENT, INT64_MIN, .b = -1},
};

static Expression *built(WholeCase example) {
    return binary(example.operation, integer_constant(example.a), integer_constant(example.b));
}

START_TEST(folds_integers_exactly) {
    ck_assert(is_constant(built(exact[_i])));
    ck_assert_int_eq(built(exact[_i])->constant.whole, exact[_i].result);
}
END_TEST

START_TEST(leaves_overflow_and_division_by_zero) {
    ck_assert(!is_constant(built(failing[_i])));
}
END_TEST

START_TEST(leaves_what_no_integer_can_hold) {
    ck_assert(!is_constant(unary(OP_NEGATE, integer_constant(INT64_MIN))));
    ck_assert(!is_constant(unary(OP_ABS, integer_constant(INT64_MIN))));
    ck_assert(!is_constant(unary(OP_TO_INTEGER, real_constant(0x1p63))));
    ck_assert(!is_constant(unary(OP_TO_INTEGER, real_constant(2.5))));
    ck_assert(!is_constant(unary(OP_TO_INTEGER, real_constant(NAN))));
}
END_TEST

START_TEST(folds_reals_as_the_language_defines) {
    ck_assert(has_value(binary(OP_MOD, real_constant(-1), real_constant(0.75)), 0.5));
    ck_assert(has_value(unary(OP_ROUND, real_constant(-2.5)), -3));
    ck_assert(has_value(binary(OP_POWER, real_constant(2), real_constant(-1)), 0.5));
    ck_assert(has_value(binary(OP_AT_MOST, real_constant(NAN), real_constant(NAN)), false));
    ck_assert(has_value(binary(OP_UNEQUAL, real_constant(NAN), real_constant(NAN)), true));
}
END_TEST

// Each would be wrong for some value: an infinity, a NaN, or the largest integer.
START_TEST(makes_no_rewrite_that_could_change_a_result) {
    Expression *x = read_scalar(new_local("x", &real_type));
    Expression *n = read_scalar(new_local("n", &integer_type));
    Expression *one = integer_constant(1);
    ck_assert(is_operation(binary(OP_MULTIPLY, x, real_constant(0)), OP_MULTIPLY));
    ck_assert(is_operation(binary(OP_EQUAL, x, x), OP_EQUAL));
    ck_assert(is_operation(binary(OP_SUBTRACT, binary(OP_ADD, n, one), one), OP_SUBTRACT));
}
END_TEST

START_TEST(folds_a_filtered_sum) {
    Expression *low = integer_constant(1);
    Expression *high = integer_constant(100);
    Variable *index = new_loop("i", low, high)->index;
    Expression *filter = binary(OP_UNEQUAL, read_scalar(index), integer_constant(50));
    ck_assert(has_value(reduce(OP_ADD, index, OPERANDS(low, high, filter, read_scalar(index))), 5000));
}
END_TEST

Suite *folding_suite(void) {
    Suite *suite = suite_create("folding");
    TCase *cases = tcase_create("folding");
    tcase_add_loop_test(cases, folds_integers_exactly, 0, COUNT_OF(exact));
    tcase_add_loop_test(cases, leaves_overflow_and_division_by_zero, 0, COUNT_OF(failing));
    tcase_add_test(cases, leaves_what_no_integer_can_hold);
    tcase_add_test(cases, folds_reals_as_the_language_defines);
    tcase_add_test(cases, makes_no_rewrite_that_could_change_a_result);
    tcase_add_test(cases, folds_a_filtered_sum);
    suite_add_tcase(suite, cases);
    return suite;
}
