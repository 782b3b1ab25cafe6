#include "shell/session.h"

#include "syntax/parser.h"

Session empty_session(void) {
    return (Session){.model = {.name = "Sketch", .preface = ""},
                     .experiment = {.name = "Trial", .preface = ""},
                     .clock = "every 1"};
}

const Clause *find_clause(Session session, AstItemKind kind, const char *name) {
    for (size_t index = 0; index < session.clauses.count; index++) {
        const Clause *clause = &session.clauses.items[index];
        if (clause->kind == kind && (name == NULL || (clause->name != NULL && same(clause->name, name)))) {
            return clause;
        }
    }
    return NULL;
}

static bool changes(const AstItem *item, const char *name) {
    EACH (inner, item->kind == ITEM_FOR || item->kind == ITEM_SUBMODEL ? item->block.items : (AstItems){0}) {
        if (changes(inner, name)) {
            return true;
        }
    }
    return (item->kind == ITEM_DERIVATIVE || item->kind == ITEM_NEXT) && same(item->name.text, name);
}

bool has_change(Session session, const char *name) {
    EACH (clause, session.clauses) {
        if (changes(clause.item, name)) {
            return true;
        }
    }
    return false;
}

bool declares(Clause clause) {
    return clause.name != NULL &&
           (clause.place == PLACE_DECLARATION || clause.place == PLACE_OUTPUT || clause.place == PLACE_BLOCK);
}

Clause *find_declaration(Session session, const char *name) {
    for (size_t index = 0; index < session.clauses.count; index++) {
        if (declares(session.clauses.items[index]) && same(session.clauses.items[index].name, name)) {
            return &session.clauses.items[index];
        }
    }
    return NULL;
}

// The words of a text, however they were spaced.
static const char *words_of(const char *text) {
    Text words = {0};
    EACH (token, lex(source_from_text("", text))) {
        if (token.kind != T_NEWLINE && token.kind != T_END_OF_FILE) {
            text_print(&words, "%.*s ", (int)(token.span.end - token.span.start), text + token.span.start);
        }
    }
    return text_string(&words);
}

static const char *words_in(Span span) {
    return words_of(substring(span.source->text + span.start, span.end - span.start));
}

// A clause supersedes those with the same key.
static const char *key_of(Clause clause) {
    const AstItem *item = clause.item;
    if (declares(clause)) {
        return format("name %s", clause.name);
    }
    switch (clause.kind) {
    case ITEM_DERIVATIVE:
    case ITEM_NEXT:
        return format("change %s", words_in(item->binding.target->span));
    case ITEM_EQUATION:
    case ITEM_INPUT:
    case ITEM_SET:
        return format("value %s", words_in(item->binding.target->span));
    case ITEM_SWEEP:
        return format("value %s", words_in(item->vary.target->span));
    case ITEM_FIT:
        return format("fit %s", words_in(item->vary.target->span));
    case ITEM_RULE:
        return format("rule %s", clause.name != NULL ? clause.name : words_in(item->span));
    case ITEM_INITIAL:
    case ITEM_RUN:
    case ITEM_METHOD:
    case ITEM_TOLERANCE:
    case ITEM_LONGEST_STEP:
    case ITEM_OBSERVE:
    case ITEM_MEASURE:
    case ITEM_WARMUP:
    case ITEM_SETTLE:
    case ITEM_REPLICATE:
    case ITEM_SEED:
    case ITEM_SENSITIVITY:
        return format("statement %d", clause.kind);
    default:
        return words_of(clause_text(clause));
    }
}

// A plain `x = ...` is a fact if it is a number, a formula if not, and a first value if x changes with time.
static void settle_plain(Session session, Clause *clause) {
    const Clause *earlier = find_declaration(session, clause->name);
    const AstItemKind was = earlier != NULL ? earlier->kind : ITEM_PARAMETER;
    const bool is_fact = is_literal(clause->item->binding.value);
    if (was == ITEM_STATE || has_change(session, clause->name)) {
        clause->kind = ITEM_STATE;
    } else if (was == ITEM_INPUT || (is_fact && (was == ITEM_CONSTANT || was == ITEM_RESOURCE))) {
        clause->kind = was;
    } else {
        clause->kind = is_fact ? ITEM_PARAMETER : was == ITEM_LET ? ITEM_LET : ITEM_EQUATION;
    }
    clause->place = clause->kind == ITEM_EQUATION ? PLACE_OUTPUT : PLACE_DECLARATION;
    // The size and the type stay as they were declared.
    if (earlier != NULL && earlier->value != NULL && same(clause->head, clause->name)) {
        clause->head = earlier->head;
    }
}

static bool is_one_element(Session session, Clause clause) {
    const Clause *earlier = find_declaration(session, clause.name);
    return clause.item->binding.target->kind == AST_INDEX && earlier != NULL &&
           !same(words_of(earlier->head), words_of(clause.head));
}

static void make_state(Session *session, const char *name, Strings *notes) {
    Clause *declaration = find_declaration(*session, name);
    const AstItemKind was = declaration != NULL ? declaration->kind : ITEM_STATE;
    if (was == ITEM_PARAMETER || was == ITEM_EQUATION || was == ITEM_LET) {
        declaration->kind = ITEM_STATE;
        declaration->place = PLACE_DECLARATION;
        PUSH(*notes,
             format("%s is now a state%s%s.", name, declaration->value != NULL ? ", which starts at " : "",
                    declaration->value != NULL ? declaration->value : ""));
    }
}

