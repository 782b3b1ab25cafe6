// The context's memory, against a record of what each piece should hold.
#include "chance.h"
#include "runtime/setting.h"
#include "suites.h"

#include <string.h>

enum { PIECES = 16, LARGEST = 5000, OPERATIONS = 4000 };

START_TEST(pieces_keep_their_contents_as_others_move_and_go) {
    Setting setting;
    gest_context *context = set_up(&setting, 0, 1);
    unsigned char *pieces[PIECES] = {0};
    Chance chance = {12};
    for (int operation = 0; operation < OPERATIONS; operation++) {
        const size_t index = chance_below(&chance, PIECES);
        ck_assert(pieces[index] == NULL || pieces[index][0] == index);
        if (chance_below(&chance, 3) == 0) {
            gest_free(pieces[index]);
            pieces[index] = NULL;
        } else {
            const size_t size = 1 + chance_below(&chance, LARGEST);
            pieces[index] = gest_resize(context, pieces[index], size, 1);
            memset(pieces[index], (int)index, size);
        }
    }
    for (size_t index = 0; index < PIECES; index++) {
        gest_free(pieces[index]);
    }
    ck_assert_ptr_null(context->blocks);
}
END_TEST

static void ask_for_too_much(void *context) {
    gest_allocate(context, SIZE_MAX / 4, 8);
}

START_TEST(a_size_that_overflows_is_a_failure) {
    Setting setting;
    gest_context *context = set_up(&setting, 3, 4);
    ck_assert(!gest_protect(context, ask_for_too_much, context));
    ck_assert_str_eq(context->failure.message, "out of memory at time 3");
}
END_TEST

Suite *context_suite(void) {
    Suite *suite = suite_create("context");
    TCase *cases = tcase_create("context");
    tcase_add_test(cases, pieces_keep_their_contents_as_others_move_and_go);
    tcase_add_test(cases, a_size_that_overflows_is_a_failure);
    suite_add_tcase(suite, cases);
    return suite;
}
