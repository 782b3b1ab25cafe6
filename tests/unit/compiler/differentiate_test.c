// Derivatives by a state, by a parameter and along the flow, and partial ones, against central differences.
#include "passes/differentiate.h"

#include "analysed.h"
#include "chance.h"
#include "interpreter.h"
#include "routines/code.h"
#include "suites.h"

#include <math.h>

typedef struct {
    const System *system;
    Equations rates;
    Diagnostics diagnostics;
    Differentiator *differentiator;
    Direction *flow;
    Chance chance; // of the point
    int tried;
    int compared;
} Trial;

static Trial *start_trial(const char *text, bool is_frozen) {
    Trial *trial = NEW(Trial, .system = analysed(&(const Program *){0}, text), .chance = {7});
    const Code *code = is_frozen ? make_code(trial->system, true, &trial->diagnostics) : NULL;
    ck_assert_uint_eq(trial->diagnostics.error_count, 0);
    EACH (variable, trial->system->variables) {
        EACH (equation, variable->derivatives) {
            PUSH(trial->rates, equation);
        }
    }
    trial->rates = is_frozen ? code->rates : trial->rates;
    trial->differentiator =
        new_differentiator(trial->system, is_frozen ? code->frozen_terms.schedule : trial->system->terms,
                           is_frozen ? code->rates : (Equations){0}, &trial->diagnostics);
    trial->flow = along_flow(trial->differentiator);
    return trial;
}

static Variable *named(const Trial *trial, const char *name) {
    EACH (variable, trial->system->variables) {
        if (same(variable->name, name)) {
            return variable;
        }
    }
    ck_abort_msg("there is no '%s'", name);
}

static Expression *reading_of(Place place) {
    Expressions indices = {0};
    int64_t stride = element_count(place.variable);
    EACH (size, place.variable->sizes) {
        stride /= size;
        PUSH(indices, integer_constant(place.element / stride % size + 1));
    }
    return read_element((Variable *)place.variable, indices);
}

// The trial's point, moved in one element, or with no variable along the flow.
static Point *point_of(const Trial *trial, Place moved, double distance) {
    Point *point =
        NEW(Point, trial->system, trial->differentiator->terms, .nudged = moved, .nudge = distance);
    Chance chance = trial->chance;
    start_point(point);
    point->time = chance_between(&chance, 0, 2);
    EACH (variable, trial->system->variables) {
        for (Place place = {variable, 0}; is_continuous(variable) && place.element < element_count(variable);
             place.element++) {
            const bool is_moved = variable == moved.variable && place.element == moved.element;
            *value_at(point, place) =
                real_constant(chance_between(&chance, -1, 1) + (is_moved ? distance : 0));
        }
    }
    if (moved.variable == NULL && distance != 0) {
        flow_by(point, trial->rates, distance);
    }
    return point;
}

static Point *own_point(const Trial *trial) {
    return point_of(trial, (Place){0}, 0);
}

static double difference(const Trial *trial, Expression *expression, Place moved, double step) {
    return (value_of(point_of(trial, moved, step), expression) -
            value_of(point_of(trial, moved, -step), expression)) /
           (2 * step);
}

// It says nothing where two differences disagree: outside a domain, or beside a pole, a kink or a jump.
static void compare(Trial *trial, Expression *expression, Place moved, double found) {
    const double expected = difference(trial, expression, moved, 1e-5);
    const double tolerance = 1e-6 * (1 + fabs(expected));
    trial->tried++;
    if (fabs(difference(trial, expression, moved, 3e-5) - expected) < tolerance) {
        trial->compared++;
        ck_assert_msg(fabs(found - expected) < tolerance, "comparison %d, by %s: %.10g, not %.10g",
                      trial->tried,
                      moved.variable != NULL ? element_name(moved.variable, moved.element) : "the flow",
                      found, expected);
    }
}

