// What statements change, and whether the solver or the clocks of submodels must hear of it.
#include "routines/routines.h"

typedef struct {
    Expressions elements;
    bool frees_resources; // any of them, as when a process ends
} Writes;

static void note_call(const Expression *expression, void *context) {
    Writes *writes = context;
    writes->frees_resources |= is_call_with(expression, EFFECT_FREES);
    if (expression->kind != EXPR_TAKE && !is_call_with(expression, EFFECT_CHANGES)) {
        return;
    }
    EACH (part, expression->operands) {
        if (part->kind == EXPR_VARIABLE && is_facility(part->variable)) {
            PUSH(writes->elements, part);
        }
    }
}

static void note_writes(Statement *statement, void *context) {
    Writes *writes = context;
    if (statement->kind == STATEMENT_ASSIGN && statement->operands.items[0]->variable->role != ROLE_LOCAL) {
        PUSH(writes->elements, statement->operands.items[0]);
    }
    visit_reads(statement, note_call, writes);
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

Effects effects_of(const Code *code, Statements statements, const Mode *mode) {
    Writes writes = {0};
    Effects effects = {0};
    visit_statements(statements, note_writes, &writes);
    EACH (element, writes.elements) {
        const Variable *variable = element->variable;
        effects.disturbs |= code->feeds_derivative[variable->number] || is_continuous(variable);
        effects.switches |= variable->is_selector || may_be_left_out(code, variable, mode);
        writes.frees_resources |= variable->role == ROLE_RESOURCE;
    }
    for (size_t index = 0; writes.frees_resources && index < code->system->variables.count; index++) {
        const Variable *variable = code->system->variables.items[index];
        effects.disturbs |= variable->role == ROLE_RESOURCE && code->feeds_derivative[variable->number];
    }
    return effects;
}

Expressions elements_written_by(Statement *statement) {
    Writes writes = {0};
    note_writes(statement, &writes);
    return writes.elements;
}
