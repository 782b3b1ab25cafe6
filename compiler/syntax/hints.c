// The Gest spellings of habits from other languages.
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
    {"<>", "'is not equal to' is written '!='"},
    {"~=", "'is not equal to' is written '!='"},
    {"~", "write 'not'"},
    {"--", "write the difference out, as in x := x - 1"},
    {"...", "a line goes on if it ends with an operator or a comma, or inside brackets"},
    {"\\", "a line goes on if it ends with an operator or a comma, or inside brackets"},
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
};

static const struct {
    const char *words; // with a space before and after each
    const char *hint;
} foreign_words[] = {
    {" elif elsif ", "write 'elseif'"},
    {" endif endfor endwhile ", "write 'end'"},
    {" equation equations ",
     "derivatives go under the heading 'derivative', and named results under 'output'"},
    {" Real double float ", "declare it as 'parameter', 'state' or 'input'; numbers are real unless typed"},
    {" Integer int ",
     "declare it as 'parameter', 'state' or 'input', with its type behind: state n: integer = 0"},
    {" Boolean bool ", "declare it as 'parameter', 'state' or 'input', as in: state open = false"},
    {" var variable ", "declare it as 'parameter', 'state' or 'input', or name an expression with 'let'"},
    {" param ", "write 'parameter'"},
    {" const ", "write 'constant'"},
    {" class ", "write 'model'"},
    {" extends ", "name the base in the first line: model Detailed refines Simple"},
    {" connect ", "under 'coupling', write the input on the left: tank.inflow = pump.flow"},
    {" annotation ", "the stop time and the solver belong in an experiment: 'run to 10', 'method stiff'"},
    {" def ", "write: function name(x) = expression; for steps that take time, write 'process'"},
    {" return ", "a function is one expression: function name(x) = expression; 'exit' ends a process"},
    {" break continue ", "put the condition in 'while ... do'; 'exit' ends the process, and 'stop' the run"},
    {" simulate ", "in an experiment, write 'run to' and the end time"},
    {" plot ", "write 'observe' and the names; on a terminal the trajectory is plotted"},
    {" print printf disp ", "results come from 'observe' and 'measure' in an experiment"},
    {" yield ", "in a process, write 'hold' to let time pass and 'acquire' to wait for a resource"},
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

const Token *statement_start(const Reader *reader) {
    const Token *first = line_start(reader);
    const bool holds_statements = reader->blocks.count > 0 && LAST(reader->blocks).holds_statements;
    // A body may start on the line that opens it.
    while (holds_statements && first < peek(reader, 0) &&
           first->span.start < LAST(reader->blocks).opener.end) {
        first++;
    }
    return first;
}

const Token *find_foreign_word(const Reader *reader, const char **hint) {
    const Token *first = statement_start(reader);
    const Token *token = peek(reader, 0);
    // Such words are not reserved, so one that is assigned or defined is just a name.
    const bool awaits_sign = expects(reader, T_PRIME) || expects(reader, T_BECOMES);
    if (first->kind != T_NAME || (first != token && !awaits_sign) ||
        IS_ONE_OF(first[1].kind, T_IS, T_BECOMES, T_EQUAL, T_INVALID)) {
        return NULL;
    }
    for (size_t index = 0; index < COUNT_OF(foreign_words); index++) {
        if (strstr(foreign_words[index].words, format(" %s ", first->text)) != NULL) {
            *hint = foreign_words[index].hint;
            return first;
        }
    }
    return NULL;
}

static Suggestion near_keyword(const Token *word, TokenSet kinds) {
    kinds.has[word->keyword] = false;
    return word->kind == T_NAME
               ? suggest_among(MEANT_KEYWORD, word->text, word->span, keyword_spellings(kinds))
               : (Suggestion){0};
}

// A mistyped first word is taken for a name, so the error shows only at the word after it.
static Suggestion suggest_first_word(const Reader *reader) {
    const Token *first = line_start(reader);
    const Token *token = peek(reader, 0);
    if (first->kind != T_NAME || token - first > 1 || (first != token && first->keyword != 0) ||
        !IS_ONE_OF(peek(reader, first == token)->kind, T_NAME, T_NEWLINE, T_NUMBER)) {
        return (Suggestion){0};
    }
    return near_keyword(first, all_tokens());
}

static const char *hint_for_equals(const Reader *reader) {
    const Token *token = peek(reader, 0);
    if (IS_ONE_OF(token->kind, T_IS, T_EQUAL) && expects(reader, T_BECOMES)) {
        return "a statement assigns with ':='";
    }
    if (token->kind == T_IS && expects(reader, T_EQUAL)) {
        return "write '==' to compare two values";
    }
    if (token->kind == T_NEWLINE && expects(reader, T_IS) && reader->blocks.count > 0 &&
        LAST(reader->blocks).is_in_constraints) {
        return "a constraint is an equation with one '='; write a limit with 'min', 'max' or 'if'";
    }
    if (token->kind == T_BECOMES && expects(reader, T_IS)) {
        return "':=' belongs in the body of a rule; an equation or a declaration has '='";
    }
    return NULL;
}

static const char *hint_for_expression(const Reader *reader) {
    const Token *token = peek(reader, 0);
    const Token *previous = &reader->previous;
    const bool follows_operand = expects(reader, T_TIMES);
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
    if (follows_operand && is_comparison_sign(token->kind)) {
        return "comparisons do not chain; write a < b and b < c";
    }
    if (follows_operand && expects(reader, T_ELSE)) {
        return token->kind == T_ELSEIF
                   ? "in an expression, write 'else if'"
                   : "an 'if' in an expression needs an 'else', so that it always has a value";
    }
    if (follows_operand && token->kind == T_IF) {
        return "the condition comes first: if condition then a else b";
    }
    if (previous->kind == T_NEWLINE && is_arithmetic_sign(token->kind)) {
        return "to continue a line, put the operator at the end of the line before";
    }
    if (previous->kind == T_COMMA && token->kind == T_NUMBER && behind(reader, 2)->kind == T_NUMBER) {
        return "a decimal number has a point, not a comma";
    }
    return NULL;
}

static const char *hint_for_brace(const Reader *reader) {
    if (expects(reader, T_NUMBER)) {
        return "an array has square brackets: [1, 2]";
    }
    if (expects(reader, T_THEN)) {
        return "write 'then' for '{', and 'end' for '}'";
    }
    if (expects(reader, T_DO)) {
        return "write 'do' for '{', and 'end' for '}'";
    }
    return "a block has no braces: it runs up to its 'end'";
}

// Signs that mean different things in different places.
static const char *hint_for_sign(const Reader *reader) {
    const Token *token = peek(reader, 0);
    const int previous = reader->previous.kind;
    if (token->kind == T_OPEN_CURLY) {
        return hint_for_brace(reader);
    }
    if (token->kind == T_INVALID && same(span_excerpt(token->span), "%") && previous == T_NEWLINE) {
        return "a comment starts with '#'";
    }
    if (previous == T_DOT && IS_ONE_OF(token->kind, T_TIMES, T_DIVIDE, T_POWER)) {
        return format("leave out the dot: %s works element by element", token_name(token->kind));
    }
    if (token->kind == T_STRING && expects(reader, T_NEWLINE)) {
        return "a description is a comment, which starts with '#'";
    }
    if (expects(reader, T_CLOSE_SQUARE) && IS_ONE_OF(token->kind, T_NUMBER, T_NAME) &&
        reader->previous.span.end < token->span.start) {
        return "put commas between the elements: [1, 2, 3]";
    }
    return NULL;
}

// Statements that start with a word of Gest and go on in another language.
static const char *hint_for_statement(const Reader *reader) {
    const Token *token = peek(reader, 0);
    const Token *first = statement_start(reader);
    const bool is_declaration = IS_ONE_OF(first->keyword, T_PARAMETER, T_STATE, T_INPUT, T_CONSTANT);
    if (is_declaration && token == first + 2 && token->kind == T_NAME && first[1].kind == T_NAME &&
        strstr(" Real real double Integer integer int Boolean boolean ", format(" %s ", first[1].text)) !=
            NULL) {
        return format("write '%s %s = ...'; a type, if one is needed, follows the name: '%s: integer'",
                      first->text, token->text, token->text);
    }
    if (first->kind == T_FOR && token <= first + 2 && !expects(reader, T_DO)) {
        return "a loop is written: for i in 1..n do";
    }
    if (first->keyword == T_STOP && first[1].keyword == T_AT) {
        return "the stop time belongs in an experiment: write 'run to' and the time there";
    }
    if (token != first + 1) {
        return NULL;
    }
    switch (first->keyword) {
    case T_WAIT:
        return "write 'hold' and a duration, or 'wait until' and a condition";
    case T_TRANSITION:
        return "say how often it ticks: transition every 1";
    case T_IMPORT:
        return "mathematical functions are built in; another file is read with: import \"tank.gest\"";
    default:
        return NULL;
    }
}

static const char *hint_for_missing_word(const Reader *reader) {
    const Token *token = peek(reader, 0);
    const char *word = expects(reader, T_THEN) ? "then" : expects(reader, T_DO) ? "do" : NULL;
    if (word != NULL && IS_ONE_OF(token->kind, T_NEWLINE, T_COLON)) {
        return format("end this line with '%s'%s", word, token->kind == T_COLON ? ", not with a colon" : "");
    }
    if (word != NULL && token->kind == T_NAME &&
        (peek(reader, 1)->kind == T_BECOMES || IS_ONE_OF(token->keyword, T_STOP, T_SWITCH, T_SCHEDULE))) {
        return format("write '%s' before this", word);
    }
    if (token->kind == T_COLON && peek(reader, 1)->kind == T_NEWLINE && expects(reader, T_NEWLINE)) {
        return "leave out the colon; a block runs up to its 'end'";
    }
    if (expects(reader, T_ON) && line_start(reader)->keyword == T_EXPERIMENT) {
        return "name the model: experiment Trial on Model";
    }
    return NULL;
}

static const char *hint_for_form(const Reader *reader) {
    const Token *token = peek(reader, 0);
    const Token *first = line_start(reader);
    if (token->kind == T_DIVIDE && first == behind(reader, 1) && first->kind == T_NAME &&
        first->text[0] == 'd') {
        return format("a derivative is written with a prime: %s' = ...",
                      first->text[1] != '\0' ? first->text + 1 : "x");
    }
    if (is_reserved_word(token->kind) && expects(reader, T_NAME) &&
        IS_ONE_OF(peek(reader, 1)->kind, T_IS, T_BECOMES, T_PRIME)) {
        return format("%s is a reserved word; choose another name", token_name(token->kind));
    }
    if (token->kind == T_IF && first == token && expects(reader, T_STATE)) {
        return "a rule starts with 'when'; in an equation, write x' = if condition then a else b";
    }
    if (expects(reader, T_RANGE)) {
        return "a range is written first..last, as in: for i in 1..n do";
    }
    if (reader->previous.kind == T_END) {
        return "'end' stands alone; leave out what follows it";
    }
    if (first->keyword == T_RUN && expects(reader, T_TO) && expects(reader, T_FROM)) {
        return "write 'run to' and the end time";
    }
    if (token->kind == T_END && expects(reader, T_IMPORT)) {
        return "no block is open here; look for an 'end' too many above";
    }
    if (first == token && token->keyword != 0 && expects(reader, T_STATE) &&
        IS_ONE_OF(token->keyword, T_SCHEDULE, T_START, T_STOP, T_SWITCH, T_PUT, T_HOLD, T_RECORD, T_WHILE)) {
        return "statements belong in the body of a rule, an event, a process or an 'initial' block";
    }
    return NULL;
}

static const char *hint_for_spelling(const Token *token) {
    const char *written = token->span.source->text + token->span.start;
    for (size_t index = 0; index < COUNT_OF(foreign_spellings); index++) {
        const char *spelling = foreign_spellings[index].spelling;
        if (strncmp(written, spelling, strlen(spelling)) == 0 &&
            !IS_ONE_OF(token->kind, T_STRING, T_UNEQUAL)) {
            return foreign_spellings[index].hint;
        }
    }
    return NULL;
}

void add_syntax_hint(Diagnostic *error, const Reader *reader) {
    const Token *token = peek(reader, 0);
    const char *hints[] = {
        hint_for_sign(reader),         hint_for_spelling(token), hint_for_statement(reader),
        hint_for_missing_word(reader), hint_for_equals(reader),  hint_for_expression(reader),
        hint_for_form(reader),
    };
    for (size_t index = 0; index < COUNT_OF(hints); index++) {
        if (hints[index] != NULL) {
            error->help = hints[index];
            return;
        }
    }
    const Suggestion first = suggest_first_word(reader);
    error->suggestion = first.kind != MEANT_NOTHING ? first : near_keyword(token, reader->expected);
}