static void set_clock(Session *session, const char *clock) {
    session->clock = clock;
    for (size_t index = 0; index < session->clauses.count; index++) {
        session->clauses.items[index].clock = clock;
    }
}

// A new value would have no effect if the experiment went on overriding it.
static bool is_overriding(Clause old, Clause new) {
    const bool sets = old.place == PLACE_EXPERIMENT &&
                      (old.kind == ITEM_SET || old.kind == ITEM_SWEEP || old.kind == ITEM_INPUT);
    return sets && declares(new) && same(old.name, new.name) &&
           strchr(old.head, '.') != old.head + strlen(old.name);
}

// It takes the place and the comments of the first that it supersedes, if that is of its sort.
static void replace(Session *session, Clause clause, Strings *notes) {
    const char *key = key_of(clause);
    Clauses kept = {0};
    bool is_placed = false;
    EACH (old, session->clauses) {
        const bool is_superseded = same(key_of(old), key);
        if (is_superseded && !is_placed) {
            clause.preface = clause.preface[0] != '\0' ? clause.preface : old.preface;
            clause.comment = clause.comment != NULL ? clause.comment : old.comment;
            clause.heading = old.heading;
            clause.postscript = old.postscript;
            clause.clock = clause.clock != NULL ? clause.clock : old.clock;
            is_placed = true;
            PUSH(kept, clause);
        }
        const bool is_quiet = is_superseded &&
                              (declares(old) || old.kind == ITEM_RUN || old.kind == clause.kind) &&
                              !IS_ONE_OF(old.kind, ITEM_RULE, ITEM_MEASURE, ITEM_INITIAL);
        if (!is_superseded && !is_overriding(old, clause)) {
            PUSH(kept, old);
        } else if (!is_quiet) {
            PUSH(*notes, format("This replaces: %s", clause_text(old)));
        }
    }
    if (!is_placed) {
        PUSH(kept, clause);
    }
    session->clauses = kept;
}

bool add_clause(Session *session, Clause clause, Strings *notes) {
    const Clauses shared = session->clauses;
    session->clauses =
        (Clauses){duplicate(shared.items, shared.count * sizeof(Clause)), shared.count, shared.count};
    if (clause.kind == ITEM_TRANSITION_SECTION) {
        set_clock(session, clause.clock);
        return true;
    }
    if (clause.kind == ITEM_EQUATION && clause.place == PLACE_OUTPUT) {
        if (is_one_element(*session, clause)) {
            PUSH(*notes, format("'%s' is defined as a whole; give all of it anew, or write 'set %s'",
                                clause.name, clause_text(clause)));
            return false;
        }
        settle_plain(*session, &clause);
    } else if (clause.kind == ITEM_DERIVATIVE || clause.kind == ITEM_NEXT) {
        make_state(session, clause.name, notes);
    } else if (clause.kind == ITEM_INPUT &&
               (clause.item->binding.period != NULL ||
                strchr(ast_plain_path(clause.item->binding.target), '.') != NULL)) {
        clause.place = PLACE_EXPERIMENT;
    }
    replace(session, clause, notes);
    for (size_t index = 0; index < session->clauses.count; index++) {
        Clause *each = &session->clauses.items[index];
        each->clock = each->place == PLACE_TRANSITION && each->clock == NULL ? session->clock : each->clock;
    }
    return true;
}

Session with_line(Session session, const char *line) {
    EACH (clause, read_typed("", line, 1, &(Diagnostics){0})) {
        add_clause(&session, clause, &(Strings){0});
    }
    return session;
}

Session without_kind(Session session, AstItemKind kind) {
    Clauses kept = {0};
    EACH (clause, session.clauses) {
        if (clause.kind != kind) {
            PUSH(kept, clause);
        }
    }
    session.clauses = kept;
    return session;
}

// A state that has lost its derivative or its transition is a fact or a formula again.
static void unmake_state(Session session, const char *name) {
    Clause *state = find_declaration(session, name);
    if (state != NULL && state->kind == ITEM_STATE && state->value != NULL && !has_change(session, name)) {
        state->kind = is_literal(state->item->binding.value) ? ITEM_PARAMETER : ITEM_EQUATION;
        state->place = state->kind == ITEM_EQUATION ? PLACE_OUTPUT : PLACE_DECLARATION;
    }
}

Clauses forget(Session *session, const char *words) {
    const char *start = words_of(words);
    Clauses kept = {0};
    Clauses removed = {0};
    EACH (clause, session->clauses) {
        const bool is_about = clause.name != NULL && same(words_of(clause.name), start);
        if (is_about || strncmp(words_of(clause_text(clause)), start, strlen(start)) == 0) {
            PUSH(removed, clause);
        } else {
            PUSH(kept, clause);
        }
    }
    session->clauses = kept;
    EACH (clause, removed) {
        if (clause.kind == ITEM_DERIVATIVE || clause.kind == ITEM_NEXT) {
            unmake_state(*session, clause.name);
        }
    }
    return removed;
}
