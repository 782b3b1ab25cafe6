// A process that compiles again and again, as the shell does, neither grows nor remembers.
#include "advice/advice.h"
#include "analysis/analysis.h"
#include "emit/emit.h"
#include "suites.h"

#include <malloc.h>
#include <stdlib.h>

static const char plant[] = "continuous multimodel Tank\n"
                            "  parameter área = 2\n"
                            "  input inflow = 0\n"
                            "  state level = 1, wall[4] = 20\n"
                            "  table leak = [(0, 0), (1, 0.1), (3, 0.2)]\n"
                            "  derivative\n"
                            "    wall' = [(level - wall[i])/i for i in 1..4]\n"
                            "  submodel Filling\n"
                            "    derivative level' = (%s - leak(level))/área\n"
                            "    output outflow = 0\n"
                            "    update when level rises to 3 then switch to Draining end\n"
                            "  end\n"
                            "  submodel Draining\n"
                            "    derivative level' = (inflow - outflow)/área\n"
                            "    output outflow = sqrt(level)\n"
                            "    update when level falls to 1 then switch to Filling end\n"
                            "  end\n"
                            "end\n"
                            "coupled model Cascade\n"
                            "  constant n = 3\n"
                            "  parameter supply = 0.5, unused = %s\n"
                            "  component tank[n] = Tank(área = [1, 2, 3])\n"
                            "  coupling\n"
                            "    tank[1].inflow = supply\n"
                            "    for i in 2..n do tank[i].inflow = delay(tank[i - 1].outflow, 0.5) end\n"
                            "end\n"
                            "experiment Trial on Cascade\n"
                            "  sweep supply in [0.5, 0.7]\n"
                            "  set tank[1].level = uniform(1, 2)\n"
                            "  measure mean_level = average(tank[n].level), heat = sum(tank[1].wall)\n"
                            "  run to 20\n"
                            "end\n";

// What fills the two gaps in the plant, and words that the result must then have.
static const struct {
    const char *inflow;
    const char *value;
    const char *expected;
} variants[] = {
    {"inflow", "1", "int main("},
    {"inflw", "1 +* 2", "did you mean the input 'inflow'?"},
};

typedef struct {
    int variant;
    FILE *stream; // takes the messages and the C
} Job;

static void compile(void *argument) {
    const Job *job = argument;
    const char *text = composed(format(plant, variants[job->variant].inflow, variants[job->variant].value));
    Diagnostics diagnostics = {0};
    const Program *program = parse_program(source_from_text("plant.gest", text), &diagnostics);
    const Analysis analysis = analyse(program, (AnalysisOptions){0}, &diagnostics);
    if (diagnostics.error_count == 0) {
        advise(analysis.library);
        Codes codes = {0};
        PUSH(codes, make_code(analysis.experiments.items[0], true, &diagnostics));
        fputs(emit_file(program, codes, ENTRY_MAIN).text, job->stream);
    }
    diagnostics_print(&diagnostics, job->stream);
}

static void compile_with_json(void *argument) {
    const Job *job = argument;
    compile(argument);
    Diagnostics diagnostics = {0};
    read_program("", &diagnostics);
    diagnostics_print_json(&diagnostics, job->stream);
}

// Returns the result, from malloc, or NULL if it does not fit the limit.
static char *result_of(Work *work, int variant, size_t limit) {
    char *result = NULL;
    size_t length = 0;
    Job job = {variant, open_memstream(&result, &length)};
    Arena arena = {.limit = limit};
    const bool fits = within_arena(&arena, work, &job);
    arena_release(&arena);
    fclose(job.stream);
    if (!fits) {
        free(result);
    }
    return fits ? result : NULL;
}

// A sanitizer has an allocator of its own, of which mallinfo2 knows nothing.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static size_t bytes_in_use(void) {
    if (__sanitizer_get_current_allocated_bytes != NULL) {
        return __sanitizer_get_current_allocated_bytes();
    }
    const struct mallinfo2 usage = mallinfo2();
    return usage.uordblks + usage.hblkhd;
}

// The C library counts the small blocks that it keeps at hand as in use. This is less than the smallest leak
// would come to over the repeats.
enum { REPEATS = 1000, SLACK = 8 * REPEATS };

