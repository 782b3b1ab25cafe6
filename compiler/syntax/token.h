// The lexer's view of a file. Whether a word is a keyword is decided later, by where it stands.
#ifndef TOKEN_H
#define TOKEN_H

#include "support/text.h"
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

// The classes of tokens.
bool is_reserved_word(int kind);
bool is_arithmetic_sign(int kind);
bool is_comparison_sign(int kind);
// A sign that stands between two things: an operator, a comma, an arrow or the like.
bool is_joining_sign(int kind);
// Whether a line that ends with it goes on.
bool awaits_operand(int kind);

enum { MOST_TOKEN_KINDS = 192 };

typedef struct {
    bool has[MOST_TOKEN_KINDS];
} TokenSet;

TokenSet all_tokens(void);

// The keyword with this spelling, or 0.
int find_keyword(const char *word, size_t length);
// Of those in a set, without the quotes of their names.
Strings keyword_spellings(TokenSet kinds);

#endif
