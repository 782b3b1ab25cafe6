// Feeds tokens to the parser, and settles what the grammar alone cannot: whether a word is a keyword,
// whether a line's end ends a statement, and where a forgotten `end` belongs. It does so by asking the
// parser what it can take next, which is why keywords need not be reserved.
#include "syntax/parse.h"

#include "support/limits.h"
#include "syntax/build.h"
#include "syntax/parser.h"

static bool accepts(const Reader *reader, int kind) {
    return expected_tokens(reader->parser).has[kind];
}

static int indentation(Span span) {
    return (int)strspn(span.source->text + span_line(span).start, " \t");
}

size_t open_block(Reader *reader, Span opener, bool holds_statements) {
    const bool is_in_constraints =
        !holds_statements && reader->blocks.count > 0 && LAST(reader->blocks).is_in_constraints;
    PUSH(reader->blocks, (OpenBlock){opener, holds_statements, .is_in_constraints = is_in_constraints});
    reader->is_astray = false;
    if (reader->blocks.count == DEEPEST_BLOCK + 1) {
        report_error(reader->diagnostics, opener, "blocks are nested too deeply; the limit is %d",
                     DEEPEST_BLOCK);
        reader->is_shapeless = true;
    }
    return reader->blocks.count - 1;
}

void close_block(Reader *reader, size_t depth, Span end) {
    const Span opener = reader->blocks.items[depth].opener;
    if (reader->suspect.opener.source == NULL && end.start < end.end &&
        indentation(end) < indentation(opener)) {
        reader->suspect = reader->blocks.items[depth];
        reader->suspect_end = end;
    }
    reader->blocks.count = depth;
    if (depth == 0) {
        reader->suspect = (OpenBlock){0};
    }
}

static void track_brackets(Reader *reader, Token token) {
    const bool is_in_case = reader->brackets.count > 0 && LAST(reader->brackets).kind == T_CASE;
    if (IS_ONE_OF(token.kind, T_OPEN_ROUND, T_OPEN_SQUARE, T_OPEN_CURLY, T_CASE)) {
        PUSH(reader->brackets, token);
        if (reader->brackets.count == DEEPEST_BRACKET + 1) {
            report_error(reader->diagnostics, token.span, "brackets are nested too deeply; the limit is %d",
                         DEEPEST_BRACKET);
            reader->is_shapeless = true;
        }
    } else if (is_in_case ? token.kind == T_END
                          : IS_ONE_OF(token.kind, T_CLOSE_ROUND, T_CLOSE_SQUARE, T_CLOSE_CURLY)) {
        reader->brackets.count -= reader->brackets.count > 0;
    }
    // Only an error lets a line end inside brackets, and the next line starts afresh.
    while (token.kind == T_NEWLINE && reader->brackets.count > 0 && LAST(reader->brackets).kind != T_CASE) {
        reader->brackets.count--;
    }
}

// Returns whether the parser wants more.
static bool push(Reader *reader, Token token) {
    YYSTYPE value = {0};
    if (token.kind == T_NAME) {
        value.T_NAME = (Name){token.text, token.span};
    } else if (token.kind == T_NUMBER) {
        value.T_NUMBER = token.number;
    } else if (token.kind == T_STRING) {
        value.T_STRING = token.text;
    }
    const int status = yypush_parse(reader->parser, token.kind, &value, &token.span, reader);
    track_brackets(reader, token);
    reader->previous = token;
    reader->is_shapeless |= status != 0 && status != YYPUSH_MORE;
    return status == YYPUSH_MORE;
}

static bool push_implied(Reader *reader, int kind) {
    const Span here = peek(reader, 0)->span;
    return push(reader, (Token){.kind = kind, .span = {here.source, here.start, here.start}});
}

// Whether a word that starts a statement is followed by what follows only a name.
static bool is_used_as_name(const Reader *reader, size_t ahead) {
    const int following = peek(reader, ahead + 1)->kind;
    if (following == T_OPEN_SQUARE) {
        return peek(reader, ahead)->keyword != T_AT ||
               peek(reader, ahead)->span.end == peek(reader, ahead + 1)->span.start;
    }
    return IS_ONE_OF(following, T_IS, T_BECOMES, T_PRIME, T_DOT, T_COLON, T_ARROW, T_COMMA, T_GIVES);
}

static bool is_at_line_start(const Reader *reader) {
    return reader->previous.kind == T_NEWLINE;
}

