// A suggestion can be acted on without reading its words: putting its name in its span mends the file.
#include "analysis/analysis.h"
#include "suites.h"

static const char frame[] = "type Mood = {glad, gloomy}\n"
                            "type Job = (due: real)\n"
                            "function twice(amount) = 2*amount\n"
                            "model Part; output flow = 1; end\n"
                            "model Whole\n"
                            "  input inflow = 1\n"
                            "  component part = Part\n"
                            "  update when time > 1 as alarm then stop end\n"
                            "  %s\n"
                            "end\n"
                            "experiment Trial on Whole; run to 1; %s\nend\n";

static const struct {
    const char *in_model;
    const char *in_experiment;
    Meant kind;
    const char *name;
} slips[] = {
    {"let y = 2*inflw", "", MEANT_SYMBOL, "inflow"},
    {"let y = part.flw", "", MEANT_SYMBOL, "flow"},
    {"let y = flow", "", MEANT_MEMBER, "part.flow"},
    {"let y = glomy", "", MEANT_MEMBER, "gloomy"},
    {"let y = Job(1).dye", "", MEANT_MEMBER, "due"},
    {"let y = twice(amont = 1)", "", MEANT_MEMBER, "amount"},
    {"", "measure count(alarn)", MEANT_MEMBER, "alarm"},
    {"parameter k: intger = 1", "", MEANT_TYPE, "integer"},
    {"component other = Prt", "", MEANT_BLOCK, "Part"},
    {"", "method stif", MEANT_METHOD, "stiff"},
    {"let y = sqrtt(2)", "", MEANT_BUILTIN, "sqrt"},
    {"paramter k = 1", "", MEANT_KEYWORD, "parameter"},
    {"let y = ln(2)", "", MEANT_HABIT, "log"},
    {"", "method ode45", MEANT_HABIT, "nonstiff"},
};

static Analysis analysed(const char *text, Diagnostics *diagnostics) {
    return analyse(parse_program(source_from_text("test.gest", text), diagnostics), (AnalysisOptions){0},
                   diagnostics);
}

START_TEST(a_suggestion_mends_its_slip) {
    const char *text = format(frame, slips[_i].in_model, slips[_i].in_experiment);
    Diagnostics before = {0};
    analysed(text, &before);
    ck_assert_uint_eq(before.list.count, 1);
    const Suggestion suggestion = before.list.items[0]->suggestion;
    ck_assert_int_eq(suggestion.kind, slips[_i].kind);
    ck_assert_str_eq(suggestion.name, slips[_i].name);
    Diagnostics after = {0};
    analysed(
        format("%.*s%s%s", (int)suggestion.span.start, text, suggestion.name, text + suggestion.span.end),
        &after);
    ck_assert_uint_eq(after.error_count, 0);
}
END_TEST

START_TEST(the_mention_of_an_undefined_name_has_its_suggestion) {
    const System *system =
        analysed(format(frame, "let y = inflw", ""), &(Diagnostics){0}).experiments.items[0];
    Suggestion suggestion = {0};
    EACH (mention, system->mentions) {
        suggestion = mention->kind == MENTION_UNDEFINED ? mention->suggestion : suggestion;
    }
    ck_assert_pstr_eq(suggestion.name, "inflow");
    ck_assert_pstr_eq(suggestion.noun, "input");
    ck_assert_str_eq(span_excerpt(suggestion.span), "inflw");
}
END_TEST

Suite *suggestion_suite(void) {
    Suite *suite = suite_create("suggestion");
    TCase *cases = tcase_create("suggestion");
    tcase_add_loop_test(cases, a_suggestion_mends_its_slip, 0, COUNT_OF(slips));
    tcase_add_test(cases, the_mention_of_an_undefined_name_has_its_suggestion);
    suite_add_tcase(suite, cases);
    return suite;
}
