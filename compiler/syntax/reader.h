// What the grammar, the token feed and the syntax errors share while one file is parsed.
#ifndef READER_H
#define READER_H

#include "support/diagnostics.h"
#include "syntax/token.h"

typedef struct {
    Span opener;
    bool holds_statements;
    bool is_in_constraints; // under that heading
    Span else_if;           // in a statement, where `elseif` may have been meant
} OpenBlock;

typedef struct Reader {
    Diagnostics *diagnostics;
    Tokens tokens;
    size_t next;    // the token being fed
    Token previous; // the last one fed, as it was understood
    struct yypstate *parser;
    VECTOR(Token) brackets; // open ones; `case` counts, since its rows are lines again
    VECTOR(OpenBlock) blocks;
    OpenBlock suspect; // the first block whose `end` stood further left than it
    Span suspect_end;
    Span last_error;
    TokenSet expected;  // in place of the token that is being reported
    bool is_astray;     // since the last block, a line outside any has been reported
    size_t open_braces; // of blocks written as in C, each already reported
    AstItems items;
    Map *doubtful_names; // on lines that could not be read
    bool is_shapeless;   // blocks do not match up, so the tree says little
} Reader;

// For the grammar's actions. A block's value is its depth, which survives recovery from errors.
size_t open_block(Reader *reader, Span opener, bool holds_statements);
void close_block(Reader *reader, size_t depth, Span end);

// The tokens that may come next.
TokenSet expected_tokens(struct yypstate *parser);

void report_syntax_error(Reader *reader, int found);
void report_unclosed_block(Reader *reader, Span noticed_at);

// Gives an error the Gest spelling of what the token being fed seems to mean.
void add_syntax_hint(Diagnostic *error, const Reader *reader);
// The word of another language with which the faulty statement starts, or NULL. Gives its Gest spelling.
const Token *find_foreign_word(const Reader *reader, const char **hint);
// The first token of the statement that the token being fed is in.
const Token *statement_start(const Reader *reader);

// Only while an error is reported.
static inline bool expects(const Reader *reader, int kind) {
    return reader->expected.has[kind];
}

static inline bool is_among(int kind, const int *kinds, int count) {
    for (int index = 0; index < count; index++) {
        if (kinds[index] == kind) {
            return true;
        }
    }
    return false;
}

#define IS_ONE_OF(kind, ...) \
    is_among(kind, (const int[]){__VA_ARGS__}, (int)COUNT_OF(((const int[]){__VA_ARGS__})))

// A token at or after the one being fed.
static inline const Token *peek(const Reader *reader, size_t ahead) {
    const size_t index = reader->next + ahead;
    return &reader->tokens.items[index < reader->tokens.count ? index : reader->tokens.count - 1];
}

#endif
