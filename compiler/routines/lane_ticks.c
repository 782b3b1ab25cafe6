// One tick of a discrete model in lanes: the statistics, the transitions, and a look at each guard and
// condition. Here what varies is whatever a tick changes.
#include "routines/lanes.h"

#include "gest/internal/lanes/bank.h"
#include "passes/hoist.h"
#include "system/nesting.h"

#include <float.h>

enum { MOST_RESIDENTS = 256 };

typedef struct {
    Set *varying;
    bool has_grown;
    bool is_conditional; // the statement at hand is under a varying condition
    Variables residents;
} Spreader;

static Expression *spread_in(Expression *expression, void *spreader) {
    return with_variation(expression, ((Spreader *)spreader)->varying);
}

static void add_varying(Spreader *spreader, Variable *variable) {
    if (set_add(spreader->varying, variable)) {
        spreader->has_grown = true;
        if (variable->role == ROLE_STATE) {
            PUSH(spreader->residents, variable);
        }
    }
}

// What is assigned under a varying condition varies too.
static void spread_variation(Statement *statement, Statements *out, void *context) {
    Spreader *spreader = context;
    const bool was_conditional = spreader->is_conditional;
    bool varies = was_conditional;
    statement->operands = transform_all(statement->operands, spread_in, spreader);
    EACH (expression, statement->operands) {
        varies |= expression->varies || expression->has_effect;
    }
    if (statement->kind == STATEMENT_ASSIGN || statement->kind == STATEMENT_DECLARE) {
        Variable *target = statement->kind == STATEMENT_ASSIGN ? statement->operands.items[0]->variable
                                                               : statement->variable;
        if (varies || target->role == ROLE_STATE) {
            add_varying(spreader, target);
        }
    }
    spreader->is_conditional = varies;
    rewrite_nested(statement, spread_variation, spreader);
    spreader->is_conditional = was_conditional;
    PUSH(*out, statement);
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
static void alert_for_check(Statement *statement, Statements *out, void *context) {
    rewrite_nested(statement, alert_for_check, context);
    PUSH(*out, statement);
    Expression *target = statement->kind == STATEMENT_ASSIGN ? statement->operands.items[0] : NULL;
    if (target != NULL && target->variable->transitions.count > 0 && is_number_type(target->type)) {
        statement->operands = OPERANDS(target, assigned_value(statement));
        PUSH(*out, alert(is_unsafe(target)));
    }
}

static Statements condition_alerts(const Code *code) {
    Statements alerts = {0};
    EACH (made, code->rules) {
        const Rule *rule = made->rule;
        if (!is_conditional(rule->trigger)) {
            continue;
        }
        Expression *number = turn_from(made->first, rule->context.loops);
        Expression *held =
            rule->trigger == TRIGGER_WHEN ? call(CALL_IS_SPENT, OPERANDS(number)) : truth(false);
        add_in_context(&alerts, rule->context.loops, mode_condition(rule->context.mode, NULL),
                       STATEMENTS(alert(binary(OP_UNEQUAL, made->condition, held))));
    }
    if (code->until != NULL) {
        PUSH(alerts, alert(code->until));
    }
    return hoist(supply_once(code->terms, alerts));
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

static Statement *as_block(const Routine *routine) {
    return block_statement(STATEMENT_BLOCK, routine != NULL ? routine->body : (Statements){0});
}

void make_lane_ticks(Code *code, Splitter *splitter) {
    if (code->flows && code->guards.count > 0) {
        splitter->obstacle = "a condition in a discrete model reads the time between ticks";
        return;
    }
    const Statements transitions =
        with_draws_apart(map_statements(code->transition->body, alert_for_check, NULL));
    const Statements tick =
        STATEMENTS(as_block(code->accumulate), block_statement(STATEMENT_BLOCK, transitions),
                   as_block(code->bound_guards), block_statement(STATEMENT_BLOCK, condition_alerts(code)));
    Spreader spreader = {allocate(sizeof(Set)), .has_grown = true};
    Statements spread = {0};
    while (spreader.has_grown) {
        spreader.has_grown = false;
        spread = map_statements(tick, spread_variation, &spreader);
    }
    splitter->varying = spreader.varying;
    Statements unload = {0};
    EACH (resident, spreader.residents) {
        add_transfers(splitter, resident, &unload);
    }
    if (splitter->slot_count > MOST_RESIDENTS || code->is_large) {
        splitter->obstacle = "the model is too large";
    }
    const Statements lanes =
        splitter->obstacle == NULL ? split_statements(splitter, spread) : (Statements){0};
    if (splitter->obstacle == NULL) {
        code->lane_tick = add_required_routine(code, "tick_in_lanes", SIGNATURE_LANE_TICK, HEAT_HOT, lanes);
        code->lane_tick->varying = spreader.varying;
        code->unload_lane = add_required_routine(code, "unload_lane", SIGNATURE_BANK, HEAT_WARM, unload);
    }
}
