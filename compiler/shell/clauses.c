#include "shell/clauses.h"

#include "syntax/parser.h"

const char *keyword_of(AstItemKind kind) {
    static const char *const keywords[ITEM_KIND_COUNT] = {
        [ITEM_CONSTANT] = "constant ", [ITEM_PARAMETER] = "parameter ",
        [ITEM_STATE] = "state ",       [ITEM_INPUT] = "input ",
        [ITEM_LET] = "let ",           [ITEM_COMPONENT] = "component ",
        [ITEM_RESOURCE] = "resource ", [ITEM_TALLY] = "tally ",
        [ITEM_SET] = "set ",           [ITEM_SWEEP] = "sweep ",
        [ITEM_FIT] = "fit ",           [ITEM_UNKNOWN] = "unknown ",
    };
    return keywords[kind] != NULL ? keywords[kind] : "";
}

const char *clause_text(Clause clause) {
    return format("%s%s%s%s", keyword_of(clause.kind), clause.head, clause.value != NULL ? " = " : "",
                  clause.value != NULL ? clause.value : "");
}

bool is_literal(const AstExpression *expression) {
    if (expression->kind != AST_OPERATOR && expression->kind != AST_ARRAY) {
        return expression->kind == AST_NUMBER || expression->kind == AST_BOOLEAN ||
               (expression->kind == AST_NAME && same(expression->text, "pi"));
    }
    EACH (item, expression->list.items) {
        if (!is_literal(item)) {
            return false;
        }
    }
    return true;
}

// The first token that starts at or after an offset.
static const Token *token_at(Tokens tokens, unsigned offset) {
    size_t low = 0;
    size_t high = tokens.count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        low = tokens.items[middle].span.start < offset ? middle + 1 : low;
        high = tokens.items[middle].span.start < offset ? high : middle;
    }
    return &tokens.items[low];
}

// NULL at the start of the file.
static const Token *word_before(Tokens tokens, const Token *token) {
    while (token > tokens.items && token[-1].kind == T_NEWLINE) {
        token--;
    }
    return token > tokens.items ? token - 1 : NULL;
}

// An item in a list starts with the keyword or the comma before its span.
static const Token *first_token(Tokens tokens, const AstItem *item) {
    const Token *token = token_at(tokens, item->span.start);
    return keyword_of(item->kind)[0] != '\0' || item->kind == ITEM_SUBMODEL ? word_before(tokens, token)
                                                                            : token;
}

// The text, with its further lines moved left as far as its first is indented.
static const char *text_between(const Token *first, const Token *last) {
    const char *text = first->span.source->text;
    const size_t indentation = strspn(text + span_line(first->span).start, " \t");
    Text moved = {0};
    for (size_t offset = first->span.start; offset < last->span.end; offset++) {
        text_add_bytes(&moved, text + offset, 1);
        const size_t spaces = text[offset] == '\n' ? strspn(text + offset + 1, " \t") : 0;
        offset += spaces < indentation ? spaces : indentation;
    }
    return text_string(&moved);
}

static const char *comment_after(const Token *last) {
    const char *rest = last->span.source->text + last->span.end;
    rest += strspn(rest, " \t,;");
    return *rest == '#' ? substring(rest, strcspn(rest, "\n")) : NULL;
}

// The whole lines of comment between a token and the one before.
static const char *comments_before(Tokens tokens, const Token *token) {
    const Token *previous = word_before(tokens, token);
    const char *text = token->span.source->text;
    Text comments = {0};
    for (size_t offset = previous != NULL ? span_line(previous->span).end : 0; offset < token->span.start;) {
        offset += strspn(text + offset, " \t\n");
        const size_t length = strcspn(text + offset, "\n");
        if (text[offset] == '#') {
            text_print(&comments, "%.*s\n", (int)length, text + offset);
        }
        offset += length + 1;
    }
    return text_string(&comments);
}

