#include "constraints/dependence.h"

#include "constraints/incidence.h"

typedef struct {
    const View *view;
    Dependence found;
} Inspector;

static void inspect(const Expression *expression, void *context) {
    Inspector *inspector = context;
    const Variable *variable = expression->kind == EXPR_VARIABLE ? expression->variable : NULL;
    if (variable != NULL && set_has(&inspector->view->own, variable)) {
        inspector->found |= ON_OWN;
    } else if (expression->kind == EXPR_TIME || expression->kind == EXPR_PAST ||
               (variable != NULL && (is_continuous(variable) || variable->is_unknown ||
                                     set_has(&inspector->view->outer, variable)))) {
        inspector->found |= ON_OUTER;
    }
}

Dependence dependence_of(const View *view, const Expression *expression) {
    Inspector inspector = {view, ON_NOTHING};
    visit(expression, inspect, &inspector);
    return inspector.found;
}

View view_from(const Schedule *terms, const Group *group) {
    View view = {.blocks = blocks_read_by(terms, group->constraints)};
    EACH (unknown, group->unknowns) {
        set_add(&view.own, unknown);
    }
    EACH (block, view.blocks) {
        Inspector inspector = {&view, ON_NOTHING};
        visit_block(block, inspect, &inspector);
        EACH (term, inspector.found != ON_NOTHING ? block->variables : (Variables){0}) {
            set_add((inspector.found & ON_OWN) != 0 ? &view.own : &view.outer, term);
        }
    }
    return view;
}
