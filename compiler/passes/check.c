#include "passes/check.h"

#include "passes/bounds.h"
#include "passes/coverage.h"
#include "passes/flow.h"
#include "passes/schedule.h"

static void keep_awake(const Expression *expression, void *context) {
    if (expression->kind != EXPR_VARIABLE || expression->variable->mark == *(unsigned *)context) {
        return;
    }
    expression->variable->mark = *(unsigned *)context;
    expression->variable->is_read_while_inactive = true;
    EACH (equation, expression->variable->definitions) {
        visit(equation->value, keep_awake, context);
    }
}

// A submodel's terms are normally worked out only while it is active. One that is read from outside is
// always worked out, from the frozen states, and so is all that it reads.
static void find_terms_read_while_inactive(System *system) {
    unsigned mark = fresh_mark();
    EACH (variable, system->variables) {
        if (variable->is_read_while_inactive) {
            keep_awake(&(Expression){.kind = EXPR_VARIABLE, .variable = variable}, &mark);
        }
    }
    EACH (delay, system->delays) {
        visit(delay->signal, keep_awake, &mark);
        visit(delay->lag, keep_awake, &mark);
    }
    EACH (wait, system->waits) {
        visit(wait->condition, keep_awake, &mark);
    }
}

static void check_steady(const System *system, const Expression *time, Diagnostics *diagnostics) {
    if (flow_of(system, time) != FLOWS_NOT) {
        report_error(diagnostics, time->span, "a clock cannot follow a value that changes continuously")
            ->help = "use a parameter or a state that only rules change, or write 'when time >= ...'";
    }
}

static void check_timing(const System *system, const Timing *timing, Diagnostics *diagnostics) {
    if (timing != NULL) {
        check_steady(system, timing->period, diagnostics);
        check_steady(system, timing->from, diagnostics);
        EACH (time, timing->times) {
            check_steady(system, time, diagnostics);
        }
    }
}

static bool has_same_clock(const Rule *rule, const Equation *equation, Context context) {
    return rule->context.mode == context.mode && rule->context.loops.items == context.loops.items &&
           are_alike(rule->timing->period, equation->timing->period) &&
           are_alike(rule->timing->from, equation->timing->from);
}

// The components of an array share one clock, unless its times differ from one to the next.
static Context clock_context(const Equation *equation) {
    const Timing *timing = equation->timing;
    Context context = {.mode = equation->context.component_loops == 0 ? equation->context.mode : NULL};
    for (size_t depth = 0; depth < equation->context.component_loops; depth++) {
        const Variable *index = equation->context.loops.items[depth]->index;
        if (mentions(timing->period, index) || (timing->from != NULL && mentions(timing->from, index))) {
            context.loops = timing->loops;
        }
    }
    context.component_loops = context.loops.count;
    return context;
}

static void group_transitions(System *system) {
    const size_t first = system->rules.count;
    EACH (variable, system->variables) {
        EACH (equation, variable->transitions) {
            const Context context = clock_context(equation);
            size_t index = first;
            while (index < system->rules.count &&
                   !has_same_clock(system->rules.items[index], equation, context)) {
                index++;
            }
            if (index == system->rules.count) {
                PUSH(system->rules, NEW(Rule, .trigger = TRIGGER_TRANSITION, .span = equation->timing->span,
                                        .context = context, .timing = equation->timing));
            }
            PUSH(system->rules.items[index]->transitions, equation);
        }
    }
}

void check_system(System *system, Diagnostics *diagnostics) {
    find_terms_read_while_inactive(system);
    check_bounds(system, diagnostics);
    check_coverage(system, diagnostics);
    system->terms = schedule_terms(system, diagnostics);
    system->initial = schedule_initial_values(system, diagnostics);
    system->flows = trace_flows(system);
    group_transitions(system);
    EACH (rule, system->rules) {
        check_timing(system, rule->timing, diagnostics);
    }
}