// `following` is the first token after the item.
static Clause cut_clause(Tokens tokens, const AstItem *item, const Token *following) {
    const Token *first = first_token(tokens, item);
    const Token *last = word_before(tokens, following);
    Clause clause = {.item = item,
                     .kind = item->kind,
                     .name = item->name.text,
                     .preface = comments_before(tokens, first),
                     .comment = comment_after(last)};
    first = keyword_of(item->kind)[0] != '\0' ? token_at(tokens, item->span.start) : first;
    if (item_kinds[item->kind].is_binding && item->binding.value != NULL) {
        const Token *sign = token_at(tokens, item->binding.target->span.end);
        while (sign->kind != T_IS) {
            sign++;
        }
        const Token *value = sign + 1;
        while (value->kind == T_NEWLINE) {
            value++;
        }
        clause.value = text_between(value, last);
        last = sign - 1;
    }
    clause.head = text_between(first, last);
    if (item->kind == ITEM_SWEEP || item->kind == ITEM_FIT) {
        clause.name = ast_root_name(item->vary.target).text;
    }
    return clause;
}

static Place place_in_model(const AstItem *item, Place section) {
    switch (item->kind) {
    case ITEM_DERIVATIVE:
        return PLACE_DERIVATIVE;
    case ITEM_NEXT:
        return PLACE_TRANSITION;
    case ITEM_EQUATION:
        return strchr(ast_plain_path(item->binding.target), '.') != NULL ? PLACE_COUPLING : PLACE_OUTPUT;
    case ITEM_CONSTRAINT:
        return PLACE_CONSTRAINT;
    case ITEM_CONNECTION:
        return PLACE_COUPLING;
    case ITEM_RULE:
        return PLACE_UPDATE;
    case ITEM_SUBMODEL:
    case ITEM_EVENT:
    case ITEM_PROCESS:
    case ITEM_INITIAL:
        return PLACE_BLOCK;
    case ITEM_FOR:
        EACH (inner, item->block.items) {
            section = section == PLACE_DECLARATION ? place_in_model(inner, section) : section;
        }
        return section;
    default:
        return is_in_group(item->kind, GROUP_EXPERIMENT) ? PLACE_EXPERIMENT : PLACE_DECLARATION;
    }
}

static Clauses cut_block(const AstItem *block, bool keeps_clocks) {
    const Tokens tokens = lex(block->span.source);
    const AstItems items = block->block.items;
    const Token *end = token_at(tokens, block->extent.end - (unsigned)strlen("end"));
    Clauses clauses = {0};
    const char *clock = NULL;
    const char *preface = "";
    for (size_t index = 0; index < items.count; index++) {
        const AstItem *item = items.items[index];
        Clause clause = cut_clause(
            tokens, item, index + 1 < items.count ? first_token(tokens, items.items[index + 1]) : end);
        clause.heading = preface;
        clause.place = block->kind == ITEM_MODEL ? place_in_model(item, PLACE_DECLARATION) : PLACE_EXPERIMENT;
        if (item->kind == ITEM_TRANSITION_SECTION) {
            clock = strstr(clause.head, "every");
        }
        clause.clock = clock;
        // A heading's comments pass to the clause below it.
        preface = is_heading(item->kind)
                      ? format("%s%s%s", preface, clause.preface,
                               clause.comment != NULL ? format("%s\n", clause.comment) : "")
                      : "";
        if (!is_heading(item->kind) || (keeps_clocks && item->kind == ITEM_TRANSITION_SECTION)) {
            PUSH(clauses, clause);
        }
    }
    if (clauses.count > 0) {
        LAST(clauses).postscript = format("%s%s", preface, comments_before(tokens, end));
    }
    return clauses;
}

Clauses clauses_of_block(const AstItem *block) {
    return cut_block(block, false);
}

Clauses clauses_of_file(const Program *program) {
    const Tokens tokens = lex(program->source);
    AstItems items = {0};
    EACH (item, program->items) {
        if (item->span.source == program->source) {
            PUSH(items, item);
        }
    }
    Clauses clauses = {0};
    for (size_t index = 0; index < items.count; index++) {
        const Token *following =
            index + 1 < items.count ? first_token(tokens, items.items[index + 1]) : &LAST(tokens);
        Clause clause = cut_clause(tokens, items.items[index], following);
        clause.place = clause.kind == ITEM_EXPERIMENT ? PLACE_AFTER : PLACE_BEFORE;
        clause.postscript = index + 1 == items.count ? comments_before(tokens, following) : NULL;
        PUSH(clauses, clause);
    }
    return clauses;
}

// Typed lines

static const char OPENING[] = "model Typed; ";

