// Says what the parser expected, in a reader's terms and not as a list of tokens.
#include "syntax/parser.h"

enum { MOST_ALTERNATIVES = 5 };

static bool is_operator(int kind) {
    return is_arithmetic_sign(kind) || is_comparison_sign(kind) || kind == T_AND || kind == T_OR;
}

// What could merely extend the expression or name before is left out, unless nothing else fits.
static Strings alternatives(const Reader *reader) {
    const bool follows_name = expects(reader, T_DOT);
    Strings names = {0};
    for (int kind = 0; kind < MOST_TOKEN_KINDS; kind++) {
        const bool extends_name = follows_name && IS_ONE_OF(kind, T_DOT, T_OPEN_ROUND, T_OPEN_SQUARE);
        if (expects(reader, kind) && !is_operator(kind) && !extends_name && kind != T_NEWLINE) {
            PUSH(names, token_name(kind));
        }
    }
    if (expects(reader, T_TIMES) && names.count < MOST_ALTERNATIVES - 1) {
        PUSH(names, "an operator");
    }
    if (expects(reader, T_NEWLINE) && names.count < MOST_ALTERNATIVES) {
        PUSH(names, token_name(T_NEWLINE));
    }
    return names;
}

static const char *describe_expected(const Reader *reader, int found) {
    if (expects(reader, T_IMPORT)) {
        return "a model, an experiment or a declaration";
    }
    if (expects(reader, T_STATE)) {
        return "a declaration, an equation, a rule or 'end'";
    }
    if (expects(reader, T_STOP)) {
        return "a statement or 'end'";
    }
    if (expects(reader, T_NUMBER)) {
        return expects(reader, T_END) ? "a row of the table or 'end'" : "an expression";
    }
    if (expects(reader, T_BECOMES)) {
        return "':='";
    }
    if (expects(reader, T_PRIME)) {
        return "the '=' of an equation";
    }
    if (expects(reader, T_CROSSES) && found != T_NAME) {
        return "'then' or an operator";
    }
    return join_in_prose(alternatives(reader), "or");
}

static void doubt_names_on_line(const Reader *reader, size_t index) {
    while (index > 0 && reader->tokens.items[index - 1].kind != T_NEWLINE) {
        index--;
    }
    for (; index < reader->tokens.count && reader->tokens.items[index].kind != T_NEWLINE; index++) {
        if (reader->tokens.items[index].kind == T_NAME) {
            map_put(reader->doubtful_names, reader->tokens.items[index].text, reader);
        }
    }
}

static void doubt_statement(const Reader *reader) {
    doubt_names_on_line(reader, reader->next);
    // The statement may have begun on earlier lines, each ended by an operator or a comma.
    for (size_t index = reader->next; index > 1; index--) {
        if (reader->tokens.items[index - 1].kind != T_NEWLINE) {
            continue;
        }
        const int before = reader->tokens.items[index - 2].kind;
        if (!is_joining_sign(before) &&
            !IS_ONE_OF(before, T_PRIME, T_COLON, T_DOT, T_OPEN_ROUND, T_OPEN_SQUARE, T_OPEN_CURLY)) {
            break;
        }
        doubt_names_on_line(reader, index - 2);
    }
}

static int closer_of(int opener) {
    return opener == T_OPEN_ROUND    ? T_CLOSE_ROUND
           : opener == T_OPEN_SQUARE ? T_CLOSE_SQUARE
           : opener == T_OPEN_CURLY  ? T_CLOSE_CURLY
                                     : T_END;
}

static bool report_unclosed_bracket(const Reader *reader, int found) {
    const bool could_close =
        expects(reader, T_CLOSE_ROUND) || expects(reader, T_CLOSE_SQUARE) || expects(reader, T_CLOSE_CURLY);
    if (reader->brackets.count == 0 || !could_close || !IS_ONE_OF(found, T_NEWLINE, T_END, T_THEN)) {
        return false;
    }
    const Token bracket = LAST(reader->brackets);
    report_error(reader->diagnostics, bracket.span, "this %s is never closed", token_name(bracket.kind))
        ->label = format("expected a matching %s", token_name(closer_of(bracket.kind)));
    return true;
}