static int word_kind(const Reader *reader, const Token *word) {
    const TokenSet expected = expected_tokens(reader->parser);
    const bool may_be_keyword = expected.has[word->keyword];
    if (!expected.has[T_NAME]) {
        return may_be_keyword ? word->keyword : T_NAME;
    }
    if (IS_ONE_OF(reader->previous.kind, T_BECOMES, T_IS)) {
        return may_be_keyword && peek(reader, 1)->kind == T_NAME ? word->keyword : T_NAME;
    }
    return (may_be_keyword || is_at_line_start(reader)) && !is_used_as_name(reader, 0) ? word->keyword
                                                                                       : T_NAME;
}

// The distance to the first token of the next line that has any.
static size_t next_line(const Reader *reader) {
    size_t ahead = 0;
    while (peek(reader, ahead)->kind == T_NEWLINE) {
        ahead++;
    }
    return ahead;
}

// Whether a line starts with something that cannot be the rest of an expression, such as `x' =` or `end`.
static bool starts_statement(const Reader *reader, size_t ahead) {
    const Token *first = peek(reader, ahead);
    const Token *second = peek(reader, ahead + 1);
    if (first->kind != T_NAME) {
        return IS_ONE_OF(first->kind, T_END, T_END_OF_FILE);
    }
    const bool is_heading = IS_ONE_OF(first->keyword, T_DERIVATIVE, T_OUTPUT, T_UPDATE, T_COUPLING);
    const bool is_declaration = first->keyword != 0 && second->kind == T_NAME && second->keyword == 0 &&
                                !IS_ONE_OF(first->keyword, T_IN, T_EVERY);
    const bool is_model = first->keyword != 0 && IS_ONE_OF(second->keyword, T_MODEL, T_MULTIMODEL) &&
                          peek(reader, ahead + 2)->kind == T_NAME;
    return IS_ONE_OF(second->kind, T_PRIME, T_BECOMES) || is_declaration || is_model ||
           (is_heading && second->kind == T_NEWLINE && reader->brackets.count == 0);
}

static bool line_goes_on(const Reader *reader, size_t ahead) {
    const Token *first = peek(reader, ahead);
    const int previous = reader->previous.kind;
    if (peek(reader, 0)->span.source->text[peek(reader, 0)->span.start] == ';' || previous == T_NEWLINE ||
        starts_statement(reader, ahead)) {
        return false;
    }
    if (reader->brackets.count > 0 && LAST(reader->brackets).kind != T_CASE) {
        return accepts(reader, first->kind) || (first->keyword != 0 && accepts(reader, first->keyword));
    }
    if (awaits_operand(previous)) {
        return true;
    }
    if (IS_ONE_OF(previous, T_THEN, T_ELSE) || IS_ONE_OF(first->kind, T_THEN, T_ELSE)) {
        return !accepts(reader, T_NEWLINE);
    }
    return IS_ONE_OF(first->keyword, T_ON, T_OTHERWISE) && !is_used_as_name(reader, ahead) &&
           accepts(reader, first->keyword);
}

static bool starts_file_item(const Reader *reader) {
    const int keyword = peek(reader, 0)->keyword;
    if (IS_ONE_OF(keyword, T_CONTINUOUS, T_DISCRETE, T_MEMORYLESS, T_EVENT, T_COUPLED)) {
        return IS_ONE_OF(peek(reader, 1)->keyword, T_MODEL, T_MULTIMODEL) && peek(reader, 2)->kind == T_NAME;
    }
    const bool is_parameter_set = keyword == T_PARAMETERS && peek(reader, 2)->kind == T_FOR;
    return peek(reader, 0)->kind == T_END_OF_FILE ||
           ((is_parameter_set || IS_ONE_OF(keyword, T_MODEL, T_MULTIMODEL, T_EXPERIMENT, T_FRAME)) &&
            peek(reader, 1)->kind == T_NAME);
}

static bool starts_block_item(const Reader *reader) {
    return IS_ONE_OF(peek(reader, 0)->keyword, T_WHEN, T_WHENEVER, T_AT, T_EVERY, T_DERIVATIVE, T_TRANSITION,
                     T_OUTPUT, T_UPDATE, T_COUPLING, T_SUBMODEL, T_EVENT, T_PROCESS, T_INITIAL, T_RUN,
                     T_OBSERVE, T_MEASURE) &&
           !is_used_as_name(reader, 0);
}

static bool lacks_end(const Reader *reader) {
    return is_at_line_start(reader) && reader->blocks.count > 0 &&
           (starts_file_item(reader) || (LAST(reader->blocks).holds_statements && starts_block_item(reader)));
}

// Supplies the forgotten `end`s, so that the rest of the file is still read.
static bool close_forgotten_blocks(Reader *reader) {
    report_unclosed_block(reader, peek(reader, 0)->span);
    reader->is_shapeless = true;
    while (lacks_end(reader) && accepts(reader, T_END)) {
        if (!push_implied(reader, T_END) ||
            (accepts(reader, T_NEWLINE) && !push_implied(reader, T_NEWLINE))) {
            return false;
        }
    }
    reader->suspect = (OpenBlock){0};
    return true;
}

