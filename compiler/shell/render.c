#include "shell/render.h"

typedef struct {
    Text text;
    Rendering rendering;
    bool needs_gap; // before the next group of lines
} Page;

static void write_lines(Page *page, int depth, const char *lines) {
    while (lines != NULL && *lines != '\0') {
        const int length = (int)strcspn(lines, "\n");
        text_print(&page->text, "%*s%.*s\n", length > 0 ? 2 * depth : 0, "", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static const char *commented(const char *text, const char *comment) {
    return comment != NULL ? format("%s  %s", text, comment) : text;
}

static void start_group(Page *page) {
    text_add(&page->text, page->needs_gap ? "\n" : "");
    page->needs_gap = true;
}

static void write_clause(Page *page, int depth, Clause clause) {
    write_lines(page, depth, clause.preface);
    PUSH(page->rendering.starts, (ClauseStart){page->text.length, clause.turn});
    write_lines(page, depth, commented(clause_text(clause), clause.comment));
    write_lines(page, depth, clause.postscript);
}

// Blocks stand apart; a run of single lines stays together.
static void write_apart(Page *page, Session session, Place place, int depth) {
    bool follows_line = false;
    EACH (clause, session.clauses) {
        if (clause.place == place) {
            const bool is_line = strchr(clause_text(clause), '\n') == NULL;
            if (!is_line || !follows_line) {
                start_group(page);
            }
            write_clause(page, depth, clause);
            follows_line = is_line;
        }
    }
}

// Declarations that were written in one list stay in it.
static bool goes_on_list(Clause first, Clause second) {
    const Span span = second.item->span;
    const unsigned start = span_line(span).start;
    return keyword_of(first.kind)[0] != '\0' && first.kind == second.kind && first.item->kind == first.kind &&
           first.comment == NULL && first.item->span.source == span.source &&
           first.item->span.start >= start && first.item->span.start < span.start;
}

static void write_list(Page *page, Clauses clauses) {
    for (size_t index = 0; index < clauses.count; index++) {
        Clause line = clauses.items[index];
        while (index + 1 < clauses.count && goes_on_list(clauses.items[index], clauses.items[index + 1])) {
            Clause next = clauses.items[++index];
            line.head = format("%s, %s", clause_text(line) + strlen(keyword_of(line.kind)), next.head);
            line.value = next.value;
            line.comment = next.comment;
            line.postscript = next.postscript;
        }
        write_lines(page, 1, line.heading);
        write_clause(page, 1, line);
        page->needs_gap = true;
    }
}

static void write_declarations(Page *page, Session session) {
    static const AstItemKind order[] = {ITEM_ENUMERATION, ITEM_RECORD,   ITEM_CONSTANT, ITEM_PARAMETER,
                                        ITEM_INPUT,       ITEM_STATE,    ITEM_UNKNOWN,  ITEM_COMPONENT,
                                        ITEM_QUEUE,       ITEM_RESOURCE, ITEM_TALLY,    ITEM_PORT,
                                        ITEM_TABLE,       ITEM_FUNCTION, ITEM_LET,      ITEM_FOR};
    Clauses sorted = {0};
    for (size_t index = 0; index < COUNT_OF(order); index++) {
        EACH (clause, session.clauses) {
            if (clause.place == PLACE_DECLARATION && clause.kind == order[index]) {
                PUSH(sorted, clause);
            }
        }
    }
    write_list(page, sorted);
}

static void write_section(Page *page, Session session, Place place, const char *word) {
    const char *current = "";
    EACH (clause, session.clauses) {
        if (clause.place != place) {
            continue;
        }
        const char *heading =
            place != PLACE_TRANSITION
                ? word
                : format("%s %s", word, clause.clock != NULL ? clause.clock : session.clock);
        if (!same(heading, current)) {
            start_group(page);
            write_lines(page, 1, clause.heading);
            write_lines(page, 1, heading);
            current = heading;
        } else {
            write_lines(page, 2, clause.heading);
        }
        write_clause(page, 2, clause);
    }
}

static void open_titled(Page *page, Title title, const char *first_line) {
    start_group(page);
    write_lines(page, 0, title.preface);
    write_lines(page, 0, first_line);
    page->needs_gap = false;
}

static void close_titled(Page *page, Title title) {
    write_lines(page, 0, commented("end", title.comment));
    write_lines(page, 0, title.postscript);
    page->needs_gap = true;
}

static void write_model(Page *page, Session session, ModelKind kind) {
    open_titled(page, session.model,
                format("%s%s%s %s%s", model_kind_words[kind], kind != KIND_ANY ? " " : "",
                       find_clause(session, ITEM_SUBMODEL, NULL) != NULL ? "multimodel" : "model",
                       session.model.name, session.base != NULL ? format(" refines %s", session.base) : ""));
    write_declarations(page, session);
    write_section(page, session, PLACE_CONSTRAINT, "constraint");
    write_section(page, session, PLACE_DERIVATIVE, "derivative");
    write_section(page, session, PLACE_TRANSITION, "transition");
    write_section(page, session, PLACE_COUPLING, "coupling");
    write_section(page, session, PLACE_OUTPUT, "output");
    write_section(page, session, PLACE_UPDATE, "update");
    write_apart(page, session, PLACE_BLOCK, 1);
    close_titled(page, session.model);
}

static void write_experiment(Page *page, Session session) {
    open_titled(page, session.experiment,
                format("experiment %s on %s", session.experiment.name, session.model.name));
    Clauses lines = {0};
    EACH (clause, session.clauses) {
        if (clause.place == PLACE_EXPERIMENT) {
            PUSH(lines, clause);
        }
    }
    write_list(page, lines);
    write_lines(page, 1, default_readout(session));
    close_titled(page, session.experiment);
}

Rendering render(Session session, ModelKind kind) {
    Page page = {0};
    write_apart(&page, session, PLACE_BEFORE, 0);
    write_model(&page, session, kind);
    write_experiment(&page, session);
    write_apart(&page, session, PLACE_AFTER, 0);
    page.rendering.text = text_string(&page.text);
    return page.rendering;
}
