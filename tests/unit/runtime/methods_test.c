// The one-step methods on a nonlinear, time-dependent system whose solution is known.
#include "chance.h"
#include "gest/internal/ode/dop853.h"
#include "gest/internal/ode/dopri5.h"
#include "gest/internal/ode/euler.h"
#include "gest/internal/ode/rk4.h"
#include "gest/internal/ode/rodas5p.h"
#include "ode/method.h"
#include "runtime/setting.h"
#include "suites.h"

enum { SIZE = 2, SAMPLES = 16 };

// In polar form r' = r^2 cos(t) / 2 and angle' = 1, so r = 2 / (2 - sin t).
static void solution(double time, double state[SIZE]) {
    const double radius = 2 / (2 - sin(time));
    state[0] = radius * cos(time);
    state[1] = radius * sin(time);
}

static void derivative(GEST_UNUSED void *user, double time, const double *state, double *rate) {
    const double growth = hypot(state[0], state[1]) * cos(time) / 2;
    rate[0] = growth * state[0] - state[1];
    rate[1] = growth * state[1] + state[0];
}

static void jacobian(GEST_UNUSED void *user, double time, const double *state, gest_jacobian *rows) {
    const double radius = hypot(state[0], state[1]);
    for (size_t row = 0; row < SIZE; row++) {
        gest_partial(rows, row, radius * cos(time) / 2);
        gest_partial(rows, 1 - row, row == 0 ? -1 : 1);
        for (size_t column = 0; column < SIZE; column++) {
            gest_partial(rows, column, state[row] * state[column] / radius * cos(time) / 2);
        }
        gest_partial_by_time(rows, -radius * sin(time) / 2 * state[row]);
        gest_finish_state(rows, row);
    }
}

static const gest_equations equations = {.size = SIZE, .derivative = derivative};

// A template is always inlined, so only an instance of it has an address.
#define INSTANTIATE(name)                                                                  \
    static double attempt_##name(gest_solver *solver, double time, double step) {          \
        return gest_##name##_attempt(solver, &equations, time, step);                      \
    }                                                                                      \
    static double deviation_##name(const gest_solver *solver, size_t state, double step) { \
        return gest_##name##_deviation(solver, &equations, state, step);                   \
    }

INSTANTIATE(euler)
INSTANTIATE(rk4)
INSTANTIATE(dopri5)
INSTANTIATE(dop853)
INSTANTIATE(rodas5p)

typedef struct {
    const gest_method *method;
    double (*attempt)(gest_solver *solver, double time, double step);
    double (*deviation)(const gest_solver *solver, size_t state, double step);
    int order; // the three orders are those of the methods' papers
    int dense_order;
    int estimate_order; // the power of the step in the error estimate, if there is one
    double step;        // short enough for the leading error term, and long enough to stay above rounding
} Subject;

static const Subject subjects[] = {
    {&gest_euler, attempt_euler, deviation_euler, 1, 1, 0, 0.01},
    {&gest_rk4, attempt_rk4, deviation_rk4, 4, 3, 0, 0.025},
    {&gest_dopri5, attempt_dopri5, deviation_dopri5, 5, 4, 5, 0.025},
    {&gest_dop853, attempt_dop853, deviation_dop853, 8, 7, 8, 0.2},
    {&gest_rodas5p, attempt_rodas5p, deviation_rodas5p, 5, 4, 5, 0.025},
};

static const Subject *subject;
static Setting setting;
static gest_problem problem;
static gest_solver solver;

static void create_solver(int index) {
    subject = &subjects[index];
    problem = (gest_problem){
        .size = SIZE,
        .derivative = derivative,
        .jacobian = jacobian,
        .stiff = {.method = subject->method},
        .absolute_tolerance = 1,
    };
    solver = (gest_solver){0};
    gest_solver_create(&solver, set_up(&setting, 0, INFINITY), &problem, NULL);
    gest_solver_reset(&solver);
    for (size_t i = 0; i < SIZE; i++) {
        gest_vector_of(&solver, GEST_FLOOR)[i] = problem.absolute_tolerance;
    }
}

static void destroy_solver(void) {
    gest_free_all(&setting.context);
}

static void start_on_solution(double time) {
    solution(time, gest_vector_of(&solver, GEST_END_STATE));
    derivative(NULL, time, gest_vector_of(&solver, GEST_END_STATE), gest_vector_of(&solver, GEST_END_RATE));
    solver.end = time;
}