static bool ends_statement(const Reader *reader, const Token *token) {
    const bool starts_limit =
        token->keyword == T_IN && peek(reader, 1)->keyword == T_THE && peek(reader, 2)->keyword == T_LIMIT;
    return (starts_limit || IS_ONE_OF(token->kind, T_END, T_ELSE, T_ELSEIF)) &&
           !accepts(reader, starts_limit ? T_IN : token->kind) && !is_at_line_start(reader) &&
           accepts(reader, T_NEWLINE);
}

// Keeps one mistake in the shape of a block from being reported as several. Returns the kind to feed.
static int follow_foreign_blocks(Reader *reader, Token token) {
    if (token.kind == T_IF && reader->previous.kind == T_ELSE && accepts(reader, T_STOP)) {
        LAST(reader->blocks).else_if = span_join(reader->previous.span, token.span);
    }
    if (token.kind == T_CLOSE_CURLY && reader->open_braces > 0 && is_at_line_start(reader)) {
        reader->open_braces--;
        return T_END;
    }
    return token.kind;
}

// Whether a line under the heading `constraint` is something else, such as a declaration or the next heading.
static bool leaves_constraints(const Reader *reader) {
    const int following = peek(reader, 1)->kind;
    return peek(reader, 0)->keyword != 0 && !is_used_as_name(reader, 0) &&
           !IS_ONE_OF(following, T_PLUS, T_MINUS, T_TIMES, T_DIVIDE, T_POWER, T_OPEN_ROUND);
}

// A name, perhaps with indices, and then a prime.
static bool starts_derivative(const Reader *reader) {
    size_t ahead = 1;
    for (int depth = 0; peek(reader, ahead)->kind != T_END_OF_FILE &&
                        (depth > 0 || peek(reader, ahead)->kind == T_OPEN_SQUARE);
         ahead++) {
        depth += (peek(reader, ahead)->kind == T_OPEN_SQUARE) - (peek(reader, ahead)->kind == T_CLOSE_SQUARE);
    }
    return peek(reader, ahead)->kind == T_PRIME;
}

// A constraint may start with any expression, which the grammar could not tell from the left side of an
// equation.
static bool starts_constraint(Reader *reader) {
    const Token *token = peek(reader, 0);
    if (reader->blocks.count == 0 || !LAST(reader->blocks).is_in_constraints || !accepts(reader, T_EQUATE)) {
        return false;
    }
    if (leaves_constraints(reader)) {
        LAST(reader->blocks).is_in_constraints = token->keyword == T_LET;
        return false;
    }
    return !IS_ONE_OF(token->kind, T_END, T_FOR, T_END_OF_FILE) && !starts_derivative(reader);
}

static bool feed(Reader *reader) {
    Token token = *peek(reader, 0);
    if (token.kind == T_NEWLINE) {
        const size_t ahead = next_line(reader);
        const bool goes_on = line_goes_on(reader, ahead);
        const bool wants_more = goes_on || push(reader, token);
        reader->next += ahead;
        return wants_more;
    }
    if ((lacks_end(reader) && !close_forgotten_blocks(reader)) ||
        (ends_statement(reader, &token) && !push_implied(reader, T_NEWLINE)) ||
        (starts_constraint(reader) && !push_implied(reader, T_EQUATE))) {
        return false;
    }
    token.kind = token.keyword != 0 ? word_kind(reader, &token) : follow_foreign_blocks(reader, token);
    const bool wants_more = push(reader, token);
    if (token.kind == T_CONSTRAINT && reader->blocks.count > 0) {
        LAST(reader->blocks).is_in_constraints = true;
    }
    reader->next++;
    return wants_more && token.kind != T_END_OF_FILE;
}

void parse_source(Program *program, const Source *source, Diagnostics *diagnostics) {
    enum { MOST_SYNTAX_ERRORS = 100 };
    Reader reader = {
        .diagnostics = diagnostics,
        .tokens = lex(source),
        .previous = {.kind = T_NEWLINE},
        .parser = yypstate_new(),
        .doubtful_names = &program->doubtful_names,
    };
    const size_t most_errors = diagnostics->error_count + MOST_SYNTAX_ERRORS;
    bool wants_more = true;
    while (wants_more && diagnostics->error_count < most_errors) {
        wants_more = feed(&reader);
    }
    program->items = add_items(program->items, reader.items);
    program->is_shapeless |= reader.is_shapeless || wants_more;
}