static bool is_import(const char *keyword, const char *typed) {
    const Tokens tokens = lex(source_from_text("", typed));
    return *keyword == '\0' && tokens.items[0].keyword == T_IMPORT && tokens.items[1].kind == T_STRING;
}

// Messages count lines as the conversation does.
static const Source *typed_source(const char *text, size_t line) {
    Source *source = source_from_text("input", text);
    source->lines_before = (int)line - 1;
    return source;
}

static Program parse_typed(const char *keyword, const char *typed, size_t line, Diagnostics *diagnostics) {
    const unsigned added = is_import(keyword, typed) ? 0 : (unsigned)(strlen(OPENING) + strlen(keyword));
    const Source *plain = typed_source(typed, line);
    const Source *whole =
        added > 0 ? typed_source(format("%s%s%s\nend", OPENING, keyword, typed), line) : plain;
    Program program = {.source = whole};
    parse_source(&program, whole, diagnostics);
    EACH (diagnostic, diagnostics->list) {
        Span *span = &diagnostic->span;
        const unsigned start = span->start < added ? 0 : span->start - added;
        const unsigned end = span->end < start + added ? start : span->end - added;
        const unsigned length = (unsigned)plain->length;
        *span = (Span){plain, start < length ? start : length, end < length ? end : length};
    }
    return program;
}

Clauses read_typed(const char *keyword, const char *typed, size_t line, Diagnostics *diagnostics) {
    const Program program = parse_typed(keyword, typed, line, diagnostics);
    if (diagnostics->error_count == 0 && !is_import(keyword, typed) && program.items.count != 1) {
        report_error(diagnostics, (Span){0},
                     "the shell works on one model; put others in a file, and import it");
    }
    if (diagnostics->error_count > 0) {
        return (Clauses){0};
    }
    return is_import(keyword, typed) ? clauses_of_file(&program) : cut_block(program.items.items[0], true);
}

bool parses(const char *typed) {
    Diagnostics diagnostics = {0};
    parse_typed("", typed, 1, &diagnostics);
    return diagnostics.error_count == 0;
}

bool opens_file_block(const char *typed) {
    Diagnostics diagnostics = {0};
    parse_source(&(Program){0}, source_from_text("", format("%s\nend", typed)), &diagnostics);
    return diagnostics.error_count == 0 && !parses(format("%s\nend", typed));
}

int count_open_blocks(const char *typed) {
    enum { MOST_OPEN_BLOCKS = 12 };
    for (int count = 0; count <= MOST_OPEN_BLOCKS; count++) {
        if (parses(typed)) {
            return count;
        }
        typed = format("%s\nend", typed);
    }
    return 0;
}

static int bracket_change(int kind) {
    return IS_ONE_OF(kind, T_OPEN_ROUND, T_OPEN_SQUARE, T_OPEN_CURLY) -
           IS_ONE_OF(kind, T_CLOSE_ROUND, T_CLOSE_SQUARE, T_CLOSE_CURLY);
}

// An open bracket alone is more likely a slip than a wish to go on, so it takes an operator or a comma too.
bool is_unfinished(const char *typed) {
    const Tokens tokens = lex(source_from_text("", typed));
    const Token *last = word_before(tokens, &LAST(tokens));
    if (last == NULL || parses(typed)) {
        return false;
    }
    if (awaits_operand(last->kind) || bracket_change(last->kind) > 0 ||
        IS_ONE_OF(last->kind, T_THEN, T_ELSE)) {
        return true;
    }
    return count_open_blocks(typed) > 0;
}

bool looks_like_clause(const char *typed) {
    const Tokens tokens = lex(source_from_text("", typed));
    const Token first = tokens.items[0];
    const int second = tokens.items[1].kind;
    if (first.kind == T_FOR || IS_ONE_OF(first.keyword, T_WHEN, T_WHENEVER, T_INITIAL) ||
        (first.keyword != 0 && IS_ONE_OF(second, T_NAME, T_NUMBER, T_STRING))) {
        return true;
    }
    int depth = 0;
    EACH (token, tokens) {
        depth += bracket_change(token.kind);
        if (depth == 0 && IS_ONE_OF(token.kind, T_IS, T_BECOMES, T_ARROW)) {
            return true;
        }
    }
    return false;
}
