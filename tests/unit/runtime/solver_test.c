// Solvers on their own: each is given a problem, and knows nothing else.
#include "gest/internal/ode/dop853.h"
#include "gest/internal/ode/dopri5.h"
#include "gest/internal/ode/rodas5p.h"
#include "runtime/setting.h"
#include "suites.h"

// x'' = -w^2 x from x = 1 at rest is cos(w t). The user is the frequency w.
static void swing(void *frequency, GEST_UNUSED double time, const double *state, double *rate) {
    const double w = *(const double *)frequency;
    rate[0] = state[1];
    rate[1] = -w * w * state[0];
}

static gest_progress advance_swing(gest_solver *solver) {
    static const gest_equations equations = {2, .derivative = swing};
    return gest_dop853_advance(solver, &equations);
}

static const gest_problem oscillator = {
    .size = 2,
    .derivative = swing,
    .nonstiff = {&gest_dop853, advance_swing},
    .relative_tolerance = 1e-10,
    .absolute_tolerance = 1e-12,
};

// Prothero and Robinson's y' = k (sin t - y) + cos t, which is stiff and keeps to sin t. The user is k.
static void follow(void *stiffness, double time, const double *state, double *rate) {
    rate[0] = *(const double *)stiffness * (sin(time) - state[0]) + cos(time);
}

static void follow_partials(void *stiffness, double time, GEST_UNUSED const double *state,
                            gest_jacobian *rows) {
    const double k = *(const double *)stiffness;
    gest_partial(rows, 0, -k);
    gest_partial_by_time(rows, k * cos(time) - sin(time));
    gest_finish_state(rows, 0);
}

static gest_progress advance_follow(gest_solver *solver) {
    static const gest_equations equations = {1, .derivative = follow};
    return gest_dopri5_advance(solver, &equations);
}

static const gest_state follower_state = {"y", 1, .equation = 0};

static const gest_problem follower = {
    .size = 1,
    .states = &follower_state,
    .state_count = 1,
    .derivative = follow,
    .jacobian = follow_partials,
    .nonstiff = {&gest_dopri5, advance_follow},
    .stiff = {&gest_rodas5p, gest_rodas5p_ready_made},
    .relative_tolerance = 1e-8,
    .absolute_tolerance = 1e-10,
};

typedef struct {
    gest_solver solver;
    double parameter;
    double state[2];
} Subject;

enum { END = 10, SAMPLES = 100 };

static void start(Subject *subject, gest_context *context, const gest_problem *problem, double parameter) {
    *subject = (Subject){.parameter = parameter, .state = {problem == &oscillator ? 1 : 0}};
    gest_solver_create(&subject->solver, context, problem, &subject->parameter);
    gest_solver_reset(&subject->solver);
    gest_solver_restart(&subject->solver, 0, subject->state);
}

static double value_at(Subject *subject, double time) {
    while (subject->solver.end < time) {
        gest_solver_step(&subject->solver, END, time);
    }
    gest_interpolate(&subject->solver, time, subject->state);
    return subject->state[0];
}

START_TEST(two_solvers_integrate_two_problems_side_by_side) {
    Setting setting;
    Subject swinging;
    Subject following;
    start(&swinging, set_up(&setting, 0, END), &oscillator, 3);
    start(&following, &setting.context, &follower, 1e6);
    for (int sample = 1; sample <= SAMPLES; sample++) {
        const double time = (double)(END * sample) / SAMPLES;
        ck_assert_double_eq_tol(value_at(&swinging, time), cos(3 * time), 1e-8);
        ck_assert_double_eq_tol(value_at(&following, time), sin(time), 1e-6);
    }
    ck_assert_ptr_eq(swinging.solver.stepper->method, &gest_dop853);
    ck_assert_ptr_eq(following.solver.stepper->method, &gest_rodas5p);
    gest_free_all(&setting.context);
}
END_TEST

// The disturbed one is sent back to x = 1 at rest at time 4.
START_TEST(a_restart_leaves_another_solver_of_the_problem_alone) {
    Setting setting;
    Subject disturbed;
    Subject neighbour;
    Subject alone;
    start(&disturbed, set_up(&setting, 0, END), &oscillator, 2);
    start(&neighbour, &setting.context, &oscillator, 5);
    value_at(&disturbed, 4);
    value_at(&neighbour, 4);
    gest_solver_restart(&disturbed.solver, 4, (const double[]){1, 0});
    ck_assert_double_eq_tol(value_at(&disturbed, END), cos(2 * (END - 4)), 1e-8);

    start(&alone, &setting.context, &oscillator, 5);
    ck_assert_double_eq(value_at(&neighbour, END), value_at(&alone, END));
    ck_assert_uint_eq(neighbour.solver.effort.steps, alone.solver.effort.steps);
    gest_free_all(&setting.context);
}
END_TEST

static void restart_without_a_stiffness(void *argument) {
    Subject *subject = argument;
    subject->parameter = NAN;
    gest_solver_restart(&subject->solver, 2, subject->state);
}

START_TEST(a_failure_names_the_state_through_the_context) {
    Setting setting;
    Subject subject;
    start(&subject, set_up(&setting, 0, END), &follower, 1);
    ck_assert(!gest_protect(&setting.context, restart_without_a_stiffness, &subject));
    ck_assert_str_eq(setting.context.failure.message, "the derivative of 'y' is not a number at time 2");
    gest_free_all(&setting.context);
}
END_TEST

Suite *solver_suite(void) {
    Suite *suite = suite_create("solver");
    TCase *cases = tcase_create("solver");
    tcase_add_test(cases, two_solvers_integrate_two_problems_side_by_side);
    tcase_add_test(cases, a_restart_leaves_another_solver_of_the_problem_alone);
    tcase_add_test(cases, a_failure_names_the_state_through_the_context);
    suite_add_tcase(suite, cases);
    return suite;
}
