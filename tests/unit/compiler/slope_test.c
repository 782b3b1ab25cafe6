// The slope of each operation against central differences.
#include "passes/slope.h"

#include "chance.h"
#include "suites.h"
#include "system/evaluate.h"

#include <math.h>

static double apply(Operation operation, const double point[2], size_t moved, double shift) {
    const OperationInfo *info = &operations[operation];
    const double a = point[0] + (moved == 0 ? shift : 0);
    const double b = point[1] + (moved == 1 ? shift : 0);
    return info->unary != NULL ? info->unary(a) : info->binary(a, b);
}

static double difference(Operation operation, const double point[2], size_t moved, double step) {
    return (apply(operation, point, moved, step) - apply(operation, point, moved, -step)) / (2 * step);
}

// Variables hide the point from folding, so the derivative is built as it is for states.
static double symbolic(Operation operation, const double point[2], size_t moved) {
    Variable *a = new_local("a", &real_type);
    Variable *b = new_local("b", &real_type);
    const Expression *expression = operations[operation].unary != NULL
                                       ? unary(operation, read_scalar(a))
                                       : binary(operation, read_scalar(a), read_scalar(b));
    const Binding first = {a, {.real = point[0]}, NULL};
    const Binding both = {b, {.real = point[1]}, &first};
    Constant result = {0};
    ck_assert(evaluate(slope_of(expression, moved), &both, &result));
    return result.real;
}

// Returns false where two differences disagree: outside the domain, or beside a pole or a kink.
static bool check_at(Operation operation, const double point[2], size_t moved) {
    const double expected = difference(operation, point, moved, 1e-5);
    const double tolerance = 1e-7 * (1 + fabs(expected));
    if (!(fabs(difference(operation, point, moved, 2e-5) - expected) < tolerance)) {
        return false;
    }
    const double found = symbolic(operation, point, moved);
    ck_assert_msg(fabs(found - expected) < tolerance, "%s by operand %zu at %g, %g is %.10g, not %.10g",
                  operations[operation].name, moved + 1, point[0], point[1], found, expected);
    return true;
}

static void check_operation(Operation operation) {
    const size_t operand_count = operations[operation].unary != NULL ? 1 : 2;
    Chance chance = {12};
    for (size_t moved = 0; moved < operand_count; moved++) {
        int checked = 0;
        for (int trial = 0; trial < 200; trial++) {
            double point[2];
            point[0] = chance_between(&chance, -3, 3);
            point[1] = chance_between(&chance, -3, 3);
            checked += check_at(operation, point, moved);
        }
        ck_assert_int_gt(checked, 40);
    }
}

START_TEST(operations_agree_with_differences) {
    const OperationInfo *info = &operations[_i];
    if ((info->unary != NULL || info->binary != NULL) && !has_trait((Operation)_i, ONLY_JUMPS)) {
        check_operation((Operation)_i);
    }
}
END_TEST

START_TEST(whole_powers_have_slopes_at_negative_bases) {
    for (int exponent = -3; exponent <= 4; exponent++) {
        ck_assert(check_at(OP_POWER, (double[]){-1.5, exponent}, 0));
    }
    ck_assert(check_at(OP_POWER, (double[]){0, 1}, 0));
    ck_assert(check_at(OP_POWER, (double[]){0, 2}, 0));
    ck_assert(check_at(OP_POWER, (double[]){0, 2}, 1));
}
END_TEST

START_TEST(a_written_power_of_zero_is_flat) {
    Expression *base = read_scalar(new_local("a", &real_type));
    ck_assert(has_value(slope_of(binary(OP_POWER, base, real_constant(0)), 0), 0));
}
END_TEST

Suite *slope_suite(void) {
    Suite *suite = suite_create("slope");
    TCase *cases = tcase_create("slope");
    tcase_add_loop_test(cases, operations_agree_with_differences, 0, OPERATION_COUNT);
    tcase_add_test(cases, whole_powers_have_slopes_at_negative_bases);
    tcase_add_test(cases, a_written_power_of_zero_is_flat);
    suite_add_tcase(suite, cases);
    return suite;
}
