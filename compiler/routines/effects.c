// What statements change, and whether the solver or the clocks of submodels must hear of it.
#include "routines/routines.h"

typedef struct {
    Expressions elements;
    bool frees_resources; // any of them, as when a process ends
} Targets;

static void note_call(const Expression *expression, void *context) {
    Targets *targets = context;
    targets->frees_resources |= is_call_with(expression, EFFECT_FREES);
    if (expression->kind != EXPR_TAKE && !is_call_with(expression, EFFECT_CHANGES)) {
        return;
    }
    EACH (part, expression->operands) {
        if (part->kind == EXPR_VARIABLE && is_facility(part->variable)) {
            PUSH(targets->elements, part);
        }
    }
}

static void note_targets(Statement *statement, void *context) {
    Targets *targets = context;
    if (statement->kind == STATEMENT_ASSIGN && statement->operands.items[0]->variable->role != ROLE_LOCAL) {
        PUSH(targets->elements, statement->operands.items[0]);
    }
    visit_reads(statement, note_call, targets);
}

// A packed solver keeps its own copy of the states that it leaves out.
static bool may_be_left_out(const Code *code, const Variable *state, const Mode *mode) {
    EACH (equation, state->derivatives) {
        if (equation->is_whole && mode_is_within(mode, equation->context.mode)) {
            return false;
        }
    }
    return code->packs && is_continuous(state);
}

gest_writes writes_of(const Code *code, Statements statements, const Mode *mode) {
    Targets targets = {0};
    gest_writes writes = {0};
    visit_statements(statements, note_targets, &targets);
    EACH (element, targets.elements) {
        const Variable *variable = element->variable;
        writes.flow |= code->feeds_derivative[variable->number] || is_continuous(variable);
        writes.modes |= variable->is_selector || may_be_left_out(code, variable, mode);
        targets.frees_resources |= variable->role == ROLE_RESOURCE;
    }
    for (size_t index = 0; targets.frees_resources && index < code->system->variables.count; index++) {
        const Variable *variable = code->system->variables.items[index];
        writes.flow |= variable->role == ROLE_RESOURCE && code->feeds_derivative[variable->number];
    }
    return writes;
}

Expressions elements_written_by(Statement *statement) {
    Targets targets = {0};
    note_targets(statement, &targets);
    return targets.elements;
}
