// Finds the statements that change a variable, and what each of them rests on.
#include "explain/sources.h"

// A search of one rule, event or process for the statements that change a variable.
typedef struct {
    const Variable *target;
    const char *place;
    Span heading;
    Statements body;
    const Mode *mode;
    Definitions *found;
} Search;

static bool writes(const Statement *statement, const Variable *variable) {
    if (statement->kind == STATEMENT_ASSIGN) {
        const Expression *target = statement->operands.items[0];
        while (target->kind == EXPR_FIELD) {
            target = operand(target, 0);
        }
        return target->kind == EXPR_VARIABLE && target->variable == variable;
    }
    // Queues, resources and tallies are changed by calls.
    return statement->kind == STATEMENT_CALL
               ? is_facility(variable) && mentions(statement->operands.items[0], variable)
               : statement->variable == variable;
}

// What a statement rests on through the locals that it reads.
typedef struct {
    Spans spans;
    Variables locals;
    const Variable *sought;
} Trail;

static void note_local(const Expression *expression, void *context) {
    Trail *trail = context;
    if (expression->kind != EXPR_VARIABLE || expression->variable->role != ROLE_LOCAL) {
        return;
    }
    EACH (local, trail->locals) {
        if (local == expression->variable) {
            return;
        }
    }
    PUSH(trail->locals, expression->variable);
}

static void follow_writer(Statement *statement, void *context) {
    Trail *trail = context;
    if (writes(statement, trail->sought)) {
        trail->spans = with_place(trail->spans, statement->span);
        visit_reads(statement, note_local, trail);
    }
}

// `path` holds the statement and those around it.
static Spans spans_behind(Statements path, Statements body, Span heading) {
    Trail trail = {0};
    for (size_t index = path.count; index-- > 0;) {
        trail.spans = with_place(trail.spans, path.items[index]->span);
        visit_reads(path.items[index], note_local, &trail);
    }
    for (size_t index = 0; index < trail.locals.count; index++) {
        trail.sought = trail.locals.items[index];
        visit_statements(body, follow_writer, &trail);
    }
    return with_place(trail.spans, heading);
}

static void search_statements(const Search *search, Statements statements, Statements path) {
    EACH (statement, statements) {
        Statements longer = {path.items, path.count, path.count};
        PUSH(longer, statement);
        Span written = {0};
        EACH (step, longer) {
            written = step->span.source != NULL ? step->span : written;
        }
        if (written.source != NULL && writes(statement, search->target)) {
            PUSH(*search->found,
                 (Definition){qualified(search->target->name, written), search->place,
                              spans_behind(longer, search->body, search->heading), search->mode});
        }
        search_statements(search, statement->body, longer);
        search_statements(search, statement->otherwise, longer);
    }
}

void add_assignments(Definitions *definitions, const System *system, const Variable *target) {
    EACH (rule, system->rules) {
        if (rule->span.source != NULL) {
            const Mode *mode = rule->context.mode;
            const char *place = in_mode(source_text(rule->span), mode);
            search_statements(&(Search){target, place, rule->span, rule->body, mode, definitions}, rule->body,
                              (Statements){0});
            search_statements(&(Search){target, format("%s, in the limit", place), rule->span, rule->limit,
                                        mode, definitions},
                              rule->limit, (Statements){0});
        }
    }
    EACH (task, system->tasks) {
        const char *place = format("in %s %s", task->is_process ? "process" : "event", task->name);
        search_statements(&(Search){target, place, task->span, task->body, NULL, definitions}, task->body,
                          (Statements){0});
    }
    search_statements(&(Search){target, "in 'initial'", {0}, system->opening, NULL, definitions},
                      system->opening, (Statements){0});
}
