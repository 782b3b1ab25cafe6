// The routines of rules and transitions, and of their clocks.
#include "routines/routines.h"

#include "system/nesting.h"

Statements set_timing(const Timing *timing, Expression *clock, bool ticks_at_start) {
    Statements statements = {0};
    if (timing->period != NULL) {
        Expression *from = timing->from;
        Expression *place = quoted_site(timing->period->span);
        from = from == NULL && ticks_at_start ? call(CALL_START_TIME, NO_OPERANDS) : from;
        PUSH(statements,
             from != NULL ? call_statement(CALL_SET_PERIOD_FROM, OPERANDS(clock, timing->period, from, place))
                          : call_statement(CALL_SET_PERIOD, OPERANDS(clock, timing->period, place)));
    }
    for (size_t index = 0; index < timing->times.count; index++) {
        Expression *time = timing->times.items[index];
        PUSH(statements, call_statement(CALL_SET_TIME, OPERANDS(binary(OP_ADD, clock, size_constant(index)),
                                                                time, quoted_site(timing->span))));
    }
    return statements;
}

static const char *rule_name(const Rule *rule, const char *suffix) {
    const char *label = rule->label != NULL && strrchr(rule->label, '.') != NULL
                            ? strrchr(rule->label, '.') + 1
                            : rule->label;
    return format("%s%s", label != NULL ? label : format("rule_on_line_%d", span_position(rule->span).line),
                  suffix);
}

// Declares the indices of an element, and returns the condition that it exists and its submodel is active.
static Expression *enter_element(Statements *statements, const Rule *rule, Expression *element) {
    Expression *exists = declare_turn(statements, rule->context.loops, element);
    return binary(OP_AND, exists, mode_condition(rule->context.mode, NULL));
}

static Routine *make_is_active(Code *code, const Rule *rule) {
    Statements body = {0};
    Expression *is_active = enter_element(&body, rule, argument("element"));
    PUSH(body, return_statement(is_active));
    return has_value(is_active, 1)
               ? NULL
               : add_routine(code, rule_name(rule, "_is_active"), SIGNATURE_ELEMENT_TEST, HEAT_WARM, body);
}

static Expression *is_ready(Statements *statements, const RuleCode *made, Expression *element) {
    Expression *holds = binary(OP_AND, enter_element(statements, made->rule, element), made->condition);
    if (made->rule->trigger == TRIGGER_WHENEVER) {
        return holds;
    }
    return call(CALL_HAS_BECOME, OPERANDS(binary(OP_ADD, element, size_constant(made->first)), holds));
}

// An element stays touched for as long as it is ready.
static Statements search_touched(const RuleCode *made) {
    Expression *number = size_constant(made->number);
    Variable *candidate = new_local("candidate", &integer_type);
    Expression *element = read_scalar(candidate);
    Statements found = STATEMENTS(return_statement(element));
    Statements turn = STATEMENTS(
        declaration(candidate, call(CALL_NEXT_TOUCHED, OPERANDS(number, argument("element")))),
        if_then(binary(OP_EQUAL, element, integer_constant(turn_count(made->rule->context.loops))), found));
    Expression *is_found = is_ready(&turn, made, element);
    PUSH(turn, if_then(is_found, found));
    PUSH(turn, call_statement(CALL_SETTLE_ELEMENT, OPERANDS(number, element)));
    return STATEMENTS(block_statement(STATEMENT_LOOP, turn));
}

static Routine *make_find_ready(Code *code, const RuleCode *made) {
    const Rule *rule = made->rule;
    const int64_t count = turn_count(rule->context.loops);
    Statements body = {0};
    if (rule->context.loops.count == 0) {
        PUSH(body, return_statement(choose(is_ready(&body, made, integer_constant(0)), integer_constant(0),
                                           integer_constant(1))));
    } else if (made->is_tracked) {
        body = search_touched(made);
    } else {
        Variable *candidate = new_loop("candidate", integer_constant(0), integer_constant(count - 1))->index;
        Statements turn = {0};
        PUSH(turn, if_then(is_ready(&turn, made, read_scalar(candidate)),
                           STATEMENTS(return_statement(read_scalar(candidate)))));
        body = STATEMENTS(for_statement(candidate, argument("element"), integer_constant(count - 1), turn),
                          return_statement(integer_constant(count)));
    }
    at_span(body.items[0], rule->span);
    return add_routine(code, rule_name(rule, "_find_ready"), SIGNATURE_FIND, HEAT_HOT,
                       supply_once(code->terms, body));
}

static Routine *make_body(Code *code, const Rule *rule, const char *suffix, Statements body) {
    return add_required_routine(code, rule_name(rule, suffix), SIGNATURE_ELEMENT_ACTION, HEAT_WARM,
                                prepare_body(code, body, rule->context, NULL));
}

static void add_clocks(Code *code, RuleCode *made, Statements *settings) {
    const Timing *timing = made->rule->timing;
    const Loops loops = made->rule->context.loops;
    made->clocks = clocks_of(timing);
    made->first = code->clock_count;
    code->clock_count += made->clocks * (size_t)turn_count(loops);
    Expression *offset = binary(OP_MULTIPLY, turn_number(loops), size_constant(made->clocks));
    add_in_loops(settings, loops,
                 set_timing(timing, binary(OP_ADD, offset, size_constant(made->first)), false));
    code->clocks_vary |= may_change(code->system, timing->period) || may_change(code->system, timing->from);
    EACH (time, timing->times) {
        code->clocks_vary |= may_change(code->system, time);
    }
}

