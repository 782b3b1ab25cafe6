// The routines that a model needs only if it may slide. The runtime does all else with those that any
// model has, by calling them on each side of a surface.
#include "routines/routines.h"

#include "routines/rows.h"

static void demand_watched(Statement *statement, void *demand) {
    if (statement->kind == STATEMENT_WATCH) {
        demand_statements(demand, STATEMENTS(statement));
    }
}

static void add_normal(Statement *statement, Statements *out, void *context) {
    const Rows *rows = context;
    rewrite_nested(statement, add_normal, context);
    if (statement->kind == STATEMENT_WATCH) {
        Expression *gap = binary(OP_SUBTRACT, statement->operands.items[1], statement->operands.items[2]);
        const Statements partials = partials_for(rows, gap);
        if (partials.count > 0) {
            PUSH(*out, at_span(block_statement(STATEMENT_BLOCK, partials), statement->span));
        }
    }
    PUSH(*out, statement);
}

// The survey of the guards again, in which each is watched just after its partial derivatives.
static void make_normals(Code *code) {
    Demand watched = {.terms = code->frozen_terms};
    visit_statements(survey_guards(code, NULL, NULL), demand_watched, &watched);
    Rows rows = rows_through(code, &code->varying, watched.blocks);
    const Statements body = map_statements(survey_guards(code, define_with_row, &rows), add_normal, &rows);
    code->normal_term_count = rows.term_count;
    code->find_normals = add_required_routine(code, "find_normals", SIGNATURE_NORMALS, HEAT_COLD, body);
}

static Statements define_and_put(const Equation *equation, Statement *definition, void *context) {
    const Code *code = context;
    const Held *held = &code->held;
    if (address_get(&held->firsts, equation->target) == NULL) {
        return STATEMENTS(definition);
    }
    Expression *number = held_number(held, equation->target, equation->indices);
    Expression *value = read_element(equation->target, equation->indices);
    value = with_variation(value, &code->varying);
    return STATEMENTS(definition, call_statement(CALL_PUT_VALUE, OPERANDS(number, value)));
}

static void follow_instead(Statement *statement, Statements *out, void *nothing) {
    rewrite_nested(statement, follow_instead, nothing);
    const bool puts =
        statement->kind == STATEMENT_CALL && is_call(statement->operands.items[0], CALL_PUT_VALUE);
    PUSH(*out, puts ? simple_statement(STATEMENT_FOLLOW, statement->operands.items[0]->operands) : statement);
}

static void note_held(const Expression *expression, void *is_found) {
    *(bool *)is_found |= is_call(expression, CALL_HELD);
}

static void note_held_reads(Statement *statement, void *is_found) {
    visit_reads(statement, note_held, is_found);
}

static bool is_any_held_read(const Code *code) {
    bool is_found = false;
    EACH (routine, code->routines) {
        visit_statements(routine->body, note_held_reads, &is_found);
    }
    return is_found;
}

static void make_sided_terms(Code *code) {
    Demand demand = {.terms = code->frozen_terms};
    EACH (term, code->held.terms) {
        demand_expression(&demand, read_scalar(term));
    }
    const Statements body = supply(&demand, NULL, define_and_put, code);
    code->find_sided_terms = add_routine(code, "find_sided_terms", SIGNATURE_SIDED_TERMS, HEAT_COLD, body);
    code->expand_sided_terms = add_routine(code, "expand_sided_terms", SIGNATURE_EXPAND, HEAT_COLD,
                                           map_statements(body, follow_instead, NULL));
}

void make_sliding(Code *code) {
    bool may_slide = false;
    EACH (guard, code->guards) {
        may_slide |= guard.may_slide;
    }
    if (!may_slide) {
        return;
    }
    if (is_any_held_read(code)) {
        make_sided_terms(code);
    }
    make_normals(code);
}
