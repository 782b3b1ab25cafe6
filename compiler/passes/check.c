#include "passes/check.h"

#include "passes/bounds.h"
#include "passes/coverage.h"
#include "passes/flow.h"
#include "passes/schedule.h"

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

void order_equations(System *system, Diagnostics *diagnostics) {
    system->terms = schedule_terms(system, diagnostics);
    system->initial = schedule_initial_values(system, diagnostics);
    system->flows = trace_flows(system);
}

void check_equations(System *system, Diagnostics *diagnostics) {
    const Set misplaced = check_bounds(system, diagnostics);
    check_coverage(system, &misplaced, diagnostics);
    order_equations(system, diagnostics);
}

void check_clocks(System *system, Diagnostics *diagnostics) {
    group_transitions(system);
    EACH (rule, system->rules) {
        check_timing(system, rule->timing, diagnostics);
    }
}
