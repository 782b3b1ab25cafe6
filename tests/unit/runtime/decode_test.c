#include "io/decode.h"

#include "suites.h"

#include <errno.h>
#include <stdlib.h>

#define BYTES(literal) (const unsigned char *)(literal), sizeof(literal) - 1

static const struct {
    const unsigned char *bytes;
    size_t length;
    const char *text;
} encodings[] = {
    {BYTES(""), ""},
    {BYTES("θ = 𝜋 €"), "θ = 𝜋 €"},
    {BYTES("\xEF\xBB\xBFx"), "x"},
    {BYTES("a\r\nb\rc\n\r\n"), "a\nb\nc\n\n"},
    {BYTES("x\x1A"), "x"},
    // Windows-1252, alone and pasted into UTF-8
    {BYTES("Gr\xF6\xDF \x80\x92"), "Größ €’"},
    {BYTES("é\xE9"), "éé"},
    // Not UTF-8: overlong, a surrogate, and cut short
    {BYTES("\xC0\xAF"), "À¯"},
    {BYTES("\xED\xB0\xB1"), "í°±"},
    {BYTES("\xE2\x82"), "â‚"},
    // UTF-16, with and without a mark
    {BYTES("\xFF\xFE\xB8\x03\r\0\n\0"), "θ\n"},
    {BYTES("\xFE\xFF\x03\xB8\xD8\x35\xDF\x0B"), "θ𝜋"},
    {BYTES("x\0=\0\xB8\x03"), "x=θ"},
    {BYTES("\0x\0=\x03\xB8"), "x=θ"},
    {BYTES("\xFF\xFEx\0y"), "x\xEF\xBF\xBD"},
};

START_TEST(gives_utf8_with_line_feeds) {
    char *text = gest_decode_text(encodings[_i].bytes, encodings[_i].length);
    ck_assert_pstr_eq(text, encodings[_i].text);
    free(text);
}
END_TEST

START_TEST(refuses_what_is_not_text) {
    ck_assert_ptr_null(gest_decode_text(BYTES("PK\x03\x04\0\0\0\0")));
    ck_assert_int_eq(errno, EILSEQ);
}
END_TEST

Suite *decode_suite(void) {
    Suite *suite = suite_create("decode");
    TCase *cases = tcase_create("decode");
    tcase_add_loop_test(cases, gives_utf8_with_line_feeds, 0, sizeof encodings / sizeof *encodings);
    tcase_add_test(cases, refuses_what_is_not_text);
    suite_add_tcase(suite, cases);
    return suite;
}