static Expression *check_along_flow(Trial *trial, Expression *expression) {
    Expression *derivative = differentiate(trial->flow, expression);
    compare(trial, expression, (Place){0}, value_of(own_point(trial), derivative));
    return derivative;
}

// Once with constant indices, and once with those that only the point knows.
static void check_by_elements(Trial *trial, Expression *expression, Variable *variable) {
    Expressions indices = {0};
    loops_over(variable->sizes, &indices);
    Expression *by_any =
        differentiate(by_element(trial->differentiator, read_element(variable, indices)), expression);
    for (Place place = {variable, 0}; place.element < element_count(variable); place.element++) {
        const Expression *element = reading_of(place);
        Expression *by_this = differentiate(by_element(trial->differentiator, element), expression);
        Point *point = own_point(trial);
        for (size_t axis = 0; axis < indices.count; axis++) {
            *value_at(point, (Place){indices.items[axis]->variable, 0}) = operand(element, axis);
        }
        compare(trial, expression, place, value_of(point, by_this));
        if (indices.count > 0) {
            compare(trial, expression, place, value_of(point, by_any));
        }
    }
}

static void check_all_ways(Trial *trial, Expression *expression) {
    chance_step(&trial->chance);
    check_along_flow(trial, check_along_flow(trial, expression));
    EACH (variable, trial->system->variables) {
        if (is_continuous(variable) || (variable->role == ROLE_PARAMETER && variable->type == &real_type)) {
            check_by_elements(trial, expression, variable);
        }
    }
}

static void finish_trial(const Trial *trial) {
    ck_assert_uint_eq(trial->diagnostics.error_count, 0);
    ck_assert_int_gt(trial->compared, 3 * trial->tried / 4);
}

static const char plain_model[] = "continuous model M\n"
                                  "  parameter p[3] = [0.7, -0.4, 1.3], q = 2*sin(p[2])\n"
                                  "  state x[3] = 0, y = 0\n"
                                  "  table f = [(-2, 0), (-0.3, 2), (0.4, -1), (2, 1)]\n"
                                  "  let a = f(y)*q + x[1]\n"
                                  "  let b[3] = sin(x)*p + a\n"
                                  "  derivative\n"
                                  "    x' = b*cos(time)\n"
                                  "    y' = x[2]*a\n"
                                  "end\n"
                                  "experiment Trial on M\n"
                                  "  run to 1\n"
                                  "end\n";

typedef struct {
    Chance chance;
    Table *table;
    Variables variables;
} Grower;

static Expression *random_leaf(Grower *grower, Expressions indices, Expressions locals) {
    const size_t choice = chance_below(&grower->chance, grower->variables.count + locals.count + 2);
    if (choice >= grower->variables.count + locals.count) {
        return choice % 2 == 0 ? time_expression() : real_constant(chance_between(&grower->chance, 0.5, 2));
    }
    if (choice >= grower->variables.count) {
        return locals.items[choice - grower->variables.count];
    }
    Variable *variable = grower->variables.items[choice];
    Expression *index = indices.count > 0 ? indices.items[chance_below(&grower->chance, indices.count)]
                                          : integer_constant(1 + (int64_t)chance_below(&grower->chance, 3));
    return read_element(variable, variable->sizes.count > 0 ? OPERANDS(index) : NO_OPERANDS);
}

static Expression *random_expression(Grower *grower, int depth, Expressions indices, Expressions locals);

static Expression *random_reduction(Grower *grower, int depth, Expressions indices, Expressions locals) {
    static const Operation kinds[] = {OP_ADD, OP_MULTIPLY, OP_MIN, OP_MAX};
    const Loop *loop = new_loop("i", integer_constant(1), integer_constant(3));
    Expression *index = read_scalar(loop->index);
    Expression *filter =
        binary(OP_UNEQUAL, index, integer_constant((int64_t)chance_below(&grower->chance, 4)));
    Expression *term = random_expression(grower, depth, concatenated(indices, OPERANDS(index)), locals);
    return reduce(kinds[chance_below(&grower->chance, COUNT_OF(kinds))], loop->index,
                  OPERANDS(loop->low, loop->high, filter, term));
}

