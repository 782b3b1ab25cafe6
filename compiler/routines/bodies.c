// The bodies of rules, events and processes. A process becomes a function that is entered again at each
// place where it waited, so the locals that outlive a wait move into its frame.
#include "routines/routines.h"

#include "passes/hoist.h"
#include "passes/prune.h"
#include "system/nesting.h"

static void keep_in_frame(Code *code, TaskCode *task, Variable *local) {
    if (set_add(&code->framed, local)) {
        PUSH(task->locals, local);
    }
}

// Returns whether the statements may suspend the process.
static bool move_locals_to_frame(Code *code, TaskCode *task, Statements statements) {
    bool suspends_later = false;
    for (size_t index = statements.count; index-- > 0;) {
        const Statement *statement = statements.items[index];
        const bool suspends_in_body = move_locals_to_frame(code, task, statement->body);
        const bool suspends_otherwise = move_locals_to_frame(code, task, statement->otherwise);
        if ((statement->kind == STATEMENT_DECLARE && suspends_later) ||
            (statement->kind == STATEMENT_FOR && suspends_in_body)) {
            keep_in_frame(code, task, statement->variable);
        }
        suspends_later |= suspends_in_body || suspends_otherwise || statement->kind == STATEMENT_SUSPEND;
    }
    return suspends_later;
}

Statements prepare_body(Code *code, Statements body, Context context, TaskCode *task) {
    Statements prepared = {0};
    body = prune(add_touches(code, hoist(body)));
    if (task != NULL) {
        move_locals_to_frame(code, task, body);
    }
    Expression *element = task != NULL ? call(CALL_ELEMENT_OF, NO_OPERANDS) : argument("element");
    declare_turn(&prepared, context.loops, element);
    if (task != NULL && task->task->is_process) {
        PUSH(prepared, simple_statement(STATEMENT_RESUME, (Expressions){0}));
    }
    add_statements(&prepared, supply_throughout(code->terms, body, context.mode));
    return prepared;
}

void make_tasks(Code *code) {
    EACH (task, code->system->tasks) {
        TaskCode *made = NEW(TaskCode, .task = task, .writes = writes_of(code, task->body, NULL));
        EACH (parameter, task->parameters) {
            keep_in_frame(code, made, parameter);
        }
        Statements body = {0};
        // An event of an inactive submodel passes without effect.
        add_if(&body, task->is_process ? truth(true) : mode_condition(task->context.mode, NULL), task->body);
        made->perform = add_required_routine(code, task->name, SIGNATURE_TASK, HEAT_WARM,
                                             prepare_body(code, body, task->context, made));
        made->perform->task = task;
        PUSH(code->tasks, made);
    }
}
