#include "suites.h"
#include "syntax/parse.h"

static Program parsed(const char *text, Diagnostics *diagnostics) {
    Program program = {0};
    parse_source(&program, source_from_text("test.gest", text), diagnostics);
    return program;
}

// Each operator first, in brackets with its operands.
static const char *in_prefix_form(const AstExpression *expression) {
    if (expression->kind != AST_OPERATOR && expression->kind != AST_IF) {
        return span_excerpt(expression->span);
    }
    const char *text = expression->kind == AST_IF ? "if" : expression->list.symbol;
    EACH (item, expression->list.items) {
        text = format("%s %s", text, in_prefix_form(item));
    }
    return format("(%s)", text);
}

static const struct {
    const char *written;
    const char *meant;
} groupings[] = {
    {"a - b - c", "(- (- a b) c)"},
    {"a / b * c", "(* (/ a b) c)"},
    {"a + b * c", "(+ a (* b c))"},
    {"(a + b) * c", "(* (+ a b) c)"},
    {"-x^2", "(- (^ x 2))"},
    {"a^b^c", "(^ a (^ b c))"},
    {"a^-b * c", "(* (^ a (- b)) c)"},
    {"not a < b + c", "(not (< a (+ b c)))"},
    {"a or not b and c", "(or a (and (not b) c))"},
    {"if a then b else c or d", "(if a b (or c d))"},
    {"a +\n b", "(+ a b)"},
    {"(a\n + b)", "(+ a b)"},
    {"on + step * rate", "(+ on (* step rate))"},
};

START_TEST(groups_as_the_language_defines) {
    Diagnostics diagnostics = {0};
    const Program program = parsed(format("constant k = %s", groupings[_i].written), &diagnostics);
    ck_assert_uint_eq(diagnostics.error_count, 0);
    ck_assert_str_eq(in_prefix_form(program.items.items[0]->binding.value), groupings[_i].meant);
}
END_TEST

START_TEST(reports_each_bad_line_and_reads_the_rest) {
    Diagnostics diagnostics = {0};
    const Program program = parsed("constant a = 1 < 2 < 3\n"
                                   "constant b = 2\n"
                                   "constant c = * 3\n"
                                   "model Last\n"
                                   "end",
                                   &diagnostics);
    ck_assert_uint_eq(diagnostics.list.count, 2);
    ck_assert_int_eq(span_position(diagnostics.list.items[0]->span).line, 1);
    ck_assert_int_eq(span_position(diagnostics.list.items[1]->span).line, 3);
    ck_assert_str_eq(LAST(program.items)->name.text, "Last");
}
END_TEST

Suite *parser_suite(void) {
    Suite *suite = suite_create("parser");
    TCase *cases = tcase_create("parser");
    tcase_add_loop_test(cases, groups_as_the_language_defines, 0, COUNT_OF(groupings));
    tcase_add_test(cases, reports_each_bad_line_and_reads_the_rest);
    suite_add_tcase(suite, cases);
    return suite;
}