// None of these has an edge to its domain. The slopes of the others have a test of their own.
static Expression *random_expression(Grower *grower, int depth, Expressions indices, Expressions locals) {
    static const Operation functions[] = {OP_NEGATE, OP_SIN, OP_TANH, OP_ATAN, OP_ABS, OP_FLOOR, OP_ERF};
    static const Operation pairs[] = {OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_MULTIPLY, OP_MIN, OP_MAX};
    if (depth == 0) {
        return random_leaf(grower, indices, locals);
    }
    const size_t kind = chance_below(&grower->chance, 10);
    const size_t variety = chance_below(&grower->chance, COUNT_OF(functions) * COUNT_OF(pairs));
    Expression *a = random_expression(grower, depth - 1, indices, locals);
    Expression *local = local_like("bound", a);
    Expression *b = random_expression(
        grower, depth - 1, indices, kind == 0 ? concatenated(locals, OPERANDS(local, local, local)) : locals);
    Expression *is_less = binary(OP_LESS, random_leaf(grower, indices, locals), real_constant(0.1));
    switch (kind) {
    case 0:
        return with_binding(local->variable, a, b);
    case 1:
        return choose(is_less, a, b);
    case 2:
        return build((Expression){.kind = EXPR_SELECT, .type = &real_type},
                     OPERANDS(choose(is_less, integer_constant(1), integer_constant(2)), a, b));
    case 3:
        return random_reduction(grower, depth - 1, indices, locals);
    case 4:
        return build((Expression){.kind = EXPR_TABLE, .type = &real_type, .table = grower->table},
                     OPERANDS(a));
    case 5:
        return binary(OP_DIVIDE, a, binary(OP_ADD, unary(OP_COS, b), real_constant(2)));
    case 6:
        return unary(functions[variety % COUNT_OF(functions)], a);
    default:
        return binary(pairs[variety % COUNT_OF(pairs)], a, b);
    }
}

static Grower start_grower(const Trial *trial, int seed, bool reads_terms) {
    Grower grower = {{(uint64_t)seed}, .table = trial->system->tables.items[0]};
    EACH (variable, trial->system->variables) {
        if (variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE ||
            (reads_terms && variable->role == ROLE_TERM)) {
            PUSH(grower.variables, variable);
        }
    }
    return grower;
}

START_TEST(total_derivatives_of_random_expressions) {
    Trial *trial = start_trial(plain_model, false);
    Grower grower = start_grower(trial, _i, true);
    for (int count = 0; count < 12; count++) {
        check_all_ways(trial, random_expression(&grower, 3, NO_OPERANDS, NO_OPERANDS));
    }
    finish_trial(trial);
}
END_TEST

START_TEST(partials_of_random_expressions) {
    Trial *trial = start_trial(plain_model, false);
    Grower grower = start_grower(trial, _i, false);
    for (int count = 0; count < 25; count++) {
        Expression *expression = random_expression(&grower, 4, NO_OPERANDS, NO_OPERANDS);
        const Partials partials = partials_of(with_variation(expression, &(Set){0}));
        for (Place place = {named(trial, "x"), 0}; place.element < 3; place.element++) {
            chance_step(&trial->chance);
            compare(trial, expression, place, sum_partials(own_point(trial), partials, place, &(int){0}));
        }
    }
    finish_trial(trial);
}
END_TEST

