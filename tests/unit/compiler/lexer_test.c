#include "suites.h"
#include "syntax/parser.h"
#include "syntax/token.h"

static Tokens tokens_of(const char *text) {
    return lex(source_from_text("test.gest", text));
}

// Every list of tokens ends with a newline and the end of the file, which are left out here.
static const struct {
    const char *text;
    size_t count;
    int kinds[5];
} lines[] = {
    {"", 0, {0}},
    {"1..n", 3, {T_NUMBER, T_RANGE, T_NAME}},
    {"x'=-1 # rate", 5, {T_NAME, T_PRIME, T_IS, T_MINUS, T_NUMBER}},
    {"θ′ −\u00A0Größe×", 5, {T_NAME, T_PRIME, T_MINUS, T_NAME, T_TIMES}},
    {":= => -> <= !=", 5, {T_BECOMES, T_GIVES, T_ARROW, T_AT_MOST, T_UNEQUAL}},
    {"a.b;c", 5, {T_NAME, T_DOT, T_NAME, T_NEWLINE, T_NAME}},
    {"\"a # b\" “c”", 2, {T_STRING, T_STRING}},
    {"a ** 1e999", 3, {T_NAME, T_INVALID, T_INVALID}},
};

START_TEST(splits_text_into_tokens) {
    const Tokens tokens = tokens_of(lines[_i].text);
    ck_assert_uint_eq(tokens.count, lines[_i].count + 2);
    for (size_t index = 0; index < lines[_i].count; index++) {
        ck_assert_int_eq(tokens.items[index].kind, lines[_i].kinds[index]);
    }
}
END_TEST

static const struct {
    const char *text;
    AstNumber number;
} numbers[] = {
    {"010", {10, 10, true}},
    {".5", {.real = 0.5}},
    {"2.5e-3", {.real = 2.5e-3}},
    {"1E−2", {.real = 0.01}},
    {"9223372036854775807", {0x1p63, INT64_MAX, true}},
    {"9223372036854775808", {.real = 0x1p63}},
};

START_TEST(reads_numbers) {
    const AstNumber expected = numbers[_i].number;
    const AstNumber found = tokens_of(numbers[_i].text).items[0].number;
    ck_assert_double_eq(found.real, expected.real);
    ck_assert_int_eq(found.is_integer, expected.is_integer);
    ck_assert(!expected.is_integer || found.integer == expected.integer);
}
END_TEST

START_TEST(columns_count_characters) {
    const Position position = span_position(tokens_of("a\nθθ + b").items[3].span);
    ck_assert_int_eq(position.line, 2);
    ck_assert_int_eq(position.column, 4);
}
END_TEST

Suite *lexer_suite(void) {
    Suite *suite = suite_create("lexer");
    TCase *cases = tcase_create("lexer");
    tcase_add_loop_test(cases, splits_text_into_tokens, 0, COUNT_OF(lines));
    tcase_add_loop_test(cases, reads_numbers, 0, COUNT_OF(numbers));
    tcase_add_test(cases, columns_count_characters);
    suite_add_tcase(suite, cases);
    return suite;
}
