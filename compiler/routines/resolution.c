// The routines that show a step to have passed over nothing: a quick test of each bend on intervals, and the
// rates as series for a step that fails it.
#include "routines/routines.h"

#include "passes/bends.h"

static Statements define_with_bends(const Equation *equation, Statement *definition, void *bender) {
    Statements statements = {0};
    add_bends(bender, equation, &statements);
    PUSH(statements, definition);
    return statements;
}

static Statements survey_bends(const Code *code, Statements rates) {
    Bender bender = {code->frozen_terms.schedule, .groups = code->system->groups};
    Demand demand = {.terms = code->frozen_terms};
    demand_statements(&demand, rates);
    Statements body = supply(&demand, NULL, define_with_bends, &bender);
    Statements of_rates = {0};
    EACH (equation, code->rates) {
        Statements bends = {0};
        add_bends(&bender, equation, &bends);
        EACH (bend, bends) {
            add_for_equation(&of_rates, equation, bend);
        }
    }
    add_statements(&body, of_rates);
    return body;
}

static Statements follow_rates(const Code *code) {
    Statements body = {0};
    EACH (equation, code->rates) {
        if (equation->value->varies) {
            Expression *place = place_of(code, equation->target, equation->indices);
            Statement *follow = simple_statement(STATEMENT_FOLLOW, OPERANDS(place, equation->value));
            add_for_equation(&body, equation, at_span(follow, equation->span));
        }
    }
    return supply_once(code->frozen_terms, body);
}

static void note_library_call(const Expression *expression, void *is_found) {
    *(bool *)is_found |= expression->kind == EXPR_OPERATION && expression->varies &&
                         has_trait(expression->operation, IS_FUNCTION) &&
                         !has_trait(expression->operation, KEEPS_INTEGERS);
}

static void note_library_calls(Statement *statement, void *is_found) {
    visit_reads(statement, note_library_call, is_found);
}

void make_resolution(Code *code, Statements rates) {
    code->bound_bends =
        add_routine(code, "bound_bends", SIGNATURE_BOUNDS, HEAT_HOT, survey_bends(code, rates));
    if (code->bound_bends != NULL) {
        visit_statements(code->bound_bends->body, note_library_calls, &code->has_costly_bends);
        code->expand_rates =
            add_routine(code, "expand_rates", SIGNATURE_EXPAND, HEAT_COLD, follow_rates(code));
    }
}
