// The Gest spellings of habits from other languages.
#include "io/names.h"
#include "syntax/parser.h"

static const struct {
    const char *spelling;
    const char *hint;
} foreign_spellings[] = {
    {"**", "a power is written with '^', as in x^2"},
    {"&&", "write 'and'"},
    {"&", "write 'and'"},
    {"||", "write 'or'"},
    {"|", "write 'or', or abs(x) for an absolute value"},
    {"!", "write 'not'"},
    {"~", "write 'not'"},
    {"<>", "'is not equal to' is written '!='"},
    {"~=", "'is not equal to' is written '!='"},
    {"+=", "write the sum out, as in x := x + 1"},
    {"++", "write the sum out, as in x := x + 1"},
    {"-=", "write the difference out, as in x := x - 1"},
    {"*=", "write the product out, as in x := 2*x"},
    {"/=", "write the quotient out, as in x := x/2; 'is not equal to' is '!='"},
    {"//", "a comment starts with '#'"},
    {"/*", "a comment starts with '#' and ends with its line"},
    {"%", "a remainder is mod(a, b), and a comment starts with '#'"},
    {"?", "write: if condition then a else b"},
    {"\"", "this quotation mark is never closed"},
    {"²", "a power is written with '^', as in x^2"},
    {"³", "a power is written with '^', as in x^3"},
    {"{", "a block has no braces: it runs up to its 'end'"},
};

static const struct {
    const char *word;
    const char *hint;
} foreign_words[] = {
    {"elif", "write 'elseif'"},
    {"elsif", "write 'elseif'"},
    {"endif", "write 'end'"},
    {"equation", "derivatives go under the heading 'derivative', and named results under 'output'"},
    {"equations", "derivatives go under the heading 'derivative', and named results under 'output'"},
    {"Real", "declare it as 'parameter', 'state' or 'input'; numbers are real unless typed"},
    {"var", "declare it as 'parameter', 'state' or 'input', or name an expression with 'let'"},
    {"variable", "declare it as 'parameter', 'state' or 'input', or name an expression with 'let'"},
    {"param", "write 'parameter'"},
    {"const", "write 'constant'"},
    {"def", "write: function name(x) = expression"},
    {"return", "a function is one expression: function name(x) = expression"},
    {"simulate", "write 'run to' and the end time"},
    {"plot", "write 'observe'; on a terminal the trajectory is plotted"},
    {"print", "results come from 'observe' and 'measure' in an experiment"},
    {"yield", "in a process, write 'hold' to let time pass and 'acquire' to wait for a resource"},
};

static const Token *behind(const Reader *reader, size_t distance) {
    return &reader->tokens.items[reader->next >= distance ? reader->next - distance : 0];
}

static const Token *line_start(const Reader *reader) {
    size_t distance = 0;
    while (distance < reader->next && behind(reader, distance + 1)->kind != T_NEWLINE) {
        distance++;
    }
    return behind(reader, distance);
}

static const char *near_keyword(const Token *word, const int *kinds, int count) {
    gest_suggestion suggestion = {.typed = word->text};
    const char *nearest = NULL;
    for (int index = 0; word->kind == T_NAME && index < count; index++) {
        const char *name = token_name(kinds[index]);
        if (kinds[index] >= T_AND && kinds[index] <= T_WITHIN && kinds[index] != word->keyword &&
            gest_consider(&suggestion, substring(name + 1, strlen(name) - 2))) {
            nearest = format("did you mean %s?", name);
        }
    }
    return nearest;
}

// A mistyped first word is taken for a name, so the error shows only at the word after it.
static const char *hint_for_first_word(const Reader *reader) {
    const Token *first = line_start(reader);
    if (first->kind != T_NAME || peek(reader, 0) - first > 1) {
        return NULL;
    }
    for (size_t index = 0; index < COUNT_OF(foreign_words); index++) {
        if (same(first->text, foreign_words[index].word)) {
            return foreign_words[index].hint;
        }
    }
    if (first != peek(reader, 0) && first->keyword != 0) {
        return NULL;
    }
    int keywords[MOST_TOKEN_KINDS];
    int count = 0;
    for (int kind = T_AND; kind <= T_WITHIN; kind++) {
        keywords[count++] = kind;
    }
    const bool looks_like_keyword =
        IS_ONE_OF(peek(reader, first == peek(reader, 0))->kind, T_NAME, T_NEWLINE, T_NUMBER);
    return looks_like_keyword ? near_keyword(first, keywords, count) : NULL;
}

static const char *hint_for_equals(const Token *token, const int *expected, int count) {
    if (token->kind == T_IS && is_among(T_BECOMES, expected, count)) {
        return "a statement assigns with ':='";
    }
    if (token->kind == T_IS && is_among(T_EQUAL, expected, count)) {
        return "'==' compares two values";
    }
    if (token->kind == T_BECOMES && is_among(T_IS, expected, count)) {
        return "':=' belongs in the body of a rule; an equation or a declaration has '='";
    }
    if (token->kind == T_EQUAL && is_among(T_BECOMES, expected, count)) {
        return "a statement assigns with ':='";
    }
    return NULL;
}