static gest_writes writes_of_rule(const Code *code, const Rule *rule) {
    Statements writes = {0};
    add_statements(&writes, rule->body);
    EACH (equation, rule->transitions) {
        PUSH(writes, assignment(read_element(equation->target, equation->indices), equation->value));
    }
    return writes_of(code, writes, rule->context.mode);
}

static void count_state(const Expression *expression, void *count) {
    *(size_t *)count += expression->kind == EXPR_VARIABLE && expression->variable->derivatives.count > 0;
}

static bool reads_several_states(const Code *code, const Rule *rule) {
    size_t count = 0;
    visit_through_terms(code->system, OPERANDS(rule->subject, rule->level), count_state, &count);
    return count > 1;
}

void make_rules(Code *code) {
    Statements settings = {0};
    EACH (made, code->rules) {
        const Rule *rule = made->rule;
        made->writes = writes_of_rule(code, rule);
        made->is_mutual = is_crossing(rule->trigger) && reads_several_states(code, rule);
        made->is_active = make_is_active(code, rule);
        if (rule->timing != NULL) {
            add_clocks(code, made, &settings);
        }
        if (rule->trigger == TRIGGER_WHEN) {
            made->first = code->condition_count;
            code->condition_count += (size_t)turn_count(rule->context.loops);
        }
        made->find_ready = is_conditional(rule->trigger) ? make_find_ready(code, made) : NULL;
        made->fire = rule->trigger != TRIGGER_TRANSITION ? make_body(code, rule, "", rule->body) : NULL;
        made->reach_limit = rule->has_limit ? make_body(code, rule, "_in_the_limit", rule->limit) : NULL;
    }
    code->set_clocks =
        add_routine(code, "set_clocks", SIGNATURE_ACTION, HEAT_COLD, supply_once(code->terms, settings));
}

typedef struct {
    Code *code;
    bool has_one_clock;
    Variable **next_values; // by a variable's number
    Statements declarations;
} Stager;

static Expression *next_value(Stager *stager, const Equation *equation) {
    const Variable *state = equation->target;
    Variable **next = &stager->next_values[state->number];
    if (*next == NULL) {
        *next = new_local(format("next_%s", state->name), state->type);
        (*next)->sizes = state->sizes;
        if (stager->code->is_large) {
            set_add(&stager->code->stored, *next);
        } else if (state->sizes.count == 0) {
            PUSH(stager->declarations, declaration(*next, NULL));
        }
    }
    return read_element(*next, equation->indices);
}

static Expression *is_due(const RuleCode *made) {
    return call(CALL_IS_DUE, OPERANDS(turn_from(made->first, made->rule->context.loops)));
}

static void add_if_due(const Stager *stager, const RuleCode *made, Statements *statements, Statements body) {
    if (stager->has_one_clock) {
        add_statements(statements, body);
    } else {
        Expression *condition = made->rule->context.loops.count == 0 ? is_due(made) : truth(true);
        PUSH(*statements, if_then(condition, body));
    }
}

static void stage_transitions(Stager *stager, const RuleCode *made, Statements *reads, Statements *writes) {
    const Rule *rule = made->rule;
    Statements own_reads = {0};
    Statements own_writes = {0};
    EACH (equation, rule->transitions) {
        Expression *next = next_value(stager, equation);
        Expression *target = read_element(equation->target, equation->indices);
        Expression *condition = mode_condition(equation->context.mode, rule->context.mode);
        condition = rule->context.loops.count > 0 ? binary(OP_AND, is_due(made), condition) : condition;
        merge_into_context(&own_reads, equation->context.loops, condition,
                           STATEMENTS(at_span(assignment(next, equation->value), equation->span)));
        merge_into_context(&own_writes, equation->context.loops, condition,
                           STATEMENTS(assignment(target, checked_value(target, next, equation->span))));
    }
    add_if_due(stager, made, reads, supply_once(stager->code->terms, own_reads));
    add_if_due(stager, made, writes, add_touches(stager->code, own_writes));
}

// All transitions that are due read, and only then do any write.
void make_transitions(Code *code) {
    Stager stager = {.code = code,
                     .next_values = allocate(code->system->variables.count * sizeof(Variable *))};
    size_t clock_count = 0;
    EACH (rule, code->system->rules) {
        clock_count += rule->trigger == TRIGGER_TRANSITION ? 1 + rule->context.loops.count : 0;
    }
    stager.has_one_clock = clock_count == 1;
    Statements reads = {0};
    Statements writes = {0};
    EACH (made, code->rules) {
        if (made->rule->trigger == TRIGGER_TRANSITION) {
            stage_transitions(&stager, made, &reads, &writes);
        }
    }
    add_statements(&stager.declarations, reads);
    add_statements(&stager.declarations, writes);
    code->transition = add_routine(code, "transition", SIGNATURE_ACTION, HEAT_HOT, stager.declarations);
}
