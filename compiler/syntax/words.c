// Names in any alphabet, keywords, and the characters that arrive with text pasted from a paper.
#include "syntax/token.h"

#include "support/limits.h"
#include "syntax/parser.h"

#include <utf8proc.h>

static const struct {
    utf8proc_int32_t character;
    int kind;
} twins[] = {
    {0x2212, T_MINUS}, {0x2013, T_MINUS},   {0x2010, T_MINUS},    {0x2011, T_MINUS},   {0x00D7, T_TIMES},
    {0x00B7, T_TIMES}, {0x22C5, T_TIMES},   {0x2217, T_TIMES},    {0x00F7, T_DIVIDE},  {0x2032, T_PRIME},
    {0x2019, T_PRIME}, {0x2264, T_AT_MOST}, {0x2265, T_AT_LEAST}, {0x2260, T_UNEQUAL},
};

static size_t decode(const Source *source, size_t offset, utf8proc_int32_t *character) {
    const utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)source->text + offset, -1, character);
    return length > 0 ? (size_t)length : 1;
}

static bool is_letter(utf8proc_int32_t character) {
    const utf8proc_category_t category = utf8proc_category(character);
    return character == '_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO);
}

static bool continues_name(utf8proc_int32_t character) {
    const utf8proc_category_t category = utf8proc_category(character);
    const bool is_subscript_digit = character >= 0x2080 && character <= 0x2089;
    return is_letter(character) || is_subscript_digit || category == UTF8PROC_CATEGORY_ND ||
           category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC;
}

// The list is closed: a new keyword is one only where the grammar can take it.
bool is_reserved_word(int kind) {
    return IS_ONE_OF(kind, T_AND, T_CASE, T_ELSE, T_ELSEIF, T_END, T_FALSE, T_FOR, T_IF, T_NOT, T_OR, T_THEN,
                     T_TRUE);
}

bool is_arithmetic_sign(int kind) {
    return IS_ONE_OF(kind, T_PLUS, T_MINUS, T_TIMES, T_DIVIDE, T_POWER);
}

bool is_comparison_sign(int kind) {
    return IS_ONE_OF(kind, T_EQUAL, T_UNEQUAL, T_LESS, T_AT_MOST, T_GREATER, T_AT_LEAST);
}

bool is_joining_sign(int kind) {
    return is_arithmetic_sign(kind) || is_comparison_sign(kind) ||
           IS_ONE_OF(kind, T_IS, T_BECOMES, T_GIVES, T_ARROW, T_COMMA, T_RANGE);
}

bool awaits_operand(int kind) {
    return is_joining_sign(kind) || IS_ONE_OF(kind, T_AND, T_OR, T_NOT);
}

Strings keyword_spellings(TokenSet kinds) {
    Strings spellings = {0};
    for (int kind = 0; kind < MOST_TOKEN_KINDS; kind++) {
        const char *name = kinds.has[kind] ? token_name(kind) : "";
        if (name[0] == '\'' && name[1] >= 'a' && name[1] <= 'z') {
            PUSH(spellings, substring(name + 1, strlen(name) - 2));
        }
    }
    return spellings;
}

static void read_name(Token *token) {
    const Source *source = token->span.source;
    utf8proc_int32_t character = 0;
    for (size_t length = decode(source, token->span.end, &character); continues_name(character);
         length = decode(source, token->span.end, &character)) {
        token->span.end += (unsigned)length;
    }
    const size_t length = token->span.end - token->span.start;
    token->text = substring(source->text + token->span.start, length);
    const int keyword = find_keyword(token->text, length);
    if (length > LONGEST_NAME) {
        token->kind = T_INVALID;
        token->text = format("this name is too long; the limit is %d bytes", LONGEST_NAME);
    } else if (is_reserved_word(keyword)) {
        token->kind = keyword;
    } else {
        token->keyword = keyword;
    }
}

bool lex_word(Token *token) {
    utf8proc_int32_t character = 0;
    token->span.end = token->span.start + (unsigned)decode(token->span.source, token->span.start, &character);
    if (is_letter(character)) {
        read_name(token);
        return true;
    }
    token->kind = T_INVALID;
    for (size_t index = 0; index < COUNT_OF(twins); index++) {
        token->kind = twins[index].character == character ? twins[index].kind : token->kind;
    }
    const bool is_zero_width_space = character == 0x200B || character == 0x2060;
    return utf8proc_category(character) != UTF8PROC_CATEGORY_ZS && !is_zero_width_space;
}
