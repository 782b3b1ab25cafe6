// A process that releases a resource which it never acquires. The opposite is no fault, since a process
// gives back what it holds when it ends.
#include "advice/advisor.h"

typedef struct {
    Advisor *advisor;
    const Task *process;
    unsigned mark; // on the resources that it acquires
} Holdings;

// The resource that an expression hands to a function of the runtime, or NULL.
static Variable *resource_given_to(const Expression *expression, const char *function) {
    if (expression->kind != EXPR_CALL || !same(expression->text, function)) {
        return NULL;
    }
    EACH (part, expression->operands) {
        if (part->kind == EXPR_VARIABLE && part->variable->role == ROLE_RESOURCE) {
            return part->variable;
        }
    }
    return NULL;
}

static void mark_acquired(const Expression *expression, void *holdings) {
    Variable *resource = resource_given_to(expression, "gest_acquire");
    if (resource != NULL) {
        resource->mark = ((Holdings *)holdings)->mark;
    }
}

static void find_requests(Statement *statement, void *holdings) {
    visit_reads(statement, mark_acquired, holdings);
}

static void judge_release(Statement *statement, void *context) {
    const Holdings *holdings = context;
    const Variable *resource = statement->kind == STATEMENT_CALL
                                   ? resource_given_to(statement->operands.items[0], "gest_release")
                                   : NULL;
    if (resource != NULL && resource->mark == holdings->mark) {
        acquit(holdings->advisor, statement->span);
    } else if (resource != NULL) {
        SUSPECT(holdings->advisor, statement->span, "the process '%s' releases '%s' but never acquires it",
                holdings->process->name, resource->name)
            ->help = "a process can release only what it holds itself; 'acquire' it first";
    }
}

void advise_on_resources(Advisor *advisor, const System *system) {
    EACH (task, system->tasks) {
        Holdings holdings = {advisor, task, fresh_mark()};
        visit_statements(task->body, find_requests, &holdings);
        visit_statements(task->body, judge_release, &holdings);
    }
}
