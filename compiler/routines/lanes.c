#include "routines/lanes.h"

#include "gest/internal/lanes/bank.h"
#include "system/evaluate.h"
#include "system/nesting.h"

enum { MOST_STATES = 32, MOST_SLOTS = 4096 };

// Numbers one more of something for each turn of the loops, and returns the number for the present turn.
static Expression *take_number(Splitter *splitter, size_t *taken) {
    const int64_t count = turn_count(splitter->loops);
    if (count > MOST_SLOTS || *taken > MOST_SLOTS) {
        splitter->obstacle = "the model is too large";
        return integer_constant(0);
    }
    Expression *number = turn_from(*taken, splitter->loops);
    *taken += (size_t)count;
    return number;
}

void reside_in_bank(Splitter *splitter, const Variable *variable) {
    address_put(&splitter->slots, variable, size_constant(splitter->slot_count));
    splitter->slot_count += (size_t)element_count(variable);
}

Expression *resident_slot(const Splitter *splitter, const Expression *element) {
    Expression *first = address_get(&splitter->slots, element->variable);
    return first != NULL ? binary(OP_ADD, element_offset(element->variable, element->operands), first) : NULL;
}

static Expression *read_slot(Expression *slot) {
    return as_varying(call(CALL_LANE_HELD, OPERANDS(slot)));
}

static Statement *keep_in_slot(Expression *slot, Expression *value) {
    Expression *keeping = as_varying(call(CALL_LANE_KEEP, OPERANDS(slot, value)));
    return simple_statement(STATEMENT_CALL, OPERANDS(keeping));
}

Statement *hold_in_slot(Expression *slot, Expression *value) {
    return value->type == &integer_type
               ? call_statement(CALL_HOLD_INTEGER, OPERANDS(argument("bank"), slot, value))
               : call_statement(CALL_HOLD_IN_LANE, OPERANDS(slot, cast(&real_type, value)));
}

static Expression *hold(Splitter *splitter, Expression *value) {
    const bool may_be_inexact =
        value->type == &integer_type &&
        !(is_constant(value) && fabs((double)value->constant.whole) <= GEST_LARGEST_LANE_INTEGER);
    if (is_closed(value) && !may_be_inexact) {
        return cast(&real_type, value);
    }
    Expression *slot = take_number(splitter, &splitter->slot_count);
    PUSH(*splitter->load, hold_in_slot(slot, value));
    return read_slot(slot);
}

static Expression *choose_in_lanes(Expression *condition, Expression *then, Expression *otherwise) {
    return as_varying(call(CALL_LANE_CHOOSE, OPERANDS(condition, then, otherwise)));
}

// The scalar half of a branch is evaluated only in the runs that take it, if that is known as they enter.
static Expression *split_under(Splitter *splitter, Expression *condition, Expression *branch) {
    Statements *outer = splitter->load;
    Statements inner = {0};
    splitter->load = &inner;
    Expression *in_lanes = split_expression(branch, splitter);
    splitter->load = outer;
    add_if(outer, condition->varies ? truth(true) : condition, inner);
    return in_lanes;
}

static Expression *split_choice(Splitter *splitter, Expression *choice) {
    Expression *condition = operand(choice, 0);
    Expression *then = split_under(splitter, condition, operand(choice, 1));
    Expression *otherwise = split_under(splitter, unary(OP_NOT, condition), operand(choice, 2));
    return is_static(condition) ? as_varying(choose(condition, then, otherwise))
                                : choose_in_lanes(split_expression(condition, splitter), then, otherwise);
}

static Expression *split_variable(Splitter *splitter, Expression *reading) {
    EACH (index, reading->operands) {
        if (!is_static(index)) {
            splitter->obstacle = "an index is chosen as the model runs";
        }
    }
    Expression *slot = resident_slot(splitter, reading);
    return slot != NULL ? read_slot(slot) : reading;
}

static Expression *split_operands(Splitter *splitter, const Expression *whole) {
    Expression *in_lanes = as_varying(whole);
    in_lanes->operands = (Expressions){0};
    EACH (part, whole->operands) {
        PUSH(in_lanes->operands, split_expression(part, splitter));
    }
    return in_lanes;
}

