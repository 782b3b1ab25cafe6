// The lexer's view of a file. Whether a word is a keyword is decided later, by where it stands.
#ifndef TOKEN_H
#define TOKEN_H

#include "syntax/tree.h"

typedef struct {
    int kind;    // a token of the grammar
    int keyword; // for a name, the keyword with the same spelling, or 0
    Span span;
    const char *text; // of a name or a string; for an invalid token, what is wrong
    AstNumber number;
} Token;
typedef VECTOR(Token) Tokens;

// Ends with a newline and then the end of the file.
Tokens lex(const Source *source);

// Reads the word, or the single character, that starts at a letter or at any character beyond ASCII.
// Returns false for one that counts as a space.
bool lex_word(Token *token);

// How a token is called in a message.
const char *token_name(int kind);

// The classes of tokens. They rest on the order in which parser.y declares them.
bool is_keyword(int kind);
bool is_reserved_word(int kind);
// Whether a line that ends with it goes on: an operator, a comma or the like.
bool awaits_operand(int kind);
// Without the quotes of its name.
const char *keyword_spelling(int kind);

enum { MOST_TOKEN_KINDS = 192 };

// Returns their number.
int list_keywords(int kinds[MOST_TOKEN_KINDS]);

#endif