static const char *const models[] = {
    // Arrays in parts, a running sum, reductions, and parameters that follow one another.
    "continuous model M\n"
    "  parameter k = 0.8, scale = k^2 + 1\n"
    "  parameter w[4] = [k*i/4 for i in 1..4]\n"
    "  let area = pi*k^2\n"
    "  parameter volume = area*w[2]\n"
    "  state u[4] = 0, m[2, 2] = 0\n"
    "  let s[1] = u[1]*scale\n"
    "  for i in 2..4 do\n"
    "    let s[i] = sin(s[i - 1]) + w[i]*u[i]\n"
    "  end\n"
    "  let peak = max(u[j]*w[j] for j in 1..4 if j != 2) - min(s)\n"
    "  let all_but = product(1 + u[j]*k for j in 1..4 if j != 3)\n"
    "  derivative\n"
    "    u[1]' = volume - u[1]*peak\n"
    "    for i in 2..4 do\n"
    "      u[i]' = sum(s[j]*u[i] for j in 1..i) - all_but*time\n"
    "    end\n"
    "    m' = m*m[2, 1] + s[4]\n"
    "end\n"
    "experiment Trial on M\n"
    "  run to 1\n"
    "end\n",

    // Kinks, jumps, tables, lists, functions and records.
    "type Pair = (first: real, second: real, count: integer)\n"
    "continuous model M\n"
    "  parameter k = 0.8, c = 0.3\n"
    "  parameter pair: Pair = Pair(k*c, 2, 3)\n"
    "  state x = 0, y = 0, z[3] = 0\n"
    "  state place: integer = 2\n"
    "  table f = [(-2, 0), (0, 2), (2, 1)]\n"
    "  table g = [(-2, k), (0, 2*k), (2, c)]\n"
    "  table h = [(-2, 0), (0, 2)] stepwise\n"
    "  function drag(v) = c*v*abs(v)\n"
    "  function pick(v[3]) = v[place]\n"
    "  let picked = pick([x*y, k*x^2, y]) + z[place]\n"
    "  derivative\n"
    "    x' = (if x < y then f(x*k) else g(y)) + h(x)*y + pair.first*pair.count*x\n"
    "    y' = drag(x) + max(x, y, c)*floor(3*y) + mod(x, 1 + k*y^2) + picked\n"
    "    z' = atan2(x, y)*z + sign(x)*hypot(x, k)\n"
    "  update\n"
    "    every 1 then place := 1 end\n"
    "end\n"
    "experiment Trial on M\n"
    "  run to 1\n"
    "end\n",

    // Submodels, of which one is inactive, and elements that hold still.
    "continuous multimodel M\n"
    "  parameter k = 0.8\n"
    "  state x = 0, r[2] = 0\n"
    "  submodel On\n"
    "    parameter gain = 3*k\n"
    "    state y = 0\n"
    "    let push = gain*sin(y*x)\n"
    "    derivative\n"
    "      x' = push\n"
    "      y' = x*r[1] - r[2]\n"
    "      r[1]' = y\n"
    "    output\n"
    "      level = push*x\n"
    "    update\n"
    "      when x > 9 then\n"
    "        r[2] := 0\n"
    "        switch to Off\n"
    "      end\n"
    "  end\n"
    "  submodel Off\n"
    "    state z = 0\n"
    "    derivative\n"
    "      x' = -k*z\n"
    "      z' = x\n"
    "    output\n"
    "      level = z*k\n"
    "  end\n"
    "end\n"
    "experiment Trial on M\n"
    "  run to 1\n"
    "end\n",

    // A chain of components, whose terms read one another.
    "continuous model Stage\n"
    "  parameter gain = 0.9\n"
    "  input u\n"
    "  state x = 0\n"
    "  derivative\n"
    "    x' = u - x\n"
    "  output\n"
    "    y = tanh(gain*u + x)\n"
    "end\n"
    "model M\n"
    "  state source = 0\n"
    "  component stage[5] = Stage\n"
    "  derivative\n"
    "    source' = -stage[5].y\n"
    "  coupling\n"
    "    stage[1].u = source*time\n"
    "    for i in 2..5 do\n"
    "      stage[i].u = stage[i - 1].y\n"
    "    end\n"
    "end\n"
    "experiment Trial on M\n"
    "  run to 1\n"
    "end\n",
};