// In lanes every value is a double, which holds sums of integers exactly as long as they stay small.
static Expression *split_operation(Splitter *splitter, Expression *operation) {
    const Operation kind = operation->operation;
    const bool stays_exact = kind == OP_ADD || kind == OP_SUBTRACT || kind == OP_NEGATE || kind == OP_CAST ||
                             kind == OP_MIN || kind == OP_MAX || kind == OP_ABS;
    if (operation->type == &integer_type && !stays_exact) {
        splitter->obstacle = "integers are multiplied, divided or rounded";
    }
    Expression *in_lanes = split_operands(splitter, operation);
    if (operation->type == &integer_type && kind == OP_NEGATE) {
        // An integer has no negative zero.
        in_lanes->operation = OP_SUBTRACT;
        in_lanes->operands = OPERANDS(real_constant(0), operand(in_lanes, 0));
    }
    return in_lanes;
}

// Of a list of constants, every entry is weighed.
static Expression *split_selection(Splitter *splitter, const Expression *selection) {
    enum { LONGEST = 16, HEAVIEST_INDEX = 8 };
    Expression *chosen = LAST(selection->operands);
    if (selection->operands.count > LONGEST + 1 || operand(selection, 0)->weight > HEAVIEST_INDEX) {
        splitter->obstacle = "a long list is read at each tick";
        return chosen;
    }
    Expression *place = split_expression(cast(&real_type, operand(selection, 0)), splitter);
    chosen = split_expression(chosen, splitter);
    for (size_t index = selection->operands.count - 2; index >= 1; index--) {
        chosen = choose_in_lanes(binary(OP_EQUAL, place, real_constant((double)index)),
                                 split_expression(operand(selection, index), splitter), chosen);
    }
    return chosen;
}

Expression *split_expression(Expression *expression, Splitter *splitter) {
    if (!expression->varies && !expression->has_effect && expression->kind != EXPR_LIST) {
        return hold(splitter, expression);
    }
    switch (expression->kind) {
    case EXPR_VARIABLE:
        return split_variable(splitter, expression);
    case EXPR_IF: // A run that slides has left its lane, so nothing is held there.
        return is_call(operand(expression, 0), CALL_IS_HELD)
                   ? split_expression(operand(expression, 2), splitter)
                   : split_choice(splitter, expression);
    case EXPR_OPERATION:
        return split_operation(splitter, expression);
    case EXPR_SELECT:
        return split_selection(splitter, expression);
    case EXPR_LIST:
        return split_operands(splitter, expression);
    case EXPR_TIME:
    case EXPR_ARGUMENT:
        return expression;
    default:
        splitter->obstacle = "a table, an array or a record is looked into at each tick";
        return expression;
    }
}

static void split_statement(Splitter *splitter, Statement *statement, Expression *mask, Statements *lanes);

static Statements split_body(Splitter *splitter, Statements body, Expression *mask, Statements *load) {
    Statements *outer = splitter->load;
    Statements lanes = {0};
    splitter->load = load;
    EACH (statement, body) {
        split_statement(splitter, statement, mask, &lanes);
    }
    splitter->load = outer;
    return lanes;
}

// Both branches run in all lanes, each under a mask.
static Statements split_branch(Splitter *splitter, Statements body, Expression *condition, Expression *mask,
                               Statements *load) {
    if (body.count == 0 || is_static(condition)) {
        return split_body(splitter, body, mask, load);
    }
    Statements lanes = {0};
    Expression *own_mask = NULL;
    if (condition->varies) {
        own_mask = hold_in_local(&lanes, "applies",
                                 as_varying(cast(&real_type, split_expression(condition, splitter))));
    } else {
        Expression *slot = take_number(splitter, &splitter->slot_count);
        PUSH(*load, hold_in_slot(slot, real_constant(1)));
        own_mask = read_slot(slot);
    }
    add_statements(&lanes, split_body(splitter, body,
                                      mask != NULL ? binary(OP_MULTIPLY, mask, own_mask) : own_mask, load));
    return STATEMENTS(block_statement(STATEMENT_BLOCK, lanes));
}