static void allocate_plenty(void *size) {
    allocate(*(size_t *)size);
}

START_TEST(the_measure_sees_an_arena_until_it_is_released) {
    size_t size = 1 << 20;
    const size_t before = bytes_in_use();
    Arena arena = {0};
    ck_assert(within_arena(&arena, allocate_plenty, &size));
    ck_assert_uint_ge(bytes_in_use(), before + size);
    arena_release(&arena);
    ck_assert_uint_le(bytes_in_use(), before + SLACK);
}
END_TEST

START_TEST(a_thousand_compilations_take_constant_memory_and_agree) {
    enum { WARM_UP = 20 };
    char *first = result_of(compile_with_json, _i, 0);
    ck_assert_msg(strstr(first, variants[_i].expected) != NULL, "%.2000s", first);
    size_t before = 0;
    int agreeing = 0;
    for (int repeat = -WARM_UP; repeat < REPEATS; repeat++) {
        before = repeat == 0 ? bytes_in_use() : before;
        char *again = result_of(compile_with_json, _i, 0);
        agreeing += same(again, first);
        free(again);
    }
    ck_assert_uint_le(bytes_in_use(), before + SLACK);
    ck_assert_int_eq(agreeing, WARM_UP + REPEATS);
    free(first);
}
END_TEST

// The limit rises by small steps, so that every phase is cut short many times.
static int count_failures_until_it_fits(int variant, const char *expected) {
    int failures = -1;
    char *result = NULL;
    for (size_t limit = 1; result == NULL; limit += 64 + limit / 64) {
        result = result_of(compile, variant, limit);
        failures++;
    }
    ck_assert(same(result, expected));
    free(result);
    return failures;
}

START_TEST(running_out_of_memory_is_returned_and_leaves_nothing_behind) {
    char *unlimited = result_of(compile, _i, 0);
    ck_assert_int_gt(count_failures_until_it_fits(_i, unlimited), 100);
    const size_t before = bytes_in_use();
    count_failures_until_it_fits(_i, unlimited);
    ck_assert_uint_le(bytes_in_use(), before + SLACK);
    free(unlimited);
}
END_TEST

// Reader is analysed before Careless, whose stray equation makes the name `z` doubtful.
START_TEST(an_analysis_leaves_its_program_as_it_was) {
    const char *text = "model Careless\n  z = 1\n  let q = 1 +* 2\nend\n"
                       "model Reader\n  let y = z\nend\n";
    const Program *program = parse_program(source_from_text("test.gest", text), &(Diagnostics){0});
    for (int repeat = 0; repeat < 2; repeat++) {
        Diagnostics diagnostics = {0};
        analyse(program, (AnalysisOptions){0}, &diagnostics);
        ck_assert_uint_eq(diagnostics.list.count, 2);
    }
}
END_TEST

static void fail_inside_and_go_on(void *kept) {
    size_t size = 2000;
    Arena inner = {.limit = 1000};
    ck_assert(!within_arena(&inner, allocate_plenty, &size));
    *(const char **)kept = format("still %s", "here");
    ck_assert_uint_eq(inner.size, 0);
    run_out_of_memory();
}

START_TEST(the_outer_arena_is_current_again_after_a_failure) {
    const char *kept = NULL;
    Arena outer = {0};
    ck_assert(!within_arena(&outer, fail_inside_and_go_on, &kept));
    ck_assert_uint_gt(outer.size, 0);
    ck_assert_str_eq(kept, "still here");
    arena_release(&outer);
}
END_TEST

Suite *arena_suite(void) {
    Suite *suite = suite_create("arena");
    TCase *cases = tcase_create("arena");
    tcase_add_test(cases, the_measure_sees_an_arena_until_it_is_released);
    tcase_add_loop_test(cases, a_thousand_compilations_take_constant_memory_and_agree, 0, COUNT_OF(variants));
    tcase_add_loop_test(cases, running_out_of_memory_is_returned_and_leaves_nothing_behind, 0,
                        COUNT_OF(variants));
    tcase_add_test(cases, an_analysis_leaves_its_program_as_it_was);
    tcase_add_test(cases, the_outer_arena_is_current_again_after_a_failure);
    suite_add_tcase(suite, cases);
    return suite;
}
