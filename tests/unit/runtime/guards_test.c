// The life of a trigger, on a solver and guards that have no run: a stone falls from 10 m to the level 0.
#include "gest/internal/ode/dopri5.h"
#include "guards/freeze.h"
#include "guards/locate.h"
#include "runtime/setting.h"
#include "suites.h"

enum { HEIGHT, SPEED, SIZE };

static const double gravity = 9.81;

static Setting setting;
static gest_solver solver;
static gest_signals signals;
static gest_guards guards;
static double state[SIZE];

static void fall(GEST_UNUSED void *user, GEST_UNUSED double time, const double *values, double *rate) {
    rate[HEIGHT] = values[SPEED];
    rate[SPEED] = -gravity;
}

static bool bound(GEST_UNUSED void *user, GEST_UNUSED gest_interval time, const gest_interval *ranges) {
    return gest_interval_watch(&guards, 0, ranges[HEIGHT], gest_interval_constant(0));
}

static void sample(GEST_UNUSED gest_run *run, GEST_UNUSED double time, const double *values,
                   gest_watcher *watcher) {
    gest_watch(watcher, 0, values[HEIGHT], 0);
}

static void expand(GEST_UNUSED gest_run *run, gest_probes *probes) {
    gest_series height = gest_series_constant(state[HEIGHT]);
    height.noise = gest_dense_noise(&solver, HEIGHT, setting.time);
    if (probes->window.start < probes->window.end) {
        height = gest_dense_series(&solver, HEIGHT, probes->window, 0);
    }
    gest_series_watch(probes, 0, height, gest_series_constant(0));
}

static gest_progress advance(gest_solver *self) {
    static const gest_equations equations = {SIZE, .derivative = fall, .bounds = bound};
    return gest_dopri5_advance(self, &equations);
}

static gest_findings freeze(gest_mover mover) {
    gest_findings findings = {.kink_order = GEST_NO_KINK};
    gest_freeze_guards(&guards, &(gest_occasion){state, mover, .findings = &findings});
    return findings;
}

static gest_guard *drop(gest_guard_kind kind) {
    static const gest_problem problem = {
        .size = SIZE,
        .derivative = fall,
        .bounds = bound,
        .nonstiff = {&gest_dopri5, advance},
        .relative_tolerance = 1e-6,
        .absolute_tolerance = 1e-9,
    };
    static const gest_signal_survey no_signals = {0};
    static gest_guard_family family;
    static const gest_guard_survey survey = {&family, 1, sample, expand};
    family = (gest_guard_family){kind, .count = 1, .varies = true, .fires = true};
    solver = (gest_solver){0};
    gest_solver_create(&solver, set_up(&setting, 0, 5), &problem, NULL);
    gest_solver_reset(&solver);
    gest_signals_create(&signals, &no_signals, &solver);
    gest_guards_create(&guards, &survey, &signals);
    gest_guards_reset(&guards, NULL);
    state[HEIGHT] = 10;
    state[SPEED] = 0;
    freeze(GEST_BY_PLAN);
    gest_solver_restart(&solver, 0, state);
    return guards.items;
}

static void flow_to_root(void) {
    gest_suspects suspects = {0};
    gest_root root = {0};
    while (root.guard == NULL) {
        if (gest_solver_step(&solver, setting.span.end, setting.span.end)) {
            suspects = gest_list_suspects(&guards, &solver, state);
            root = gest_locate(suspects, (gest_window){solver.start, solver.end});
        }
    }
    setting.time = gest_join_roots(suspects, root);
    gest_interpolate(&solver, setting.time, state);
}

static void free_all(void) {
    gest_free_all(&setting.context);
}

START_TEST(a_trigger_touches_arrives_and_is_answered) {
    gest_guard *trigger = drop(GEST_GUARD_FALLING);
    ck_assert_int_eq(trigger->phase, GEST_NEAR);
    ck_assert_double_eq(trigger->branch, 1);

    flow_to_root();
    ck_assert_double_eq_tol(setting.time, sqrt(20 / gravity), 1e-12);
    ck_assert_int_eq(trigger->phase, GEST_AT_ROOT);

    ck_assert(freeze(GEST_BY_CROSSING).has_arrivals);
    ck_assert_int_eq(trigger->phase, GEST_ARRIVED);
    ck_assert_int_eq(trigger->direction, -1);
    ck_assert_double_eq(trigger->branch, 0);

    gest_answer_arrival(trigger, true, setting.time);
    ck_assert(!freeze(GEST_BY_FIRING).has_arrivals);
    ck_assert_int_eq(trigger->phase, GEST_NEAR);
}
END_TEST

START_TEST(a_trigger_that_crosses_the_other_way_does_not_arrive) {
    const gest_guard *trigger = drop(GEST_GUARD_RISING);
    flow_to_root();
    ck_assert(!freeze(GEST_BY_CROSSING).has_arrivals);
    ck_assert_int_eq(trigger->phase, GEST_NEAR);
    ck_assert_double_le(trigger->branch, 0);
}
END_TEST

START_TEST(sampling_decides_nothing) {
    const gest_guard *trigger = drop(GEST_GUARD_FALLING);
    gest_sample_guards(&guards, 0, (const double[]){-3, 0});
    ck_assert_double_eq(trigger->value, -3);
    ck_assert(gest_is_out(trigger));
    ck_assert_double_eq(trigger->branch, 1);
    ck_assert_int_eq(trigger->phase, GEST_NEAR);
}
END_TEST

Suite *guards_suite(void) {
    Suite *suite = suite_create("guards");
    TCase *cases = tcase_create("guards");
    tcase_add_checked_fixture(cases, NULL, free_all);
    tcase_add_test(cases, a_trigger_touches_arrives_and_is_answered);
    tcase_add_test(cases, a_trigger_that_crosses_the_other_way_does_not_arrive);
    tcase_add_test(cases, sampling_decides_nothing);
    suite_add_tcase(suite, cases);
    return suite;
}
