// Submodels that are never active, values that a state never takes, and events and processes that never run.
#include "advice/advisor.h"
#include "advice/possible.h"

static bool has_ports(const Scope *model) {
    EACH (symbol, model->symbols) {
        if (symbol->kind == ITEM_PORT) {
            return true;
        }
    }
    return false;
}

// A model that no experiment reaches may be a part for another file to drive: it is taken for one if it has
// ports, or no `initial` block.
static Entries find_entries(const Analyser *analyser) {
    const System *system = analyser->system;
    const bool is_part = system->name == NULL && has_ports(analyser->root);
    const bool is_passive = system->name == NULL && system->opening.count == 0;
    Entries entries = {0};
    EACH (task, system->tasks) {
        if (is_part || (is_passive && !task->is_launched)) {
            PUSH(entries, task);
        }
    }
    return entries;
}

static const char *explain_unreached(const Symbol *submodel) {
    EACH (change, system_of(submodel->scope)->switches) {
        if (change.to == submodel->inner->context.mode) {
            return format("the switch to it on %s can never happen",
                          span_mention(change.span, submodel->name.span));
        }
    }
    return format("add a rule with 'switch to %s'; only the first submodel is active at the start",
                  submodel->name.text);
}

static void judge_submodel(Advisor *advisor, Possibilities *known, const Symbol *submodel) {
    if (can_be_active(known, submodel->inner->context.mode)) {
        acquit(advisor, submodel->name.span);
    } else {
        SUSPECT(advisor, submodel->name.span, "the submodel '%s' is never reached", submodel->name.text)
            ->help = explain_unreached(submodel);
    }
}

static void judge_task(Advisor *advisor, const Possibilities *known, const Symbol *symbol) {
    const Task *task = symbol->task;
    if (can_run(known, task)) {
        acquit(advisor, symbol->name.span);
        return;
    }
    const char *verb = task->is_process ? "start" : "schedule";
    Diagnostic *warning = SUSPECT(advisor, symbol->name.span, "%s is never %s", symbol_in_prose(symbol),
                                  task->is_process ? "started" : "scheduled");
    warning->label = task->is_launched ? format("what would %s it never runs", verb) : NULL;
    warning->help =
        format("write '%s %s' in an 'initial' block, or in something that does run", verb, symbol->name.text);
}

// A value is in use if any variable of its type can take it. It is missed only by a state that changes.
static void judge_value(Advisor *advisor, Possibilities *known, const Symbol *enumeration, size_t place) {
    const Name value = item_of(enumeration)->values.items[place];
    EACH (variable, system_of(enumeration->scope)->variables) {
        if (variable->type != enumeration->type || variable->role == ROLE_CONSTANT) {
            continue;
        }
        if (can_take(known, variable, place)) {
            acquit(advisor, value.span);
        } else if (variable->role == ROLE_STATE && !variable->is_hidden &&
                   can_be_active(known, variable->mode)) {
            SUSPECT(advisor, value.span, "the state '%s' can never be '%s'", variable->name, value.text)
                ->help =
                "no transition or rule leads there from the initial state; add one, or remove the value";
        }
    }
}

void advise_on_reachability(Advisor *advisor, const Analyser *analyser) {
    Possibilities *known = find_possibilities(analyser->system, find_entries(analyser));
    EACH (symbol, analyser->symbols) {
        // The warning about a submodel stands for all that is in it.
        if (!can_be_active(known, symbol->scope->context.mode)) {
            continue;
        }
        if (symbol->kind == ITEM_SUBMODEL) {
            judge_submodel(advisor, known, symbol);
        } else if (symbol->kind == ITEM_EVENT || symbol->kind == ITEM_PROCESS) {
            judge_task(advisor, known, symbol);
        } else if (symbol->kind == ITEM_ENUMERATION) {
            for (size_t place = 0; place < symbol->type->names.count; place++) {
                judge_value(advisor, known, symbol, place);
            }
        }
    }
}
