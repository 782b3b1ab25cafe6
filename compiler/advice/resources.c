// A process that releases a resource which it never acquires. The opposite is no fault, since a process
// gives back what it holds when it ends.
#include "advice/advisor.h"

typedef struct {
    Advisor *advisor;
    const Task *process;
    Set acquired;
} Holdings;

// The resource that an expression hands to a function of the runtime, or NULL.
static Variable *resource_given_to(const Expression *expression, Intrinsic function) {
    if (!is_call(expression, function)) {
        return NULL;
    }
    EACH (part, expression->operands) {
        if (part->kind == EXPR_VARIABLE && part->variable->role == ROLE_RESOURCE) {
            return part->variable;
        }
    }
    return NULL;
}

static void note_acquired(const Expression *expression, void *holdings) {
    Variable *resource = resource_given_to(expression, CALL_ACQUIRE);
    if (resource != NULL) {
        set_add(&((Holdings *)holdings)->acquired, resource);
    }
}

static void find_requests(Statement *statement, void *holdings) {
    visit_reads(statement, note_acquired, holdings);
}

static void judge_release(Statement *statement, void *context) {
    const Holdings *holdings = context;
    const Variable *resource = statement->kind == STATEMENT_CALL
                                   ? resource_given_to(statement->operands.items[0], CALL_RELEASE)
                                   : NULL;
    if (resource != NULL && set_has(&holdings->acquired, resource)) {
        acquit(holdings->advisor, statement->span);
    } else if (resource != NULL) {
        SUSPECT(holdings->advisor, statement->span, "the process '%s' releases '%s' but never acquires it",
                holdings->process->name, resource->name)
            ->help = "a process can release only what it holds itself; 'acquire' it first";
    }
}

void advise_on_resources(Advisor *advisor, const System *system) {
    EACH (task, system->tasks) {
        Holdings holdings = {.advisor = advisor, .process = task};
        visit_statements(task->body, find_requests, &holdings);
        visit_statements(task->body, judge_release, &holdings);
    }
}
