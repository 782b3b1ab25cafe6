// Queues against plain arrays.
#include "chance.h"
#include "discrete/kernel.h"
#include "runtime/setting.h"
#include "suites.h"

#include <string.h>

enum { OPERATIONS = 6000 };

// Twelve bytes, so that the queue must pad it.
typedef struct {
    int32_t key;
    int32_t serial;
    int32_t last_field;
} Job;

static Setting setting;
static gest_kernel kernel;

static void create_queue(void) {
    static const gest_facility jobs = {"jobs", 1, sizeof(Job), .is_ordered = true};
    static const gest_discrete_model model = {.queues = {&jobs, 1}};
    gest_kernel_create(&kernel, set_up(&setting, 0, INFINITY), &model, NULL);
    gest_kernel_reset(&kernel);
}

static void destroy_queue(void) {
    gest_free_all(&setting.context);
}

static Job remove_first_least(Job *jobs, size_t count) {
    size_t least = 0;
    for (size_t index = 1; index < count; index++) {
        least = jobs[index].key < jobs[least].key ? index : least;
    }
    const Job job = jobs[least];
    memmove(&jobs[least], &jobs[least + 1], (count - least - 1) * sizeof *jobs);
    return job;
}

static const size_t key_counts[] = {1, 5, 100000};

START_TEST(gives_the_least_key_and_then_the_first_come) {
    static Job waiting[OPERATIONS];
    size_t count = 0;
    Chance chance = {9};
    for (int32_t serial = 0; serial < OPERATIONS; serial++) {
        if (count == 0 || chance_between(&chance, 0, OPERATIONS) > serial) {
            const Job job = {(int32_t)chance_below(&chance, key_counts[_i]) - 2, serial, ~serial};
            gest_put_by(&kernel, kernel.queues, job.key, &job, sizeof job, 0);
            waiting[count++] = job;
        } else {
            const Job expected = remove_first_least(waiting, count--);
            Job taken;
            gest_take_least(kernel.queues, &taken, sizeof taken);
            ck_assert_mem_eq(&taken, &expected, sizeof taken);
        }
    }
    ck_assert_uint_eq(gest_ring_count(&kernel.queues->ring), count);
}
END_TEST

START_TEST(ring_keeps_its_order_when_it_grows_while_wrapped) {
    gest_ring *ring = &kernel.queues->ring;
    Chance chance = {10};
    size_t added = 0;
    size_t taken = 0;
    for (int operation = 0; operation < OPERATIONS; operation++) {
        if (added == taken || chance_between(&chance, 0, 1) < 0.6) {
            *(size_t *)gest_ring_add(&setting.context, ring, sizeof added, 0) = added++;
        } else {
            const size_t item = *(size_t *)gest_ring_at(ring, ring->first++, sizeof item);
            ck_assert_uint_eq(item, taken++);
        }
    }
}
END_TEST

Suite *queues_suite(void) {
    Suite *suite = suite_create("queues");
    TCase *cases = tcase_create("queues");
    tcase_add_checked_fixture(cases, create_queue, destroy_queue);
    tcase_add_loop_test(cases, gives_the_least_key_and_then_the_first_come, 0,
                        sizeof key_counts / sizeof *key_counts);
    tcase_add_test(cases, ring_keeps_its_order_when_it_grows_while_wrapped);
    suite_add_tcase(suite, cases);
    return suite;
}
