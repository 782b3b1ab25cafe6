// The calendar against a list that is kept sorted by insertion.
#include "chance.h"
#include "discrete/kernel.h"
#include "runtime/setting.h"
#include "suites.h"

#include <string.h>

enum { OPERATIONS = 20000 };

// Times are counted in tenths, so that the list is exact where the calendar meets rounding.
typedef struct {
    int64_t tenths;
    double priority;
    gest_handle handle;
} Entry;

static Setting setting;
static gest_kernel kernel;
static Entry list[OPERATIONS];
static size_t list_length;
static gest_handle issued[OPERATIONS];
static size_t issued_count;
static int64_t now;

static void do_nothing(GEST_UNUSED gest_run *owner, GEST_UNUSED gest_activity *self) {
}

static void create_calendar(void) {
    static const gest_task task = {.name = "Event", .count = 1, .perform = do_nothing};
    static const gest_discrete_model model = {.tasks = &task, .task_count = 1};
    gest_kernel_create(&kernel, set_up(&setting, 0, INFINITY), &model, NULL);
    gest_kernel_reset(&kernel);
    list_length = 0;
    issued_count = 0;
    now = 0;
}

static void destroy_calendar(void) {
    gest_free_all(&setting.context);
}

static bool overtakes(Entry late_comer, Entry other) {
    return late_comer.tenths != other.tenths ? late_comer.tenths < other.tenths
                                             : late_comer.priority > other.priority;
}

static void schedule(size_t delay, double priority) {
    const double time = delay == 0 ? setting.time : (double)now / 10 + (double)delay / 10;
    const gest_activity *activity = gest_schedule(&kernel, 0, 0, time, priority, 0);
    const Entry entry = {now + (int64_t)delay, priority, gest_handle_of(activity)};
    size_t place = list_length++;
    for (; place > 0 && overtakes(entry, list[place - 1]); place--) {
        list[place] = list[place - 1];
    }
    list[place] = entry;
    issued[issued_count++] = entry.handle;
}

static void strike_out(gest_handle handle) {
    for (size_t place = 0; place < list_length; place++) {
        if (list[place].handle == handle) {
            memmove(&list[place], &list[place + 1], (--list_length - place) * sizeof *list);
            return;
        }
    }
}

// Half of the handles are recent; most of the others are stale, and their activities in use again.
static void cancel_one(Chance *chance) {
    const size_t reach = issued_count > 8 && chance_below(chance, 2) == 0 ? 8 : issued_count;
    const gest_handle handle = issued[issued_count - 1 - chance_below(chance, reach)];
    gest_cancel(&kernel, handle);
    strike_out(handle);
}

static void take_first(void) {
    gest_activity *activity = gest_take_turn(&kernel);
    if (activity == NULL) {
        setting.time = gest_next_booking(&kernel);
        activity = gest_take_turn(&kernel);
    }
    now = list[0].tenths;
    ck_assert_ptr_nonnull(activity);
    ck_assert_int_eq(gest_handle_of(activity), list[0].handle);
    ck_assert_double_eq_tol(setting.time, (double)now / 10, 1e-9);
    gest_perform(&kernel, kernel.model, NULL, activity);
    strike_out(list[0].handle);
}

static const struct {
    size_t delays; // few make many ties
    double scheduling;
    double cancelling;
} mixes[] = {{3, 0.5, 0.1}, {30, 0.6, 0.1}, {5000, 0.6, 0.1}, {500, 0.4, 0.55}, {10, 0.35, 0.2}};

START_TEST(agrees_with_a_sorted_list) {
    Chance chance = {8};
    for (int operation = 0; operation < OPERATIONS; operation++) {
        const double choice = chance_between(&chance, 0, 1);
        if (choice < mixes[_i].scheduling || list_length == 0) {
            const size_t delay = chance_below(&chance, mixes[_i].delays);
            schedule(delay, (double)chance_below(&chance, 3) - 1);
        } else if (choice < mixes[_i].scheduling + mixes[_i].cancelling) {
            cancel_one(&chance);
        } else {
            take_first();
        }
    }
    while (list_length > 0) {
        take_first();
    }
    ck_assert_ptr_null(gest_take_turn(&kernel));
    ck_assert_double_infinite(gest_next_booking(&kernel));
}
END_TEST

START_TEST(cancelled_timers_do_not_pile_up) {
    schedule(1, 0);
    for (int count = 0; count < 100000; count++) {
        gest_cancel(&kernel, gest_handle_of(gest_schedule(&kernel, 0, 0, 1000, 0, 0)));
    }
    ck_assert_uint_lt(kernel.future_capacity, 1000);
    take_first();
}
END_TEST

Suite *calendar_suite(void) {
    Suite *suite = suite_create("calendar");
    TCase *cases = tcase_create("calendar");
    tcase_add_checked_fixture(cases, create_calendar, destroy_calendar);
    tcase_add_loop_test(cases, agrees_with_a_sorted_list, 0, sizeof mixes / sizeof *mixes);
    tcase_add_test(cases, cancelled_timers_do_not_pile_up);
    suite_add_tcase(suite, cases);
    return suite;
}
