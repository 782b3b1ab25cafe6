// `==` on a value that changes continuously, which holds for no length of time.
#include "advice/advisor.h"

#include "passes/demand.h"
#include "passes/flow.h"

typedef struct {
    Advisor *advisor;
    const System *system;
    const Rule *rule; // whose condition this is, if any
    Span span;
    Flow flows; // the kinds of change that count here
} Inspection;

// Whether it has no reason to rest on a value, as floor(x) and max(x, 0) have.
static bool never_rests(const System *system, const Expression *expression, Set *passed) {
    if (flow_of(system, expression) == FLOWS_NOT || expression->kind == EXPR_TIME) {
        return true;
    }
    if (expression->kind == EXPR_VARIABLE) {
        Variable *variable = expression->variable;
        const bool is_new = set_add(passed, variable);
        EACH (equation, is_new ? variable->definitions : (Equations){0}) {
            if (flow_of(system, equation->value) == FLOWS_NOT ||
                !never_rests(system, equation->value, passed)) {
                return false;
            }
        }
        return true;
    }
    bool is_restless = expression->kind == EXPR_OPERATION && !has_trait(expression->operation, HAS_PLATEAUS);
    EACH (part, expression->operands) {
        is_restless = is_restless && never_rests(system, part, passed);
    }
    return is_restless;
}

typedef struct {
    const Expression *equality;
    bool is_found;
} Search;

static void find_assignment(Statement *statement, void *context) {
    Search *search = context;
    for (size_t side = 0; statement->kind == STATEMENT_ASSIGN && side < 2; side++) {
        const Expression *state = operand(search->equality, side);
        search->is_found |= state->kind == EXPR_VARIABLE &&
                            statement->operands.items[0]->variable == state->variable &&
                            are_alike(assigned_value(statement), operand(search->equality, 1 - side));
    }
}

// After `v := 0` elsewhere, `v == 0` is a fair question.
static bool is_made_exact(const Inspection *inspection, const Expression *equality) {
    Search search = {.equality = equality};
    EACH (rule, inspection->system->rules) {
        if (rule != inspection->rule) {
            visit_statements(rule->body, find_assignment, &search);
        }
        visit_statements(rule->limit, find_assignment, &search);
    }
    EACH (task, inspection->system->tasks) {
        visit_statements(task->body, find_assignment, &search);
    }
    return search.is_found;
}

static const char *remedy(const Inspection *inspection, const Expression *equality) {
    if (inspection->rule == NULL || inspection->rule->subject != equality) {
        return "compare with '>=' or '<='";
    }
    return flow_of(inspection->system, equality) == FLOWS_WITH_TIME
               ? "for a known time write 'at' or 'every'; otherwise 'rises to', 'falls to' or 'crosses'"
               : "in place of '==' write 'rises to', 'falls to' or 'crosses'";
}

static void inspect(const Expression *expression, void *context) {
    const Inspection *inspection = context;
    if (!is_operation(expression, OP_EQUAL) || operand(expression, 0)->type != &real_type ||
        (flow_of(inspection->system, expression) & inspection->flows) == 0) {
        return;
    }
    Set passed = {0};
    if (never_rests(inspection->system, operand(expression, 0), &passed) &&
        never_rests(inspection->system, operand(expression, 1), &passed) &&
        !is_made_exact(inspection, expression)) {
        SUSPECT(inspection->advisor, expression->span.source != NULL ? expression->span : inspection->span,
                "'==' on a value that changes continuously holds for an instant at most")
            ->help = remedy(inspection, expression);
    }
}

// The time of a clock's tick is exact, so in a body only states count.
static void inspect_branch(Statement *statement, void *context) {
    Inspection inspection = *(Inspection *)context;
    if (statement->kind == STATEMENT_IF) {
        inspection.span = statement->span;
        inspection.flows = FLOWS_WITH_STATES;
        inspection.rule = NULL;
        visit(statement->operands.items[0], inspect, &inspection);
    }
}

// A name for the comparison does not make it last any longer.
static void inspect_condition(Expression *condition, Inspection inspection) {
    if (condition != NULL) {
        visit_through_terms(inspection.system, OPERANDS(condition), inspect, &inspection);
    }
}

void advise_on_equalities(Advisor *advisor, const System *system) {
    const Flow any_flow = FLOWS_WITH_TIME | FLOWS_WITH_STATES;
    EACH (rule, system->rules) {
        Inspection inspection = {advisor, system, rule, rule->span, any_flow};
        inspect_condition(rule->subject, inspection);
        visit_statements(rule->body, inspect_branch, &inspection);
    }
    EACH (wait, system->waits) {
        inspect_condition(wait->condition, (Inspection){advisor, system, NULL, wait->span, any_flow});
    }
    inspect_condition(system->plan.until,
                      (Inspection){advisor, system, NULL, system->plan.run_span, any_flow});
}
