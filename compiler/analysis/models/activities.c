// The statements of discrete events that take no time: scheduling, ports, queues and tallies.
#include "analysis/models/models.h"

#include "system/nesting.h"

void add_action(Statements *out, const AstStatement *statement, Intrinsic action, Expressions arguments) {
    PUSH(*out, at_span(call_statement(action, arguments), statement->span));
}

Expression *lower_real_or_zero(Scope *scope, const AstExpression *written) {
    return written != NULL ? lower_scalar(scope, written, &real_type) : real_constant(0);
}

// One event, process or port, with its arguments.
typedef struct {
    Symbol *symbol;
    Expressions indices;
    Expressions arguments;
} Addressed;

static Addressed lower_addressed(Scope *scope, const AstExpression *written, AstItemKind kind,
                                 const char *verb) {
    const Reference reference = find_reference(scope, callee_of(written));
    Symbol *symbol = reference.symbol;
    if (symbol == NULL) {
        return (Addressed){0};
    }
    if (symbol->kind != kind || reference.leading.rank > 0) {
        error_at(scope, written->span, "'%s' takes one %s, and this is %s", verb, noun_of(kind),
                 symbol_in_prose(symbol))
            ->help = "events are scheduled, processes started, and ports sent on";
        return (Addressed){0};
    }
    note_use(symbol);
    const AstExpression **given =
        match_arguments(scope, written, parameter_names(item_of(symbol)->routine.parameters));
    if (given == NULL) {
        return (Addressed){0};
    }
    Expressions arguments = {0};
    EACH (parameter, symbol->task->parameters) {
        PUSH(arguments, lower_scalar(scope, given[arguments.count], parameter->type));
    }
    return (Addressed){symbol, reference.indices, arguments};
}

// A delay that a person wrote is added as a person would add it; a drawn one needs no such care.
Expression *time_after(Expression *delay, Span span) {
    return has_value(delay, 0)
               ? call(CALL_NOW, NO_OPERANDS)
               : call(delay->has_effect ? CALL_AFTER_DRAW : CALL_AFTER, OPERANDS(delay, quoted_site(span)));
}

static Statement *launch(Addressed addressed, Expression *time, Expression *priority, Span span) {
    Task *task = addressed.symbol->task;
    Expression *element =
        for_components(addressed.symbol->scope, turn_number(task->context.loops), addressed.indices);
    Expressions operands =
        OPERANDS(call(CALL_SCHEDULE, OPERANDS(integer_constant((int64_t)task->number), element, time,
                                              priority, quoted_site(span))));
    // A receiver may leave all of a port's arguments aside.
    if (task->parameters.count > 0) {
        PUSH_ALL(operands, addressed.arguments);
    }
    task->is_launched = true;
    return NEW(Statement, .kind = STATEMENT_LAUNCH, .span = span, .operands = operands, .task = task);
}

// What is to keep the handle, or an error value if nothing is.
static Value lower_handle(Scope *scope, AstLaunch written, Statements *out) {
    if (written.local != NULL) {
        return declare_handle(scope, *written.local, out);
    }
    return written.handle != NULL ? lower_assigned(scope, written.handle, NULL, out) : error_value();
}

static void lower_launch(Scope *scope, const AstStatement *statement, Statements *out) {
    const AstLaunch written = statement->launch;
    const bool is_start = statement->kind == AST_START;
    const Addressed addressed = lower_addressed(scope, written.call, is_start ? ITEM_PROCESS : ITEM_EVENT,
                                                is_start ? "start" : "schedule");
    Expression *time = written.at != NULL
                           ? call(CALL_AT, OPERANDS(lower_scalar(scope, written.at, &real_type),
                                                    quoted_site(statement->span)))
                           : time_after(lower_real_or_zero(scope, written.after), statement->span);
    Expression *priority = lower_real_or_zero(scope, written.priority);
    const Value target = lower_handle(scope, written, out);
    if (addressed.symbol == NULL) {
        return;
    }
    Statement *launching = launch(addressed, time, priority, statement->span);
    if (is_error(target.element)) {
        PUSH(*out, launching);
    } else if (target.element->type != &handle_type || target.shape.rank > 0) {
        error_at(scope, written.handle->span, "this gives one handle, which '%s' cannot hold",
                 span_excerpt(written.handle->span))
            ->help = "declare it as 'state name: handle'";
    } else {
        launching->variable = new_local("handle", &handle_type);
        add_statements(out, STATEMENTS(declaration(launching->variable, NULL), launching,
                                       assignment(target.element, read_scalar(launching->variable))));
    }
}

