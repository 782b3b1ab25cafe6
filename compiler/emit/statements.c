// Writes statements as C. A process is entered again by a jump to the label after its last suspension.
#include "emit/emitter.h"

static const char *operand_text(Function *function, const Statement *statement, size_t index) {
    return c_expression(function, statement->operands.items[index]);
}

static const char *value_for(Function *function, const Variable *variable, const Expression *value) {
    return is_lifted_variable(function, variable) ? c_in_algebra(function, value)
                                                  : c_expression(function, value);
}

static void write_origin(Function *function, Span span) {
    const int line = span.source != NULL ? span_position(span).line : function->last_line;
    if (line != function->last_line) {
        write_line(&function->writer, "// %s:%d", c_comment(file_name(span.source->path)), line);
        function->last_line = line;
    }
}

static void write_declaration(Function *function, const Statement *statement) {
    const Variable *variable = statement->variable;
    const char *value =
        statement->operands.count > 0 ? value_for(function, variable, statement->operands.items[0]) : NULL;
    const Code *code = function->unit->code;
    if (set_has(&code->framed, variable) || is_stored(code, variable)) {
        if (value != NULL) {
            write_line(&function->writer, "%s = %s;", c_variable(function, variable, NO_OPERANDS), value);
        }
        return;
    }
    const bool is_fixed = value != NULL && !set_has(&function->assigned, variable);
    const bool is_struct = variable->type->kind == TYPE_RECORD || is_lifted_variable(function, variable);
    write_line(&function->writer, "%s%s %s = %s;", is_fixed ? "const " : "",
               c_type_of_local(function, variable), c_variable(function, variable, NO_OPERANDS),
               value != NULL ? value
               : is_struct   ? "{0}"
                             : "0");
}

static void write_assignment(Function *function, const Statement *statement) {
    const Expression *target = statement->operands.items[0];
    const char *left = statement->kind == STATEMENT_RATE
                           ? format("%s[%s]", use(function, "rate"),
                                    c_state_index(function, target->variable, target->operands))
                           : c_variable(function, target->variable, target->operands);
    const char *right = value_for(function, target->variable, statement->operands.items[1]);
    if (same(left, right)) { // C compilers warn of that
        write_line(&function->writer, "(void)%s;", left);
    } else {
        write_line(&function->writer, "%s = %s;", left, right);
    }
}

static void write_block(Function *function, const char *head, Statements body) {
    write_open(&function->writer, "%s", head);
    write_statements(function, body);
    write_close(&function->writer, "");
}

static void write_if(Function *function, const Statement *statement) {
    write_open(&function->writer, "if (%s)", operand_text(function, statement, 0));
    write_statements(function, statement->body);
    if (statement->otherwise.count > 0) {
        function->writer.depth--;
        write_open(&function->writer, "} else");
        write_statements(function, statement->otherwise);
    }
    write_close(&function->writer, "");
}

static void write_for(Function *function, const Statement *statement) {
    const char *index = c_variable(function, statement->variable, NO_OPERANDS);
    const bool is_choice = statement->operands.items[1]->kind == EXPR_IF;
    const char *bound = format(is_choice ? "(%s)" : "%s", operand_text(function, statement, 1));
    write_block(function,
                format("for (%s%s = %s; %s <= %s; %s++)",
                       set_has(&function->unit->code->framed, statement->variable) ? "" : "int64_t ", index,
                       operand_text(function, statement, 0), index, bound, index),
                statement->body);
}

static void write_probe(Function *function, const Statement *statement) {
    const bool is_guard = statement->kind == STATEMENT_WATCH;
    Writer *out = &function->writer;
    const char *number = operand_text(function, statement, 0);
    const char *level = is_guard ? format(", %s", c_in_algebra(function, statement->operands.items[2])) : "";
    const char *arguments =
        format("%s, %s%s", number, c_in_algebra(function, statement->operands.items[1]), level);
    if (function->algebra == ALGEBRA_REAL) {
        write_line(out, "%s;", c_call(function, is_guard ? CALL_WATCH : CALL_FOLLOW, arguments));
    } else if (function->algebra == ALGEBRA_INTERVAL) {
        write_line(out, "is_clear &= %s;", c_call(function, CALL_INTERVAL_WATCH, arguments));
    } else if (function->routine->signature == SIGNATURE_LANE_TICK) {
        write_line(out, "alerts |= %s;", c_call(function, CALL_LANES_LEAVE_BAND, arguments));
    } else if (function->algebra == ALGEBRA_LANES) {
        write_line(out, "%s;", c_call(function, CALL_LANES_WATCH, arguments));
    } else if (function->algebra == ALGEBRA_LANE_INTERVAL) {
        write_line(out, "alerts |= %s;", c_call(function, CALL_LANE_INTERVAL_WATCH, arguments));
    } else {
        write_open(out, "if (%s)", c_call(function, CALL_WANTS, number));
        write_line(out, "%s;",
                   c_call(function, is_guard ? CALL_SERIES_WATCH : CALL_SERIES_FOLLOW, arguments));
        write_close(out, "");
    }
}