static void split_if(Splitter *splitter, const Statement *statement, Expression *mask, Statements *lanes) {
    Expression *condition = statement->operands.items[0];
    Statements loads[2] = {{0}, {0}};
    const Statements body = split_branch(splitter, statement->body, condition, mask, &loads[0]);
    const Statements otherwise =
        split_branch(splitter, statement->otherwise, unary(OP_NOT, condition), mask, &loads[1]);
    if (condition->varies) {
        add_statements(splitter->load, STATEMENTS(block_statement(STATEMENT_BLOCK, loads[0]),
                                                  block_statement(STATEMENT_BLOCK, loads[1])));
    } else {
        PUSH(*splitter->load, if_statement(condition, loads[0], loads[1]));
    }
    if (is_static(condition)) {
        PUSH(*lanes, if_statement(condition, body, otherwise));
    } else {
        add_statements(lanes, body);
        add_statements(lanes, otherwise);
    }
}

static void split_block(Splitter *splitter, const Statement *statement, Expression *mask, Statements *lanes) {
    const Loops outer = splitter->loops;
    if (statement->kind == STATEMENT_FOR) {
        Loop *loop =
            NEW(Loop, statement->variable, statement->operands.items[0], statement->operands.items[1]);
        if (!is_static(loop->low) || !is_static(loop->high)) {
            splitter->obstacle = "the length of a loop is chosen as the model runs";
        }
        splitter->loops = extend_loops(outer, loop);
    }
    Statement *halves[2] = {duplicate(statement, sizeof *statement), duplicate(statement, sizeof *statement)};
    halves[0]->body = (Statements){0};
    halves[1]->body = split_body(splitter, statement->body, mask, &halves[0]->body);
    splitter->loops = outer;
    PUSH(*splitter->load, halves[0]);
    PUSH(*lanes, halves[1]);
}

static void split_assignment(Splitter *splitter, const Statement *statement, Expression *mask,
                             Statements *lanes) {
    Expression *target = statement->operands.items[0];
    Expression *slot = resident_slot(splitter, target);
    Expression *value = split_expression(statement->operands.items[1], splitter);
    if (mask != NULL) {
        Expression *before = statement->kind == STATEMENT_RATE
                                 ? as_varying(call(CALL_LANE_RATE, OPERANDS(target)))
                                 : split_variable(splitter, as_varying(target));
        value = choose_in_lanes(mask, value, before);
    }
    Statement *in_lanes =
        slot != NULL ? keep_in_slot(slot, value) : simple_statement(statement->kind, OPERANDS(target, value));
    PUSH(*lanes, at_span(in_lanes, statement->span));
}

static void split_declaration(Splitter *splitter, const Statement *statement, Expression *mask,
                              Statements *lanes) {
    Expression *value = statement->operands.count > 0 ? statement->operands.items[0] : NULL;
    if (value != NULL) {
        value = is_call_with(value, EFFECT_DRAWS) ? split_draw(splitter, value, mask)
                                                  : split_expression(value, splitter);
    }
    PUSH(*lanes, declaration(statement->variable, value));
}

static void split_watch(Splitter *splitter, const Statement *statement, Statements *lanes) {
    Expression *watch = take_number(splitter, &splitter->watch_count);
    PUSH(*splitter->load,
         call_statement(CALL_LOAD_WATCH, OPERANDS(argument("bank"), watch, statement->operands.items[0])));
    Expression *value = split_expression(statement->operands.items[1], splitter);
    Expression *level = split_expression(statement->operands.items[2], splitter);
    PUSH(*lanes, at_span(simple_statement(STATEMENT_WATCH, OPERANDS(watch, value, level)), statement->span));
}

static void split_bend(Splitter *splitter, const Statement *statement, Expression *mask, Statements *lanes) {
    Expressions operands = {0};
    EACH (part, statement->operands) {
        Expression *in_lanes = split_expression(part, splitter);
        const bool is_masked = mask != NULL && operands.count == 0;
        PUSH(operands, is_masked ? choose_in_lanes(mask, in_lanes, real_constant(0)) : in_lanes);
    }
    PUSH(*lanes, at_span(simple_statement(STATEMENT_BEND, operands), statement->span));
}

