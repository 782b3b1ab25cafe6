// One tick of a discrete model in lanes: the statistics, the transitions, and a look at each guard and
// condition. Here what varies is whatever a tick changes. In scalar code that mark means nothing, so it can
// be set late.
#include "routines/lanes.h"

#include "gest/internal/lanes/bank.h"
#include "passes/hoist.h"
#include "system/nesting.h"

#include <assert.h>
#include <float.h>

enum { MOST_RESIDENTS = 256 };

typedef struct {
    bool has_grown;
    Variables residents;
} Marker;

static Expression *mark_expression(Expression *expression, void *context) {
    Expression *marked = with_span(map_operands(expression, mark_expression, context), expression->span);
    marked->varies |= marked->kind == EXPR_TIME ||
                      (marked->kind == EXPR_VARIABLE && marked->variable->varies) ||
                      (marked->kind == EXPR_ARGUMENT && same(marked->text, "span"));
    return marked;
}

static void mark_variable(Marker *marker, Variable *variable) {
    if (!variable->varies) {
        variable->varies = true;
        marker->has_grown = true;
        if (variable->role == ROLE_STATE) {
            PUSH(marker->residents, variable);
        }
    }
}

// What is assigned under a varying condition varies too.
static Statements mark_statements(Marker *marker, Statements statements, bool is_conditional) {
    Statements marked = {0};
    EACH (original, statements) {
        Statement *statement = duplicate(original, sizeof *original);
        bool varies = is_conditional;
        statement->operands = (Expressions){0};
        EACH (expression, original->operands) {
            PUSH(statement->operands, mark_expression(expression, NULL));
            varies |= LAST(statement->operands)->varies || LAST(statement->operands)->has_effect;
        }
        assert(statement->kind != STATEMENT_ASSIGN || statement->operands.items != NULL);
        Variable *target = statement->kind == STATEMENT_ASSIGN ? statement->operands.items[0]->variable
                                                               : statement->variable;
        if ((statement->kind == STATEMENT_ASSIGN || statement->kind == STATEMENT_DECLARE) &&
            (varies || target->role == ROLE_STATE)) {
            mark_variable(marker, target);
        }
        statement->body = mark_statements(marker, original->body, varies);
        statement->otherwise = mark_statements(marker, original->otherwise, varies);
        PUSH(marked, statement);
    }
    return marked;
}

static Statement *alert(Expression *condition) {
    return simple_statement(STATEMENT_ALERT, OPERANDS(condition));
}

// Beyond this a real is no longer finite, or a sum of a few integers no longer exact as a double.
static Expression *is_unsafe(Expression *element) {
    const double largest = element->type == &real_type ? DBL_MAX : GEST_LARGEST_LANE_INTEGER;
    return unary(OP_NOT,
                 binary(OP_AT_MOST, unary(OP_ABS, cast(&real_type, element)), real_constant(largest)));
}

// A check that could fail the run becomes an alert, and is made as the run leaves its lane.
static Statements with_alerts_for_checks(Statements statements) {
    Statements replaced = {0};
    EACH (original, statements) {
        Statement *statement = duplicate(original, sizeof *original);
        statement->body = with_alerts_for_checks(original->body);
        statement->otherwise = with_alerts_for_checks(original->otherwise);
        PUSH(replaced, statement);
        Expression *target = statement->kind == STATEMENT_ASSIGN ? statement->operands.items[0] : NULL;
        if (target != NULL && target->variable->transitions.count > 0 && is_number_type(target->type)) {
            statement->operands = OPERANDS(target, assigned_value(original));
            PUSH(replaced, alert(is_unsafe(target)));
        }
    }
    return replaced;
}

static Statements condition_alerts(const Code *code) {
    Statements alerts = {0};
    EACH (rule, code->system->rules) {
        if (!is_conditional(rule->trigger)) {
            continue;
        }
        Expression *number = binary(OP_ADD, turn_number(rule->context.loops), size_constant(rule->first));
        Expression *held =
            rule->trigger == TRIGGER_WHEN ? call(CALL_HAS_FIRED, OPERANDS(number)) : truth(false);
        add_in_context(&alerts, rule->context.loops, mode_condition(rule->context.mode, NULL),
                       STATEMENTS(alert(binary(OP_UNEQUAL, rule->subject, held))));
    }
    if (code->system->plan.until != NULL) {
        PUSH(alerts, alert(code->system->plan.until));
    }
    return hoist(supply_once(code->system, alerts, AS_WRITTEN));
}

static void add_transfers(Splitter *splitter, Variable *resident, Statements *unload) {
    Expressions indices = {0};
    const Loops loops = loops_over(resident->sizes, &indices);
    Expression *element = read_element(resident, indices);
    reside_in_bank(splitter, resident);
    Expression *slot = resident_slot(splitter, element);
    Statements load = STATEMENTS(hold_in_slot(slot, element));
    Expression *held = call(CALL_HELD_IN_LANE, OPERANDS(slot));
    Statements store = STATEMENTS(assignment(element, cast(resident->type, held)));
    if (resident->transitions.count > 0 && is_number_type(resident->type)) {
        // The run is then made again without lanes, and says in its own words what is wrong, if anything is.
        Statement *spoil = call_statement(CALL_FAIL_OVERFLOW, OPERANDS(site(resident->span, resident->name)));
        store = STATEMENTS(if_then(is_unsafe(resident->type == &real_type ? held : cast(&integer_type, held)),
                                   STATEMENTS(spoil)),
                           store.items[0]);
    }
    add_in_loops(splitter->load, loops, load);
    add_in_loops(unload, loops, store);
    if (!is_plain_type(resident->type)) {
        splitter->obstacle = "a transition changes a record or a handle";
    }
}

void make_lane_ticks(Code *code, Splitter *splitter) {
    if (code->flows && code->guards.count > 0) {
        splitter->obstacle = "a condition in a discrete model reads the time between ticks";
        return;
    }
    Statements tick = {0};
    PUSH(tick, block_statement(STATEMENT_BLOCK,
                               code->accumulate != NULL ? code->accumulate->body : (Statements){0}));
    PUSH(tick,
         block_statement(STATEMENT_BLOCK, with_draws_apart(with_alerts_for_checks(code->transition->body))));
    PUSH(tick, block_statement(STATEMENT_BLOCK,
                               code->bound_guards != NULL ? code->bound_guards->body : (Statements){0}));
    PUSH(tick, block_statement(STATEMENT_BLOCK, condition_alerts(code)));
    Marker marker = {.has_grown = true};
    Statements marked = {0};
    while (marker.has_grown) {
        marker.has_grown = false;
        marked = mark_statements(&marker, tick, false);
    }
    Statements unload = {0};
    EACH (resident, marker.residents) {
        add_transfers(splitter, resident, &unload);
    }
    if (splitter->slot_count > MOST_RESIDENTS || code->is_large) {
        splitter->obstacle = "the model is too large";
    }
    const Statements lanes =
        splitter->obstacle == NULL ? split_statements(splitter, marked) : (Statements){0};
    if (splitter->obstacle == NULL) {
        code->lane_tick = add_required_routine(code, "tick_in_lanes", SIGNATURE_LANE_TICK, HEAT_HOT, lanes);
        code->unload_lane = add_required_routine(code, "unload_lane", SIGNATURE_BANK, HEAT_WARM, unload);
    }
}
