// The routines that start a run: initial values, the span of the run, and the `initial` blocks.
#include "routines/routines.h"

#include "system/nesting.h"

#include <math.h>

static Expression *given_or(const size_t *settable_numbers, const Equation *equation, Expression *fallback) {
    const Variable *variable = equation->target;
    if (settable_numbers[variable->number] == 0) {
        return fallback;
    }
    const Intrinsic given = variable->type == &real_type ? CALL_INITIAL_REAL : CALL_INITIAL_WHOLE;
    return build((Expression){.kind = EXPR_CALL, .type = variable->type, .intrinsic = given},
                 OPERANDS(size_constant(settable_numbers[variable->number] - 1),
                          element_offset(variable, equation->indices), fallback));
}

static Statements initialise(const Equation *equation, Statement *definition, void *settable_numbers) {
    const Variable *variable = equation->target;
    if (variable->role == ROLE_TERM) {
        return STATEMENTS(definition);
    }
    Expression *value = given_or(settable_numbers, equation, equation->value);
    Expression *target = definition->operands.items[0];
    if (variable->role == ROLE_RESOURCE) {
        return STATEMENTS(
            call_statement(CALL_SET_CAPACITY, OPERANDS(target, value, site(equation->span, variable->name))));
    }
    return STATEMENTS(assignment(target, value));
}

// By a variable's number, its place from 1 among those that can be set from outside.
static size_t *list_settable(Code *code) {
    size_t *numbers = allocate(code->system->variables.count * sizeof *numbers);
    EACH (variable, code->system->variables) {
        if (is_settable(variable)) {
            PUSH(code->settable, variable);
            numbers[variable->number] = code->settable.count;
        }
    }
    return numbers;
}

// Initial values may use the time, so the start is worked out first.
static void make_initialise(Code *code) {
    const System *system = code->system;
    Expression *from = system->plan.from;
    size_t *settable_numbers = list_settable(code);
    Demand demand = {.terms = {system->initial, code->terms.stores_all}};
    demand_expression(&demand, from);
    Statements body = supply(&demand, NULL, initialise, settable_numbers);
    if (from != NULL) {
        PUSH(body, call_statement(CALL_SET_START, OPERANDS(from, quoted_site(from->span))));
    }
    EACH (variable, system->variables) {
        if (variable->role != ROLE_TERM) {
            demand_expression(&demand, read_scalar(variable));
        }
    }
    add_statements(&body, supply(&demand, NULL, initialise, settable_numbers));
    code->initialise = add_required_routine(code, "initialise", SIGNATURE_ACTION, HEAT_COLD, body);
}

static void make_plan(Code *code) {
    const Plan *plan = &code->system->plan;
    Expression *end = plan->to != NULL ? plan->to : real_constant(plan->has_run ? INFINITY : 0);
    Statements body = STATEMENTS(call_statement(CALL_SET_END, OPERANDS(end, site(plan->run_span, "run"))));
    if (plan->warmup != NULL) {
        PUSH(body, call_statement(CALL_SET_WARMUP, OPERANDS(plan->warmup, quoted_site(plan->warmup->span))));
    }
    EACH (timing, plan->observation_times) {
        add_statements(
            &body,
            set_timing(timing, size_constant(code->clock_count + code->observation_clock_count), true));
        code->observation_clock_count += clocks_of(timing);
    }
    code->plan =
        add_required_routine(code, "plan", SIGNATURE_ACTION, HEAT_COLD, supply_once(code->terms, body));
}

static void make_reset_statistics(Code *code) {
    Statements body = {0};
    EACH (variable, code->system->variables) {
        for (size_t index = 0; variable->is_statistic && index < variable->initial.count; index++) {
            const Equation *equation = variable->initial.items[index];
            Statement *reset = assignment(read_element(variable, equation->indices), equation->value);
            add_in_loops(&body, equation->context.loops, STATEMENTS(reset));
        }
    }
    code->reset_statistics =
        add_routine(code, "reset_statistics", SIGNATURE_ACTION, HEAT_COLD, add_touches(code, body));
}

void make_start(Code *code) {
    make_initialise(code);
    make_plan(code);
    code->open = add_routine(code, "open", SIGNATURE_ACTION, HEAT_COLD,
                             prepare_body(code, code->system->opening, (Context){0}, NULL));
    if (code->system->plan.warmup != NULL) {
        make_reset_statistics(code);
    }
}
