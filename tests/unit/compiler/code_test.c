// Making code and writing it out leave the system as it was.
#include "analysed.h"
#include "emit/emit.h"
#include "suites.h"

// Between them they are frozen, differentiated, split for lanes and given frames.
static const char *const models[] = {
    "continuous model Tanks\n"
    "  state level[3] = 1\n"
    "  let total[1] = abs(level[1])\n"
    "  for i in 2..3 do\n"
    "    let total[i] = total[i - 1] + max(level[i], 0)\n"
    "  end\n"
    "  derivative\n"
    "    for i in 1..3 do\n"
    "      level[i]' = -total[i] + delay(level[1], 0.5)\n"
    "    end\n"
    "  update\n"
    "    when level[1] == 0.5 then level[2] := 1 end\n"
    "    every 2 then level[3] := 1 end\n"
    "end\n"
    "experiment Drain on Tanks\n"
    "  run to 10 until level[3] == 0.1\n"
    "  measure highest = maximum(total[3])\n"
    "end\n",

    "discrete model Walk\n"
    "  parameter drift = 0\n"
    "  state x = 0\n"
    "  let moved = x + drift\n"
    "  transition every 1\n"
    "    next x = moved + normal(0, 1)\n"
    "  update\n"
    "    when x > 5 then x := 0 end\n"
    "end\n"
    "experiment Spread on Walk\n"
    "  run to 100\n"
    "  replicate 16\n"
    "  measure mean_x = average(x)\n"
    "end\n",

    "event model Shop\n"
    "  state open = false\n"
    "  resource till = 1\n"
    "  process customer(patience)\n"
    "    let came = time\n"
    "    wait until open\n"
    "    acquire till\n"
    "    hold patience + came\n"
    "  end\n"
    "  initial\n"
    "    start customer(1)\n"
    "  end\n"
    "  update\n"
    "    at 1 then open := true end\n"
    "end\n"
    "experiment Day on Shop\n"
    "  run to 10\n"
    "end\n",
};

static const char *c_of(const Program *program, const System *system) {
    Diagnostics diagnostics = {0};
    Codes codes = {0};
    PUSH(codes, make_code(system, true, &diagnostics));
    ck_assert_uint_eq(diagnostics.error_count, 0);
    return emit_file(program, codes, ENTRY_MAIN).text;
}

START_TEST(a_system_gives_the_same_c_twice) {
    const Program *program = NULL;
    const System *system = analysed(&program, models[_i]);
    const char *first = c_of(program, system);
    ck_assert(same(first, c_of(program, system)));
}
END_TEST

Suite *code_suite(void) {
    Suite *suite = suite_create("code");
    TCase *cases = tcase_create("code");
    tcase_add_loop_test(cases, a_system_gives_the_same_c_twice, 0, COUNT_OF(models));
    suite_add_tcase(suite, cases);
    return suite;
}
