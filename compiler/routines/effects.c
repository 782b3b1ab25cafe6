// Who must hear of a change: the solver, the clocks of submodels, and processes that wait on a condition.
#include "routines/routines.h"

typedef struct {
    Variables variables;
    bool frees_resources; // any of them, as when a process ends
} Writes;

static void note_call(const Expression *expression, void *context) {
    Writes *writes = context;
    if (expression->kind != EXPR_CALL && expression->kind != EXPR_TAKE) {
        return;
    }
    writes->frees_resources |= expression->kind == EXPR_CALL && same(expression->text, "gest_cancel");
    EACH (part, expression->operands) {
        if (expression->has_effect && part->kind == EXPR_VARIABLE && part->variable->role >= ROLE_QUEUE) {
            PUSH(writes->variables, part->variable);
        }
    }
}

static void note_writes(Statement *statement, void *context) {
    Writes *writes = context;
    if (statement->kind == STATEMENT_ASSIGN && statement->operands.items[0]->variable->role != ROLE_LOCAL) {
        PUSH(writes->variables, statement->operands.items[0]->variable);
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
    EACH (variable, writes.variables) {
        effects.disturbs |= variable->feeds_derivative || is_continuous(variable);
        effects.switches |= variable->is_selector || may_be_left_out(code, variable, mode);
        writes.frees_resources |= variable->role == ROLE_RESOURCE;
    }
    for (size_t index = 0; writes.frees_resources && index < code->system->variables.count; index++) {
        const Variable *variable = code->system->variables.items[index];
        effects.disturbs |= variable->role == ROLE_RESOURCE && variable->feeds_derivative;
    }
    return effects;
}

typedef struct {
    Wait *wait;
    bool *reads;
} Tracer;

static void note_read(const Expression *expression, void *context) {
    const Tracer *tracer = context;
    tracer->wait->flows |= expression->kind == EXPR_PAST;
    if (expression->kind != EXPR_VARIABLE) {
        return;
    }
    const Variable *variable = expression->variable;
    if (variable->role == ROLE_LOCAL || variable->role == ROLE_INDEX) {
        tracer->wait->reads_locals = true;
    } else {
        tracer->wait->reads_resources |= variable->role == ROLE_RESOURCE;
        tracer->reads[variable->number] = true;
    }
}

void trace_waits(Code *code) {
    const System *system = code->system;
    code->wait_reads = allocate(system->waits.count * sizeof(bool *));
    EACH (wait, system->waits) {
        code->wait_reads[wait->number] = allocate(system->variables.count * sizeof(bool));
        visit_through_terms(system, OPERANDS(wait->condition), note_read,
                            &(Tracer){wait, code->wait_reads[wait->number]});
    }
}

static bool reads_any(const Code *code, const Wait *wait, Variables variables) {
    EACH (variable, variables) {
        if (variable->role != ROLE_RESOURCE && code->wait_reads[wait->number][variable->number]) {
            return true;
        }
    }
    return false;
}

// A touch only marks the wait, so it can come before the statement, which may never return to what follows.
Statements add_touches(const Code *code, Statements statements) {
    Statements touching = {0};
    EACH (original, statements) {
        Statement *statement = duplicate(original, sizeof *original);
        Writes writes = {0};
        note_writes(statement, &writes);
        EACH (wait, code->system->waits) {
            if (reads_any(code, wait, writes.variables)) {
                PUSH(touching, call_statement("gest_touch", OPERANDS(size_constant(wait->number))));
            }
        }
        statement->body = add_touches(code, original->body);
        statement->otherwise = add_touches(code, original->otherwise);
        PUSH(touching, statement);
    }
    return touching;
}
