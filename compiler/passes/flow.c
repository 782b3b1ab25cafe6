#include "passes/flow.h"

#include "passes/block.h"

static Flow flow_in(const Flows *flows, const Expression *expression) {
    if (expression->kind == EXPR_PAST) {
        return flows->of_signal[expression->delay->number] | flow_in(flows, expression->delay->lag);
    }
    Flow flow = expression->kind == EXPR_TIME ? FLOWS_WITH_TIME : FLOWS_NOT;
    if (expression->kind == EXPR_VARIABLE && !is_local(expression->variable)) {
        const Variable *variable = expression->variable;
        const bool is_added = variable->number >= flows->variable_count;
        flow = is_added ? flow_in(flows, variable->definitions.items[0]->value)
                        : flows->of_variable[variable->number];
    }
    EACH (part, expression->operands) {
        flow |= flow_in(flows, part);
    }
    return flow;
}

Flow flow_of(const System *system, const Expression *expression) {
    return expression != NULL ? flow_in(system->flows, expression) : FLOWS_NOT;
}

static bool widen(Flow *flow, Flow more) {
    const Flow before = *flow;
    *flow |= more;
    return *flow != before;
}

// One round in the order of the schedule settles all but what goes round through a delay or an array.
const Flows *trace_flows(const System *system) {
    Flows *flows = NEW(Flows, allocate(system->variables.count * sizeof(Flow)),
                       allocate(system->delays.count * sizeof(Flow)), system->variables.count);
    EACH (variable, system->variables) {
        flows->of_variable[variable->number] = is_continuous(variable) ? FLOWS_WITH_STATES : FLOWS_NOT;
    }
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        EACH (block, system->terms->blocks) {
            EACH (provision, block->provisions) {
                const Equation *equation = provision.equation;
                has_changed |=
                    widen(&flows->of_variable[equation->target->number], flow_in(flows, equation->value));
            }
        }
        EACH (delay, system->delays) {
            has_changed |= widen(&flows->of_signal[delay->number], flow_in(flows, delay->signal));
        }
    }
    return flows;
}