static const char *hint_for_expression(const Reader *reader, const int *expected, int count) {
    const Token *token = peek(reader, 0);
    const Token *previous = &reader->previous;
    const bool follows_operand = is_among(T_TIMES, expected, count);
    if (token->kind == T_PRIME) {
        return previous->kind == T_PRIME
                   ? "a second derivative takes two states: x' = v, and v' = the acceleration"
                   : "a derivative cannot be read; name its right side with 'let' and use that";
    }
    if (follows_operand && IS_ONE_OF(previous->kind, T_NUMBER, T_CLOSE_ROUND) &&
        IS_ONE_OF(token->kind, T_NAME, T_OPEN_ROUND) && previous->span.end == token->span.start) {
        return format("a product needs its sign: %s*%s", span_excerpt(previous->span),
                      span_excerpt(token->span));
    }
    if (follows_operand && token->kind >= T_EQUAL && token->kind <= T_AT_LEAST) {
        return "comparisons do not chain; write a < b and b < c";
    }
    if (follows_operand && is_among(T_ELSE, expected, count)) {
        return token->kind == T_ELSEIF
                   ? "in an expression, write 'else if'"
                   : "an 'if' in an expression needs an 'else', so that it always has a value";
    }
    if (previous->kind == T_NEWLINE && token->kind >= T_PLUS && token->kind <= T_POWER) {
        return "to continue a line, put the operator at the end of the line before";
    }
    if (previous->kind == T_COMMA && token->kind == T_NUMBER && behind(reader, 2)->kind == T_NUMBER) {
        return "a decimal number has a point, not a comma";
    }
    return NULL;
}

static const char *hint_for_form(const Reader *reader, const int *expected, int count) {
    const Token *token = peek(reader, 0);
    const Token *first = line_start(reader);
    if (token->kind == T_DIVIDE && first == behind(reader, 1) && first->kind == T_NAME &&
        first->text[0] == 'd') {
        return format("a derivative is written with a prime: %s' = ...",
                      first->text[1] != '\0' ? first->text + 1 : "x");
    }
    if (token->kind >= T_AND && token->kind <= T_TRUE && is_among(T_NAME, expected, count) &&
        IS_ONE_OF(peek(reader, 1)->kind, T_IS, T_BECOMES, T_PRIME)) {
        return format("%s is a reserved word; choose another name", token_name(token->kind));
    }
    if (token->kind == T_IF && first == token && is_among(T_STATE, expected, count)) {
        return "a rule starts with 'when'; in an equation, write x' = if condition then a else b";
    }
    if (is_among(T_THEN, expected, count) && IS_ONE_OF(token->kind, T_NEWLINE, T_COLON)) {
        return "end this line with 'then'";
    }
    if (is_among(T_RANGE, expected, count)) {
        return "a range is written first..last, as in: for i in 1..n do";
    }
    if (reader->previous.kind == T_END) {
        return "'end' stands alone";
    }
    if (first->keyword == T_RUN && is_among(T_TO, expected, count) && is_among(T_FROM, expected, count)) {
        return "write 'run to' and the end time";
    }
    if (token->kind == T_END && is_among(T_IMPORT, expected, count)) {
        return "no block is open here; look for an 'end' too many above";
    }
    if (first == token && token->keyword != 0 && is_among(T_STATE, expected, count) &&
        IS_ONE_OF(token->keyword, T_SCHEDULE, T_START, T_STOP, T_SWITCH, T_PUT, T_HOLD, T_RECORD, T_WHILE)) {
        return "statements belong in the body of a rule, an event, a process or an 'initial' block";
    }
    return NULL;
}

const char *syntax_hint(const Reader *reader, const int *expected, int expected_count) {
    const Token *token = peek(reader, 0);
    const char *spelling = token->span.source->text + token->span.start;
    for (size_t index = 0; index < COUNT_OF(foreign_spellings); index++) {
        if (strncmp(spelling, foreign_spellings[index].spelling, strlen(foreign_spellings[index].spelling)) ==
                0 &&
            token->kind != T_STRING && token->kind != T_UNEQUAL) {
            return foreign_spellings[index].hint;
        }
    }
    const char *hints[] = {
        hint_for_equals(token, expected, expected_count),
        hint_for_expression(reader, expected, expected_count),
        hint_for_form(reader, expected, expected_count),
        hint_for_first_word(reader),
        near_keyword(token, expected, expected_count),
    };
    for (size_t index = 0; index < COUNT_OF(hints); index++) {
        if (hints[index] != NULL) {
            return hints[index];
        }
    }
    return NULL;
}