// Each element weighs differently, so that no fault hides behind another.
static Expression *blend_of(const Trial *trial, Role role) {
    Expression *sum = real_constant(0);
    Chance chance = {3};
    EACH (variable, trial->system->variables) {
        const bool is_wanted = variable->role == role && variable->type == &real_type;
        for (Place place = {variable, 0}; is_wanted && place.element < element_count(variable);
             place.element++) {
            sum = binary(
                OP_ADD, sum,
                binary(OP_MULTIPLY, real_constant(chance_between(&chance, 0.5, 2)), reading_of(place)));
        }
    }
    return sum;
}

// The flow's derivative of the states holds all the equations, so the other directions meet derived terms
// too.
START_TEST(total_derivatives_of_models_as_written_and_frozen) {
    Trial *trial = start_trial(models[_i / 2], _i % 2 == 1);
    for (int count = 0; count < 3; count++) {
        check_all_ways(trial, blend_of(trial, ROLE_TERM));
        check_all_ways(trial, check_along_flow(trial, blend_of(trial, ROLE_STATE)));
    }
    finish_trial(trial);
}
END_TEST

START_TEST(a_term_is_differentiated_once) {
    enum { DEPTH = 60 };
    Text text = {0};
    text_add(&text, "continuous model M\n state x = 0\n let t0 = x\n");
    for (int level = 1; level <= DEPTH; level++) {
        text_print(&text, " let t%d = sin(t%d)*cos(t%d) + x/9\n", level, level - 1, level - 1);
    }
    text_print(&text, " derivative\n x' = t%d\nend\nexperiment E on M\n run to 1\nend\n", DEPTH);
    Trial *trial = start_trial(text_string(&text), false);
    check_along_flow(trial, check_along_flow(trial, trial->rates.items[0]->value));
    finish_trial(trial);
    ck_assert_uint_le(trial->differentiator->terms->blocks.count, 3 * (size_t)(DEPTH + 2));
}
END_TEST

static const char delayed_model[] = "continuous model M\n"
                                    "  parameter lag = 0.4, gain = 2, noisy = 1, begun = x*gain\n"
                                    "  state x = gain\n"
                                    "  derivative\n"
                                    "    x' = delay(sin(x), lag*(2 + cos(x)))*begun*noisy\n"
                                    "end\n"
                                    "experiment Trial on M\n"
                                    "  set noisy = gain*normal(0, 1)\n"
                                    "  run to 1\n"
                                    "end\n";

static Expression *by_name(const Trial *trial, const char *name, Expression *expression) {
    return differentiate(by_element(trial->differentiator, read_scalar(named(trial, name))), expression);
}

START_TEST(a_delayed_value_has_a_slope) {
    Trial *trial = start_trial(delayed_model, _i == 1);
    Expression *rate = trial->rates.items[0]->value;
    check_along_flow(trial, rate);
    check_by_elements(trial, rate, named(trial, "lag"));
    finish_trial(trial);
}
END_TEST

START_TEST(says_where_there_is_no_derivative) {
    Trial *trial = start_trial(delayed_model, false);
    Expression *rate = trial->rates.items[0]->value;
    Expression *past = operand(operand(rate, 0), 0);
    const Expression *refused =
        _i == 0   ? differentiate(trial->flow, differentiate(trial->flow, rate))
        : _i == 1 ? by_name(trial, "gain", past)
                  : by_name(trial, "gain", read_scalar(named(trial, _i == 2 ? "begun" : "noisy")));
    ck_assert(is_error(refused));
    ck_assert_uint_eq(trial->diagnostics.error_count, 1);
}
END_TEST

START_TEST(only_a_real_has_a_derivative) {
    const Trial *trial = start_trial(plain_model, false);
    ck_assert(is_error(differentiate(trial->flow, integer_constant(3))));
    ck_assert_uint_eq(trial->diagnostics.error_count, 1);
}
END_TEST