// Returns the error estimate.
static double take_step(double step) {
    for (size_t i = 0; i < SIZE; i++) {
        gest_vector_of(&solver, GEST_START_STATE)[i] = gest_vector_of(&solver, GEST_END_STATE)[i];
        gest_vector_of(&solver, GEST_STAGES)[i] = gest_vector_of(&solver, GEST_END_RATE)[i];
    }
    solver.start = solver.end;
    solver.end += step;
    solver.dense_is_ready = false;
    return subject->attempt(&solver, solver.start, step);
}

static double error_at(double time) {
    double exact[SIZE];
    solution(time, exact);
    double found[SIZE];
    gest_interpolate(&solver, time, found);
    return hypot(found[0] - exact[0], found[1] - exact[1]);
}

static double global_error(double step) {
    double largest = 0;
    start_on_solution(0);
    while (solver.end < 4 - step / 2) {
        take_step(step);
        largest = gest_larger(largest, error_at(solver.end));
    }
    return largest;
}

// Summed over many starts, since at any one the leading term may happen to vanish.
static double dense_error(double step) {
    double total = 0;
    for (int quarter = 0; quarter < 24; quarter++) {
        start_on_solution(quarter / 4.0 - step / 2);
        take_step(step);
        for (int sample = 1; sample < SAMPLES; sample++) {
            total += error_at(solver.start + step * sample / SAMPLES);
        }
    }
    return total;
}

static double estimated_error(double step) {
    double total = 0;
    for (int quarter = 0; quarter < 24; quarter++) {
        start_on_solution(quarter / 4.0 - step / 2);
        total += take_step(step);
    }
    return total;
}

static void check_order(double (*error)(double step), int expected) {
    const double order = log2(error(subject->step) / error(subject->step / 2));
    ck_assert_msg(fabs(order - expected) < 0.5, "%s shows order %g, not %d", subject->method->name, order,
                  expected);
}

START_TEST(converges_at_its_order) {
    create_solver(_i);
    check_order(global_error, subject->order);
}
END_TEST

// Within one step, the error has one more power than the order.
START_TEST(dense_output_converges_at_its_order) {
    create_solver(_i);
    check_order(dense_error, subject->dense_order + 1);
}
END_TEST

START_TEST(error_estimate_has_its_order) {
    create_solver(_i);
    check_order(estimated_error, subject->estimate_order);
}
END_TEST

static double distance_from_chord(size_t state, double fraction) {
    const double first = gest_vector_of(&solver, GEST_START_STATE)[state];
    const double last = gest_vector_of(&solver, GEST_END_STATE)[state];
    double found[SIZE];
    gest_interpolate(&solver, solver.start + fraction * (solver.end - solver.start), found);
    return fabs(found[state] - (first + fraction * (last - first)));
}

// Guards are screened with this bound, so an event could hide in whatever exceeds it.
START_TEST(dense_output_keeps_within_its_deviation) {
    create_solver(_i);
    Chance chance = {6};
    for (int trial = 0; trial < 2000; trial++) {
        const double step = chance_between(&chance, 0.01, 1);
        const size_t state = chance_below(&chance, SIZE);
        start_on_solution(chance_between(&chance, 0, 7));
        take_step(step);
        const double bound = subject->deviation(&solver, state, step);
        ck_assert_double_le(distance_from_chord(state, chance_between(&chance, 0, 1)), bound + 1e-14);
    }
}
END_TEST

Suite *methods_suite(void) {
    enum { FIRST_ADAPTIVE = 2, COUNT = sizeof subjects / sizeof *subjects };
    Suite *suite = suite_create("methods");
    TCase *cases = tcase_create("methods");
    tcase_add_checked_fixture(cases, NULL, destroy_solver);
    tcase_add_loop_test(cases, converges_at_its_order, 0, COUNT);
    tcase_add_loop_test(cases, dense_output_converges_at_its_order, 0, COUNT);
    tcase_add_loop_test(cases, error_estimate_has_its_order, FIRST_ADAPTIVE, COUNT);
    tcase_add_loop_test(cases, dense_output_keeps_within_its_deviation, 0, COUNT);
    suite_add_tcase(suite, cases);
    return suite;
}