static void split_statement(Splitter *splitter, Statement *statement, Expression *mask, Statements *lanes) {
    const bool is_assignment = statement->kind == STATEMENT_ASSIGN || statement->kind == STATEMENT_RATE;
    const Variable *target = is_assignment ? statement->operands.items[0]->variable : statement->variable;
    if ((is_assignment || statement->kind == STATEMENT_DECLARE) && !is_varying(splitter->varying, target)) {
        PUSH(*splitter->load, statement);
    } else if (is_assignment) {
        split_assignment(splitter, statement, mask, lanes);
    } else if (statement->kind == STATEMENT_DECLARE) {
        split_declaration(splitter, statement, mask, lanes);
    } else if (statement->kind == STATEMENT_IF) {
        split_if(splitter, statement, mask, lanes);
    } else if (statement->kind == STATEMENT_WATCH) {
        split_watch(splitter, statement, lanes);
    } else if (statement->kind == STATEMENT_BEND) {
        split_bend(splitter, statement, mask, lanes);
    } else if (statement->kind == STATEMENT_ALERT) {
        Expression *alert = split_expression(statement->operands.items[0], splitter);
        alert = mask != NULL ? choose_in_lanes(mask, alert, real_constant(0)) : alert;
        PUSH(*lanes, simple_statement(STATEMENT_ALERT, OPERANDS(alert)));
    } else {
        split_block(splitter, statement, mask, lanes);
    }
}

Statements split_statements(Splitter *splitter, Statements statements) {
    Statements load = {0};
    const Statements lanes = split_body(splitter, statements, NULL, &load);
    PUSH(*splitter->load, block_statement(STATEMENT_BLOCK, load));
    return lanes;
}

static const char *general_obstacle(const Code *code) {
    const Plan *plan = &code->system->plan;
    if (plan->sweeps.count == 0 && plan->replications < 2) {
        return "the experiment neither sweeps nor replicates";
    }
    EACH (signal, code->signals) {
        if (!signal.family.is_for_sliding) {
            return "a delay or a statistic follows a continuous value through each step";
        }
    }
    if (code->system->groups.count + code->system->invariants.count > 0) {
        return "constraints are solved as the model runs";
    }
    if (plan->compared.count > 0) {
        return "the runs are compared with data";
    }
    if (code->state_count == 0) {
        return code->repeats_ticks ? NULL : "it is neither a continuous nor a plain discrete model";
    }
    if (code->nonstiff != STEPPER_DOPRI5 && code->nonstiff != STEPPER_DOP853) {
        return "only the adaptive non-stiff methods have a vector form";
    }
    if (code->guards.count > code->fixed_guard_families) {
        return "a process waits on a continuous value";
    }
    return code->state_count > MOST_STATES || code->packs || code->is_large ? "the model is too large" : NULL;
}

static Statements split_routine(Splitter *splitter, const Routine *routine) {
    return routine != NULL ? split_statements(splitter, routine->body) : (Statements){0};
}

static void make_lane_steps(Code *code, Splitter *splitter) {
    const Statements rates = split_routine(splitter, code->derivative);
    const Statements bounds = split_routine(splitter, code->bound_guards);
    const Statements bends = split_routine(splitter, code->bound_bends);
    if (splitter->obstacle == NULL) {
        code->lane_derivative =
            add_required_routine(code, "derivative_in_lanes", SIGNATURE_LANE_DERIVATIVE, HEAT_HOT, rates);
        code->lane_sample =
            add_routine(code, "sample_guards_in_lanes", SIGNATURE_LANE_SAMPLE, HEAT_HOT, bounds);
        code->lane_bounds =
            add_routine(code, "bound_guards_in_lanes", SIGNATURE_LANE_BOUNDS, HEAT_HOT, bounds);
        code->lane_bends = add_routine(code, "bound_bends_in_lanes", SIGNATURE_LANE_BOUNDS, HEAT_HOT, bends);
    }
}

void make_lanes(Code *code) {
    Statements load = {0};
    Splitter splitter = {.varying = &code->varying,
                         .load = &load,
                         .stream_count = code->system->stream_count,
                         .obstacle = general_obstacle(code)};
    if (splitter.obstacle == NULL) {
        (code->state_count > 0 ? make_lane_steps : make_lane_ticks)(code, &splitter);
    }
    code->lane_obstacle = splitter.obstacle;
    if (splitter.obstacle == NULL) {
        code->lane_slot_count = splitter.slot_count;
        code->lane_watch_count = splitter.watch_count;
        code->lane_stream_count = splitter.draws ? splitter.stream_count : 0;
        code->load_lane = add_required_routine(code, "load_lane", SIGNATURE_BANK, HEAT_WARM, load);
    }
}