START_TEST(a_given_element_does_not_follow_its_default) {
    const Trial *trial = start_trial("continuous model M\n"
                                     "  parameter k = 2, w[2] = [k, 3*k]\n"
                                     "  state x = 1\n"
                                     "  derivative\n"
                                     "    x' = w[1] + w[2]\n"
                                     "end\n"
                                     "experiment Trial on M\n"
                                     "  run to 1\n"
                                     "end\n",
                                     false);
    Expression *derivative = by_name(trial, "k", trial->rates.items[0]->value);
    Point *point = own_point(trial);
    ck_assert_double_eq(value_of(point, derivative), 1 + 3);
    point->given = (Place){named(trial, "w"), 0};
    ck_assert_double_eq(value_of(point, derivative), 3);
}
END_TEST

START_TEST(an_infinite_slope_spoils_no_other_element) {
    const Trial *trial = start_trial(plain_model, false);
    Variable *x = named(trial, "x");
    const Loop *loop = new_loop("i", integer_constant(1), integer_constant(3));
    Expression *root = unary(OP_SQRT, read_element(x, OPERANDS(read_scalar(loop->index))));
    Expression *sum = reduce(OP_ADD, loop->index, OPERANDS(loop->low, loop->high, truth(true), root));
    // The element is named by the sum's own index, as it is inside a loop over the same range.
    Expression *derivative = differentiate(by_element(trial->differentiator, operand(root, 0)), sum);
    Point *point = own_point(trial);
    for (Place place = {x, 0}; place.element < 3; place.element++) {
        *value_at(point, place) = real_constant(4 * (double)place.element);
    }
    *value_at(point, (Place){loop->index, 0}) = integer_constant(2);
    ck_assert_double_eq(value_of(point, derivative), 0.25);
}
END_TEST

START_TEST(a_rod_depends_on_its_neighbours_alone) {
    const Trial *trial = start_trial(
        "continuous model M\n"
        "  constant n = 12\n"
        "  state u[n] = 1\n"
        "  derivative\n"
        "    for i in 1..n do\n"
        "      u[i]' = (if i > 1 then u[i - 1] else 0) - 2*u[i] + (if i < n then u[i + 1] else 0)\n"
        "    end\n"
        "end\n"
        "experiment Trial on M\n"
        "  run to 1\n"
        "end\n",
        true);
    const Equation *equation = trial->rates.items[0];
    const Partials partials = partials_of(equation->value);
    ck_assert_uint_eq(partials.count, 3);
    Point *point = own_point(trial);
    for (int64_t row = 0; row < 12; row++) {
        *value_at(point, (Place){equation->context.loops.items[0]->index, 0}) = integer_constant(row + 1);
        for (Place column = {equation->target, 0}; column.element < 12; column.element++) {
            const int64_t distance = row > column.element ? row - column.element : column.element - row;
            int reads = 0;
            const double entry = sum_partials(point, partials, column, &reads);
            ck_assert_int_eq(reads, distance <= 1);
            ck_assert_double_eq(entry, distance == 0 ? -2 : distance == 1);
        }
    }
}
END_TEST

Suite *differentiate_suite(void) {
    Suite *suite = suite_create("differentiate");
    TCase *cases = tcase_create("differentiate");
    tcase_add_loop_test(cases, total_derivatives_of_random_expressions, 0, 10);
    tcase_add_loop_test(cases, partials_of_random_expressions, 0, 10);
    tcase_add_loop_test(cases, total_derivatives_of_models_as_written_and_frozen, 0, 2 * COUNT_OF(models));
    tcase_add_test(cases, a_term_is_differentiated_once);
    tcase_add_loop_test(cases, a_delayed_value_has_a_slope, 0, 2);
    tcase_add_loop_test(cases, says_where_there_is_no_derivative, 0, 4);
    tcase_add_test(cases, only_a_real_has_a_derivative);
    tcase_add_test(cases, a_given_element_does_not_follow_its_default);
    tcase_add_test(cases, an_infinite_slope_spoils_no_other_element);
    tcase_add_test(cases, a_rod_depends_on_its_neighbours_alone);
    suite_add_tcase(suite, cases);
    return suite;
}