// A connection inside `for i` from `stage[i + 1]` applies for one i only, so its loop needs just one turn.
static void narrow_loop(Loops *loops, Expression *written, Expression *actual) {
    written = written->kind == EXPR_INDEX_CHECK ? operand(written, 0) : written;
    if ((is_operation(written, OP_ADD) || is_operation(written, OP_SUBTRACT)) &&
        is_constant(operand(written, 1))) {
        actual = binary(is_operation(written, OP_ADD) ? OP_SUBTRACT : OP_ADD, actual, operand(written, 1));
        written = operand(written, 0);
    }
    for (size_t depth = 0; written->kind == EXPR_VARIABLE && depth < loops->count; depth++) {
        const Loop *loop = loops->items[depth];
        if (loop->index == written->variable) {
            loops->items[depth] =
                NEW(Loop, loop->index, binary(OP_MAX, loop->low, actual), binary(OP_MIN, loop->high, actual));
        }
    }
}

static void send(const Scope *scope, Addressed port, Expression *delay, int depth, Statements *out);

static void send_along(const Connection *connection, Addressed port, Expression *delay, int depth,
                       Statements *out) {
    const Scope *scope = connection->scope;
    const size_t outer = scope->context.component_loops;
    Loops loops = {0};
    for (size_t index = outer; index < scope->context.loops.count; index++) {
        PUSH(loops, scope->context.loops.items[index]);
    }
    Expression *applies = for_components(scope, mode_condition(scope->context.mode, NULL), port.indices);
    for (size_t index = outer; index < port.indices.count; index++) {
        Expression *sender = for_components(scope, connection->sender.items[index], port.indices);
        narrow_loop(&loops, sender, port.indices.items[index]);
        applies = binary(OP_AND, applies, binary(OP_EQUAL, sender, port.indices.items[index]));
    }
    Addressed receiver = {.symbol = connection->receiver, .arguments = port.arguments};
    EACH (index, connection->receiver_indices) {
        PUSH(receiver.indices, for_components(scope, index, port.indices));
    }
    Expression *own_delay = for_components(scope, connection->delay, port.indices);
    delay = has_value(delay, 0) ? own_delay : binary(OP_ADD, delay, own_delay);
    Statements body = {0};
    if (receiver.symbol->kind == ITEM_PORT) {
        send(scope, receiver, delay, depth + 1, &body);
    } else {
        const Span span = connection->item->span;
        PUSH(body, launch(receiver, time_after(delay, span), real_constant(0), span));
    }
    add_in_context(out, loops, applies, body);
}

static void send(const Scope *scope, Addressed port, Expression *delay, int depth, Statements *out) {
    if (port.symbol->is_sending || depth > DEEPEST_BLOCK) {
        error_at(scope, port.symbol->name.span, "the port '%s' is connected back to itself",
                 port.symbol->name.text)
            ->help = "lead the circle through an event";
        return;
    }
    // The indices are held, because the loops of a connection may be those that they come from.
    port.indices = expression_list_of(port.indices.items, port.indices.count);
    for (size_t index = 0; index < port.indices.count; index++) {
        port.indices.items[index] = hold_in_local(out, "sender", port.indices.items[index]);
    }
    port.symbol->is_sending = true;
    EACH (connection, port.symbol->connections) {
        send_along(&connection, port, delay, depth, out);
    }
    port.symbol->is_sending = false;
}

static void lower_send(Scope *scope, const AstStatement *statement, Statements *out) {
    Addressed port = lower_addressed(scope, statement->operand, ITEM_PORT, "send");
    for (size_t index = 0; index < port.arguments.count; index++) {
        port.arguments.items[index] = hold_in_local(out, "sent", port.arguments.items[index]);
    }
    if (port.symbol != NULL) {
        send(scope, port, real_constant(0), 0, out);
    }
}

// A receiver takes all of a port's arguments, or none.
static bool takes_arguments_of(const Task *receiver, const Task *port) {
    bool fits = receiver->parameters.count == 0 || receiver->parameters.count == port->parameters.count;
    for (size_t index = 0; fits && index < receiver->parameters.count; index++) {
        const Type *sent = port->parameters.items[index]->type;
        const Type *taken = receiver->parameters.items[index]->type;
        fits = sent == taken || (sent == &integer_type && taken == &real_type) || sent == &error_type ||
               taken == &error_type;
    }
    return fits;
}