static bool line_ends_with_brace(const Reader *reader) {
    size_t ahead = 0;
    while (!IS_ONE_OF(peek(reader, ahead + 1)->kind, T_NEWLINE, T_END_OF_FILE)) {
        ahead++;
    }
    return peek(reader, 0)->kind != T_NEWLINE && peek(reader, ahead)->kind == T_OPEN_CURLY;
}

// Whether the error is only what is left of the one before.
static bool is_echo(const Reader *reader, int found, bool is_outside_blocks) {
    const bool shares_line = reader->last_error.source != NULL &&
                             span_line(reader->last_error).start == span_line(peek(reader, 0)->span).start;
    return (shares_line && IS_ONE_OF(found, T_ELSE, T_ELSEIF)) ||
           (is_outside_blocks && reader->is_astray && found != T_INVALID);
}

static void report_unexpected(Reader *reader, int found) {
    const Token *token = peek(reader, 0);
    const char *hint = NULL;
    const Token *word = find_foreign_word(reader, &hint);
    if (word != NULL) {
        report_error(reader->diagnostics, word->span, "Gest has no '%s'", word->text)->help = hint;
        reader->is_shapeless = true;
        return;
    }
    const bool is_an_end = found == T_NEWLINE || found == T_END_OF_FILE;
    const Span after_previous = {token->span.source, reader->previous.span.end, reader->previous.span.end};
    Diagnostic *error = report_error(
        reader->diagnostics, is_an_end ? after_previous : token->span, "expected %s, but found %s",
        describe_expected(reader, found),
        is_an_end || found == T_PRIME ? token_name(found) : format("'%s'", span_excerpt(token->span)));
    add_syntax_hint(error, reader);
}

void report_syntax_error(Reader *reader, int found) {
    const Token *token = peek(reader, 0);
    const bool is_outside_blocks = expects(reader, T_IMPORT);
    doubt_statement(reader);
    if (found == T_INVALID && token->text != NULL) {
        report_error(reader->diagnostics, token->span, "%s", token->text);
    } else if (!is_echo(reader, found, is_outside_blocks) && !report_unclosed_bracket(reader, found)) {
        report_unexpected(reader, found);
    }
    reader->last_error = token->span;
    reader->open_braces += line_ends_with_brace(reader);
    // What stands outside any block is most likely the inside of one whose first line was not understood.
    reader->is_astray |= is_outside_blocks && found != T_INVALID;
    // Without its heading, each equation of a section would be out of place.
    reader->is_shapeless |= is_outside_blocks || statement_start(reader)->keyword == T_TRANSITION;
}

void report_unclosed_block(Reader *reader, Span noticed_at) {
    const bool has_suspect = reader->suspect.opener.source != NULL;
    const OpenBlock block = has_suspect ? reader->suspect : LAST(reader->blocks);
    if (block.else_if.source != NULL) {
        report_error(reader->diagnostics, block.else_if,
                     "'else if' opens a second block, so one is never closed")
            ->help = "write 'elseif' to go on with the first";
        return;
    }
    const Span opener = block.opener;
    Span line = span_line(opener);
    line.start += (unsigned)strspn(line.source->text + line.start, " \t");
    line.end = opener.end < line.end ? opener.end : line.end;
    Diagnostic *error =
        report_error(reader->diagnostics, line, "the block that opens on line %d is never closed",
                     span_position(line).line);
    error->label = "this needs an 'end'";
    if (has_suspect) {
        error->help = format("by its indentation, the 'end' on %s belongs to an outer block",
                             span_mention(reader->suspect_end, opener));
    } else if (noticed_at.start < noticed_at.source->length) {
        error->help = format("add 'end' before %s", span_mention(noticed_at, opener));
    }
}
