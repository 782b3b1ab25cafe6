#include "passes/sliders.h"

#include "passes/demand.h"

typedef struct {
    const System *system;
    Sliders sliders;
    AddressMap states_read; // by a decision, through terms
    const Variable *state;  // whose rate is being looked into
    Set feeders;            // the terms that some rate or constraint reads
} Finder;

static bool is_jump(const Expression *expression) {
    if (expression->kind == EXPR_TABLE) {
        return expression->table->is_stepwise;
    }
    return expression->kind == EXPR_OPERATION && operand(expression, 0)->type == &real_type &&
           (is_comparison(expression->operation) || has_trait(expression->operation, ONLY_JUMPS) ||
            expression->operation == OP_MOD);
}

typedef struct {
    Set set;
    uint64_t mark; // the same for the same set
} States;

static void note_state(const Expression *expression, void *context) {
    States *states = context;
    if (expression->kind == EXPR_VARIABLE && is_continuous(expression->variable) &&
        set_add(&states->set, expression->variable)) {
        const uint64_t spread = (expression->variable->number + 1) * 0x9E3779B97F4A7C15U;
        states->mark += spread ^ spread >> 29;
    }
}

static States *states_under(const System *system, const Expression *decision) {
    States *states = allocate(sizeof *states);
    visit_through_terms(system, decision->operands, note_state, states);
    return states;
}

static const States *states_read_by(Finder *finder, const Expression *decision) {
    States *states = address_get(&finder->states_read, decision);
    if (states == NULL) {
        states = states_under(finder->system, decision);
        address_put(&finder->states_read, decision, states);
    }
    return states;
}

static void note_feeder(const Expression *expression, void *feeders) {
    if (expression->kind == EXPR_VARIABLE && expression->variable->role == ROLE_TERM) {
        set_add(feeders, expression->variable);
    }
}

// In `u == min(u, 1)` the sides are equal throughout a region, whose surface is the kink.
static void note_kink(const Expression *expression, void *decisions) {
    if (expression->type == &real_type &&
        (is_operation(expression, OP_MIN) || is_operation(expression, OP_MAX))) {
        set_add(decisions, expression);
    }
}

static void look_into_rate(const Expression *expression, void *context) {
    Finder *finder = context;
    note_feeder(expression, &finder->feeders);
    if (is_jump(expression) && set_has(&states_read_by(finder, expression)->set, finder->state) &&
        set_add(&finder->sliders.decisions, expression)) {
        visit_through_terms(finder->system, expression->operands, note_kink, &finder->sliders.decisions);
        PUSH(finder->sliders.places, expression->span);
        PUSH(finder->sliders.marks, states_read_by(finder, expression)->mark);
    }
}

typedef struct {
    const Sliders *sliders;
    bool reads_side;
    bool reads_truth;
} Reader;

static void note_side(const Expression *expression, void *context) {
    Reader *reader = context;
    const bool is_sided =
        expression->kind == EXPR_VARIABLE && set_has(&reader->sliders->is_sided, expression->variable);
    reader->reads_side |= is_sided || set_has(&reader->sliders->decisions, expression);
    reader->reads_truth |= is_sided && expression->type != &real_type;
}

// Such as `T < 20` in an output, beside `T >= 20` in a rate. An equality asks about the level itself. Only
// the run can tell whether the surface is the same.
static bool may_repeat_decision(const Sliders *sliders, const Expression *expression) {
    if (!is_jump(expression) || is_operation(expression, OP_EQUAL) || is_operation(expression, OP_UNEQUAL)) {
        return false;
    }
    Reader reader = {.sliders = sliders};
    visit_through_terms(sliders->system, expression->operands, note_side, &reader);
    const States *states = states_under(sliders->system, expression);
    bool has_same_states = false;
    EACH (mark, sliders->marks) {
        has_same_states |= mark == states->mark;
    }
    return has_same_states && !reader.reads_side;
}

static void note_side_or_repeat(const Expression *expression, void *context) {
    Reader *reader = context;
    const bool repeats = may_repeat_decision(reader->sliders, expression);
    note_side(expression, reader);
    reader->reads_side |= repeats;
    reader->reads_truth |= repeats;
}

bool reads_sided_truth(const Sliders *sliders, const Expression *expression) {
    Reader reader = {.sliders = sliders};
    if (sliders->places.count > 0) {
        visit(expression, note_side_or_repeat, &reader);
    }
    return reader.reads_truth;
}

// A term that no rate reads is worked out from the values that hold the solution on the surface, if it can
// be.
static void note_if_sided(Finder *finder, const Block *block) {
    Reader reader = {.sliders = &finder->sliders};
    visit_block(block, note_side_or_repeat, &reader);
    const bool feeds_rate = set_has(&finder->feeders, block->variables.items[0]);
    if (feeds_rate ? reader.reads_side : reader.reads_truth) {
        EACH (term, block->variables) {
            set_add(&finder->sliders.is_sided, term);
            PUSH(finder->sliders.terms, term);
        }
    }
}

Sliders find_sliders(const System *system) {
    Finder finder = {system, .sliders.system = system};
    EACH (state, system->variables) {
        finder.state = state;
        EACH (equation, state->derivatives) {
            visit_through_terms(system, OPERANDS(equation->value), look_into_rate, &finder);
        }
    }
    visit_through_terms(system, read_for_constraints(system), note_feeder, &finder.feeders);
    for (size_t index = 0; finder.sliders.places.count > 0 && index < system->terms->blocks.count; index++) {
        note_if_sided(&finder, system->terms->blocks.items[index]);
    }
    return finder.sliders;
}
