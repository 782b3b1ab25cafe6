// Splits text into tokens. Names and the characters beyond ASCII are left to words.c.
#include "syntax/token.h"

#include "support/text.h"
#include "syntax/parser.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

static void read_number(Token *token, bool is_digits_alone) {
    Text spelling = {0};
    for (unsigned offset = token->span.start; offset < token->span.end; offset++) {
        const char *at = token->span.source->text + offset;
        const bool is_minus_sign = strncmp(at, "−", 3) == 0;
        text_add_bytes(&spelling, is_minus_sign ? "-" : at, 1);
        offset += is_minus_sign ? 2 : 0;
    }
    token->number.real = strtod(spelling.bytes, NULL);
    errno = 0;
    token->number.integer = strtoll(spelling.bytes, NULL, 10);
    token->number.is_integer = is_digits_alone && errno == 0;
    if (isinf(token->number.real)) {
        token->kind = T_INVALID;
        token->text = "this number is too large; the largest is about 1.8e308";
    }
}

// Returns the kind of the token at `start`, and where it ends. T_NAME stands for anything for words.c.
static int scan(const unsigned char *start, const unsigned char **end, bool *is_digits_alone) {
    const unsigned char *YYCURSOR = start;
    const unsigned char *YYMARKER = start;
    int kind = T_INVALID;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        digits = [0-9]+;
        exponent = [eE] ([+-] | "\xe2\x88\x92")? digits;
        opening_quote = ["] | "\xe2\x80\x9c";
        closing_quote = ["] | "\xe2\x80\x9d";
        quoted = [^"\n\x00\xe2] | "\xe2" [^\x80\x00] | "\xe2\x80" [^\x9d\x00];

        "\x00"                         { kind = T_END_OF_FILE; goto done; }
        [ \t\f\v]+ | "#" [^\n\x00]*    { kind = T_SPACE; goto done; }
        "\n" | ";"                     { kind = T_NEWLINE; goto done; }
        digits / ".."                  { kind = T_NUMBER; *is_digits_alone = true; goto done; }
        digits                         { kind = T_NUMBER; *is_digits_alone = true; goto done; }
        (digits ("." [0-9]*)? | "." digits) exponent? { kind = T_NUMBER; goto done; }
        opening_quote quoted* closing_quote { kind = T_STRING; goto done; }
        [A-Za-z_\x80-\xff]             { kind = T_NAME; goto done; }
        "+"  { kind = T_PLUS; goto done; }
        "-"  { kind = T_MINUS; goto done; }
        "*"  { kind = T_TIMES; goto done; }
        "/"  { kind = T_DIVIDE; goto done; }
        "^"  { kind = T_POWER; goto done; }
        "==" { kind = T_EQUAL; goto done; }
        "!=" { kind = T_UNEQUAL; goto done; }
        "<"  { kind = T_LESS; goto done; }
        "<=" { kind = T_AT_MOST; goto done; }
        ">"  { kind = T_GREATER; goto done; }
        ">=" { kind = T_AT_LEAST; goto done; }
        "="  { kind = T_IS; goto done; }
        ":=" { kind = T_BECOMES; goto done; }
        "=>" { kind = T_GIVES; goto done; }
        "->" { kind = T_ARROW; goto done; }
        "'"  { kind = T_PRIME; goto done; }
        ","  { kind = T_COMMA; goto done; }
        ":"  { kind = T_COLON; goto done; }
        "."  { kind = T_DOT; goto done; }
        ".." { kind = T_RANGE; goto done; }
        "("  { kind = T_OPEN_ROUND; goto done; }
        ")"  { kind = T_CLOSE_ROUND; goto done; }
        "["  { kind = T_OPEN_SQUARE; goto done; }
        "]"  { kind = T_CLOSE_SQUARE; goto done; }
        "{"  { kind = T_OPEN_CURLY; goto done; }
        "}"  { kind = T_CLOSE_CURLY; goto done; }

        // The spellings of other languages are read whole, so that a message can name ours.
        "**" | "&&" | "||" | "<>" | "~=" | "+=" | "-=" | "*=" | "/=" | "++" | "/*" { goto done; }
        "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { goto done; }
        "//" [^\n\x00]* { goto done; }
        *               { goto done; }
    */
done:
    *end = YYCURSOR;
    return kind;
}

static const char *unquoted(Span span) {
    const char *text = span.source->text;
    const unsigned start = span.start + (text[span.start] == '"' ? 1 : 3);
    return substring(text + start, span.end - start - (text[span.end - 1] == '"' ? 1 : 3));
}

static Token next_token(const Source *source, unsigned start) {
    const unsigned char *text = (const unsigned char *)source->text;
    const unsigned char *end = NULL;
    bool is_digits_alone = false;
    Token token = {.kind = scan(text + start, &end, &is_digits_alone)};
    token.span = (Span){source, start, (unsigned)(end - text)};
    if (token.kind == T_NUMBER) {
        read_number(&token, is_digits_alone);
    } else if (token.kind == T_STRING) {
        token.text = unquoted(token.span);
    } else if (token.kind == T_NAME && !lex_word(&token)) {
        token.kind = T_SPACE;
    }
    return token;
}

Tokens lex(const Source *source) {
    Tokens tokens = {0};
    for (Token token = next_token(source, 0); token.kind != T_END_OF_FILE; token = next_token(source, token.span.end)) {
        if (token.kind != T_SPACE) {
            PUSH(tokens, token);
        }
    }
    const Span end = {source, (unsigned)source->length, (unsigned)source->length};
    PUSH(tokens, (Token){.kind = T_NEWLINE, .span = end});
    PUSH(tokens, (Token){.kind = T_END_OF_FILE, .span = end});
    return tokens;
}