static void write_bend(Function *function, const Statement *statement) {
    Strings arguments = {0};
    EACH (argument, statement->operands) {
        PUSH(arguments, c_in_algebra(function, argument));
    }
    write_line(&function->writer, "%s%s_%s(%s);",
               function->algebra == ALGEBRA_INTERVAL ? "is_clear &= " : "alerts |= ~", algebra_name(function),
               arguments.count > 3 ? "is_gentle_divisor" : "is_gentle", join(arguments, ", "));
}

static void write_launch(Function *function, const Statement *statement) {
    const Task *task = statement->task;
    if (statement->variable == NULL && task->parameters.count == 0) {
        write_line(&function->writer, "%s;", operand_text(function, statement, 0));
        return;
    }
    write_open(&function->writer, "%s", "");
    write_line(&function->writer, "gest_activity *launched = %s;", operand_text(function, statement, 0));
    for (size_t index = 0; index < task->parameters.count; index++) {
        write_line(&function->writer, "((%s *)gest_frame_of(launched))->%s = %s;",
                   c_name(function->unit, task), c_name(function->unit, task->parameters.items[index]),
                   operand_text(function, statement, index + 1));
    }
    if (statement->variable != NULL) {
        write_line(&function->writer, "%s = gest_handle_of(launched);",
                   c_variable(function, statement->variable, NO_OPERANDS));
    }
    write_close(&function->writer, "");
}

static void write_resumption(Function *function) {
    const int count = (int)list_suspensions(function->routine->body).count;
    if (count == 0) {
        return;
    }
    write_line(&function->writer, "switch (%s->resume) {", use(function, "self"));
    for (int place = 1; place <= count; place++) {
        write_line(&function->writer, "case %d: goto resume_%d;", place, place);
    }
    write_line(&function->writer, "}");
}

static void write_suspension(Function *function) {
    const int place = ++function->suspension_count;
    write_line(&function->writer, "%s->resume = %d;", use(function, "self"), place);
    write_line(&function->writer, "return;");
    write_line(&function->writer, "resume_%d:;", place);
}

static void write_waiters(Function *function, const Statement *statement) {
    write_open(&function->writer, "for (gest_activity *self = %s; self != NULL; self = %s)",
               c_call(function, CALL_FIRST_WAITER, operand_text(function, statement, 0)),
               c_call(function, CALL_ACTIVITY_OR_NULL, "self->next"));
    if (c_name(function->unit, statement->task) != NULL) {
        write_line(&function->writer, "GEST_UNUSED const %s *frame = gest_frame_of(self);",
                   c_name(function->unit, statement->task));
    }
    write_statements(function, statement->body);
    write_close(&function->writer, "");
}

static void write_statement(Function *function, const Statement *statement) {
    write_origin(function, statement->span);
    switch (statement->kind) {
    case STATEMENT_DECLARE:
        write_declaration(function, statement);
        break;
    case STATEMENT_ASSIGN:
    case STATEMENT_RATE:
        write_assignment(function, statement);
        break;
    case STATEMENT_CALL:
        write_line(&function->writer, "%s;",
                   (function->algebra == ALGEBRA_LANES || is_lifted_call(statement->operands.items[0])
                        ? c_in_algebra
                        : c_expression)(function, statement->operands.items[0]));
        break;
    case STATEMENT_ALERT:
        write_line(&function->writer, "alerts |= gest_lanes_alert(%s);",
                   c_in_algebra(function, statement->operands.items[0]));
        break;
    case STATEMENT_IF:
        write_if(function, statement);
        break;
    case STATEMENT_FOR:
        write_for(function, statement);
        break;
    case STATEMENT_LOOP:
    case STATEMENT_BLOCK:
        write_block(function, statement->kind == STATEMENT_LOOP ? "for (;;)" : "", statement->body);
        break;
    case STATEMENT_BREAK:
        write_line(&function->writer, "break;");
        break;
    case STATEMENT_RETURN:
        write_line(&function->writer, "return%s;",
                   statement->operands.count > 0 ? format(" %s", operand_text(function, statement, 0)) : "");
        break;
    case STATEMENT_WATCH:
    case STATEMENT_FOLLOW:
        write_probe(function, statement);
        break;
    case STATEMENT_BEND:
        write_bend(function, statement);
        break;
    case STATEMENT_LAUNCH:
        write_launch(function, statement);
        break;
    case STATEMENT_SUSPEND:
        write_suspension(function);
        break;
    case STATEMENT_RESUME:
        write_resumption(function);
        break;
    case STATEMENT_EACH_WAITER:
        write_waiters(function, statement);
        break;
    }
}

void write_statements(Function *function, Statements statements) {
    EACH (statement, statements) {
        write_statement(function, statement);
    }
}