void lower_connection(Scope *scope, const AstItem *item) {
    const Reference port = find_reference(scope, item->connection.port);
    const Reference receiver = find_reference(scope, item->connection.receiver);
    Scope *drawing = setting_scope(scope, span_excerpt(item->connection.port->span));
    Expression *delay = lower_real_or_zero(drawing, item->connection.delay);
    if (port.symbol == NULL || receiver.symbol == NULL || is_error(scope->reachable)) {
        return;
    }
    if (port.symbol->kind != ITEM_PORT) {
        error_at(scope, item->connection.port->span, "'->' leads from a port, and this is %s",
                 symbol_in_prose(port.symbol))
            ->help = "a value is passed on by an equation: tank.inflow = pump.flow";
    } else if (receiver.symbol->task == NULL) {
        error_at(scope, item->connection.receiver->span,
                 "'->' leads to an event, a process or a port, and this is %s",
                 symbol_in_prose(receiver.symbol));
    } else if (port.leading.rank + receiver.leading.rank > 0) {
        error_at(scope, item->span, "connect an array of components one by one, inside a 'for'");
    } else if (!takes_arguments_of(receiver.symbol->task, port.symbol->task)) {
        error_at(scope, item->span, "the arguments of '%s' do not match what '%s' sends",
                 receiver.symbol->name.text, port.symbol->name.text);
    } else {
        note_use(receiver.symbol);
        PUSH(port.symbol->connections,
             (Connection){item, scope, port.indices, receiver.symbol, receiver.indices, delay});
        PUSH(system_of(scope)->links, (Link){port.symbol->task, receiver.symbol->task, item->span});
    }
}

static void lower_put(Scope *scope, const AstStatement *statement, Statements *out) {
    Expression *queue = lower_facility(scope, statement->assignment.target, ITEM_QUEUE);
    Expression *value = lower_scalar(scope, statement->assignment.value, queue->type);
    if (is_error(value)) {
        return;
    }
    Variable *item = new_local("item", queue->type);
    Expression *storage =
        build((Expression){.kind = EXPR_STORAGE, .type = queue->type}, OPERANDS(read_scalar(item)));
    const int field = queue->variable->key_field - 1;
    PUSH(*out, at_span(declaration(item, value), statement->span));
    if (field < 0) {
        add_action(out, statement, CALL_PUT, OPERANDS(queue, storage, quoted_site(statement->span)));
        return;
    }
    Expression *key = read_field(read_scalar(item), field);
    add_action(out, statement, CALL_PUT_BY,
               OPERANDS(queue, cast(&real_type, key), storage, quoted_site(statement->span)));
}

static void lower_record(Scope *scope, const AstStatement *statement, Statements *out) {
    Expression *tally = lower_facility(scope, statement->assignment.target, ITEM_TALLY);
    Expression *value = lower_scalar(scope, statement->assignment.value, NULL);
    value = value->type == &boolean_type
                ? cast(&real_type, value)
                : convert(scope, value, &real_type, statement->assignment.value->span);
    add_action(out, statement, CALL_RECORD, OPERANDS(tally, value, quoted_site(statement->span)));
}

static Statement *leave(void) {
    return simple_statement(STATEMENT_RETURN, (Expressions){0});
}

void lower_activity(Scope *scope, const AstStatement *statement, Statements *out) {
    switch (statement->kind) {
    case AST_SCHEDULE:
    case AST_START:
        lower_launch(scope, statement, out);
        break;
    case AST_CANCEL:
    case AST_INTERRUPT:
        add_action(out, statement, statement->kind == AST_CANCEL ? CALL_CANCEL : CALL_INTERRUPT,
                   OPERANDS(lower_scalar(scope, statement->operand, &handle_type)));
        if (statement->kind == AST_CANCEL && scope->task != NULL && scope->task->is_process) {
            PUSH(*out, if_then(call(CALL_WAS_CANCELLED, NO_OPERANDS), STATEMENTS(leave())));
        }
        break;
    case AST_SEND:
        lower_send(scope, statement, out);
        break;
    case AST_PUT:
        lower_put(scope, statement, out);
        break;
    case AST_RECORD:
        lower_record(scope, statement, out);
        break;
    case AST_EXIT:
        if (scope->task == NULL) {
            error_at(scope, statement->span, "'exit' ends a process or an event")->help =
                "'stop' ends the run";
        }
        PUSH(*out, at_span(leave(), statement->span));
        break;
    default:
        lower_in_process(scope, statement, out);
    }
}
