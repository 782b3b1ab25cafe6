// Conditions that are tested again only when something that they read has changed: every `wait until`, and
// the conditional rules that an array repeats. One that reads only its own elements hears only of those.
#include "routines/routines.h"

static const Expression *unchecked(const Expression *index) {
    return index->kind == EXPR_INDEX_CHECK ? operand(index, 0) : index;
}

// Whether the loops run over all of a variable's first axes, and the element is that of their turn.
static bool is_own_element(const Expression *element, Loops loops) {
    bool is_own = loops.count > 0 && element->operands.count >= loops.count;
    for (size_t axis = 0; is_own && axis < loops.count; axis++) {
        const Loop *loop = loops.items[axis];
        const Expression *index = unchecked(operand(element, axis));
        is_own = index->kind == EXPR_VARIABLE && index->variable == loop->index && has_value(loop->low, 1) &&
                 has_value(loop->high, (double)element->variable->sizes.items[axis]);
    }
    return is_own;
}

typedef struct {
    Listener *listener;
    bool reads_own;
    bool reads_past;
    bool reads_locals;
    bool reads_resources;
    bool is_opaque; // it reads a term, or what can change without a statement
} Tracer;

static void note_read(const Expression *expression, void *context) {
    Tracer *tracer = context;
    tracer->reads_past |= expression->kind == EXPR_PAST;
    tracer->is_opaque |= expression->kind == EXPR_PAST || expression->kind == EXPR_TIME;
    if (expression->kind != EXPR_VARIABLE) {
        return;
    }
    const Variable *variable = expression->variable;
    if (is_local(variable)) {
        tracer->reads_locals = true;
        return;
    }
    tracer->reads_resources |= variable->role == ROLE_RESOURCE;
    tracer->is_opaque |= variable->role == ROLE_TERM || variable->role == ROLE_RESOURCE ||
                         variable->role == ROLE_TALLY || is_continuous(variable);
    const Reading reading = is_own_element(expression, tracer->listener->loops) ? READS_OWN : READS_ANY;
    Reading *known = &tracer->listener->readings[variable->number];
    *known = *known == READS_ANY ? READS_ANY : reading;
    tracer->reads_own |= reading == READS_OWN;
}

static Tracer trace(const System *system, Listener *listener, Expressions roots) {
    Tracer tracer = {.listener = listener};
    listener->readings = allocate(system->variables.count * sizeof *listener->readings);
    visit_through_terms(system, roots, note_read, &tracer);
    listener->is_divided = tracer.reads_own && !tracer.is_opaque && turn_count(listener->loops) > 1;
    return tracer;
}

// A wait that is not divided has the room of its own number.
static void trace_waits(Code *code) {
    size_t room_count = code->system->waits.count;
    EACH (made, code->waits) {
        const Wait *wait = made->wait;
        Listener listener = {.wait = made, .loops = wait->task->context.loops};
        const Tracer found = trace(code->system, &listener, OPERANDS(wait->condition));
        made->flows |= found.reads_past;
        made->reads_locals = found.reads_locals;
        made->reads_resources = found.reads_resources;
        made->first_room = listener.is_divided ? room_count : wait->number;
        made->room_count = listener.is_divided ? (size_t)turn_count(listener.loops) : 1;
        room_count += listener.is_divided ? made->room_count : 0;
        PUSH(code->listeners, listener);
    }
}

// Without events, a model's elements tend to change all together, and are best tested all together.
static void trace_rules(Code *code) {
    enum { FEWEST_ELEMENTS = 8 };
    const System *system = code->system;
    for (size_t number = 0; system->tasks.count > 0 && number < system->rules.count; number++) {
        RuleCode *made = code->rules.items[number];
        const Rule *rule = made->rule;
        if (!is_conditional(rule->trigger) || turn_count(rule->context.loops) < FEWEST_ELEMENTS) {
            continue;
        }
        Listener listener = {.rule = number, .loops = rule->context.loops};
        trace(system, &listener, OPERANDS(made->condition, mode_condition(rule->context.mode, NULL)));
        made->is_tracked = listener.is_divided;
        if (made->is_tracked) {
            PUSH(code->listeners, listener);
        }
    }
}

void trace_listeners(Code *code) {
    trace_waits(code);
    trace_rules(code);
}

// The turn of the listener's loops to which an element belongs. NULL if to ask would draw a second time.
static Expression *owner_of(const Listener *listener, const Expression *element) {
    Variables indices = {0};
    EACH (loop, listener->loops) {
        if (operand(element, indices.count)->has_effect) {
            return NULL;
        }
        PUSH(indices, loop->index);
    }
    return substitute_all(turn_number(listener->loops), indices.items, element->operands.items,
                          indices.count);
}

static Statement *touch(const Listener *listener, const Expression *element) {
    const bool is_own = listener->is_divided && listener->readings[element->variable->number] == READS_OWN;
    Expression *owner = is_own ? owner_of(listener, element) : NULL;
    const WaitCode *wait = listener->wait;
    if (wait == NULL) {
        Expression *rule = size_constant(listener->rule);
        return owner != NULL ? call_statement(CALL_TOUCH_ELEMENT, OPERANDS(rule, owner))
                             : call_statement(CALL_TOUCH_RULE, OPERANDS(rule));
    }
    if (owner == NULL && listener->is_divided) {
        return call_statement(CALL_TOUCH, OPERANDS(size_constant(wait->wait->number)));
    }
    Expression *room = size_constant(wait->first_room);
    return call_statement(CALL_TOUCH_ROOM, OPERANDS(owner != NULL ? binary(OP_ADD, owner, room) : room));
}

// The runtime tells of changes to resources.
static void add_touches_for(const Code *code, const Expression *element, Statements *out) {
    const Variable *variable = element->variable;
    EACH (listener, code->listeners) {
        if (variable->role != ROLE_RESOURCE && listener.readings[variable->number] != READS_NOT) {
            PUSH(*out, touch(&listener, element));
        }
    }
}

// A touch only leaves a note, so it can come before the statement, which may never return to what follows.
static void touch_before(Statement *statement, Statements *out, void *code) {
    EACH (element, elements_written_by(statement)) {
        add_touches_for(code, element, out);
    }
    rewrite_nested(statement, touch_before, code);
    PUSH(*out, statement);
}

Statements add_touches(const Code *code, Statements statements) {
    return map_statements(statements, touch_before, (void *)code);
}
