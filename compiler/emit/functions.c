// The heads of C functions, and the cutting of long ones into parts.
#include "emit/emitter.h"

typedef struct {
    const char *type;
    const char *name;
} Parameter;

enum { MOST_PARAMETERS = 3, STATEMENTS_IN_A_PART = 60, HEAVIEST_INLINED = 150 };

static const struct {
    const char *result;
    Parameter parameters[MOST_PARAMETERS]; // after the run
} signatures[] = {
    [SIGNATURE_ACTION] = {.result = "void"},
    [SIGNATURE_TEST] = {.result = "bool"},
    [SIGNATURE_AT_POINT] = {"void", {{"double ", "time"}, {"const double *", "state"}}},
    [SIGNATURE_DERIVATIVE] =
        {"void", {{"double ", "time"}, {"const double *restrict ", "state"}, {"double *restrict ", "rate"}}},
    [SIGNATURE_JACOBIAN] =
        {"void", {{"double ", "time"}, {"const double *", "state"}, {"gest_jacobian *", "jacobian"}}},
    [SIGNATURE_BOUNDS] = {"bool", {{"gest_interval ", "time"}, {"const gest_interval *", "state"}}},
    [SIGNATURE_EXPAND] = {.result = "void"},
    [SIGNATURE_ELEMENT_ACTION] = {"void", {{"size_t ", "element"}}},
    [SIGNATURE_ELEMENT_TEST] = {"bool", {{"size_t ", "element"}}},
    [SIGNATURE_FIND] = {"size_t", {{"size_t ", "element"}}},
    [SIGNATURE_SPAN] = {"void", {{"double ", "span"}}},
    [SIGNATURE_READOUT] = {"void", {{"gest_cell *", "cells"}}},
    [SIGNATURE_TASK] = {"void", {{"gest_activity *", "self"}}},
};

static const Parameter *parameters_end(Signature signature) {
    const Parameter *end = signatures[signature].parameters;
    while (end < signatures[signature].parameters + MOST_PARAMETERS && end->name != NULL) {
        end++;
    }
    return end;
}

static bool has_parameter(Signature signature, const char *name) {
    for (const Parameter *parameter = signatures[signature].parameters; parameter < parameters_end(signature);
         parameter++) {
        if (same(parameter->name, name)) {
            return true;
        }
    }
    return false;
}

static bool uses(const Function *function, const char *name) {
    return map_get(&function->used, name) != NULL;
}

static void note_storage(const Expression *expression, void *function) {
    if (expression->kind == EXPR_STORAGE) {
        map_put(&((Function *)function)->assigned,
                format("%p", (const void *)operand(expression, 0)->variable), expression);
    }
}

static void note_assignment(Statement *statement, void *context) {
    Function *function = context;
    if (statement->kind == STATEMENT_ASSIGN) {
        map_put(&function->assigned, format("%p", (const void *)statement->operands.items[0]->variable),
                statement);
    }
    visit_reads(statement, note_storage, function);
}

static Function start_function(Unit *unit, const Routine *routine, Statements body) {
    const Signature signature = routine->signature;
    Function function = {
        .unit = unit,
        .routine = routine,
        .algebra = signature == SIGNATURE_BOUNDS   ? ALGEBRA_INTERVAL
                   : signature == SIGNATURE_EXPAND ? ALGEBRA_SERIES
                                                   : ALGEBRA_REAL,
        .writer.depth = 1,
    };
    visit_statements(body, note_assignment, &function);
    return function;
}

// Declares the pointers that the body has turned out to need.
static Writer prologue_of(Function *function) {
    const Unit *unit = function->unit;
    const Routine *routine = function->routine;
    Writer prologue = {.depth = 1};
    if (uses(function, "data")) {
        write_line(&prologue, "%s *data = %s->data;", unit->data_type, use(function, "run"));
    }
    if (uses(function, "work")) {
        write_line(&prologue, "%s *work = %s->work;", unit->work_type, use(function, "run"));
    }
    if (uses(function, "state") && !has_parameter(routine->signature, "state")) {
        write_line(&prologue, "double *state = %s->state;", use(function, "run"));
    }
    if (uses(function, "frame") && routine->task != NULL) {
        write_line(&prologue, "%s *frame = gest_frame_of(%s);", routine->task->c_frame,
                   use(function, "self"));
    }
    if (function->algebra == ALGEBRA_INTERVAL) {
        write_line(&prologue, "bool is_clear = true;");
    }
    return prologue;
}

static void finish_function(Function *function, const char *qualifiers, const char *name) {
    const Signature signature = function->routine->signature;
    Writer *out = &function->unit->routines;
    const Writer prologue = prologue_of(function);
    Text head = {0};
    text_print(&head, "%s %s %s(%sgest_run *run", qualifiers, signatures[signature].result, name,
               uses(function, "run") ? "" : "GEST_UNUSED ");
    for (const Parameter *parameter = signatures[signature].parameters; parameter < parameters_end(signature);
         parameter++) {
        text_print(&head, ", %s%s%s", uses(function, parameter->name) ? "" : "GEST_UNUSED ", parameter->type,
                   parameter->name);
    }
    write_line(out, "%s) {", text_string(&head));
    text_add(&out->text, text_string(&prologue.text));
    text_add(&out->text, text_string(&function->writer.text));
    write_line(out, "%s}\n", function->algebra == ALGEBRA_INTERVAL ? "    return is_clear;\n" : "");
}

static void add_weight(Statement *statement, void *total) {
    EACH (expression, statement->operands) {
        *(int64_t *)total += expression->weight;
    }
}

// The steppers evaluate the derivative in several places, and a long one is better called than copied.
static const char *qualifiers_of(const Routine *routine, Statements body, bool is_large) {
    int64_t weight = 0;
    visit_statements(body, add_weight, &weight);
    if (routine->heat == HEAT_COLD) {
        return is_large ? "GEST_PLAIN static" : "GEST_COLD static";
    }
    return routine->heat != HEAT_HOT    ? "static"
           : weight <= HEAVIEST_INLINED ? "static inline"
                                        : "GEST_APART static";
}

static bool can_be_cut(const Routine *routine) {
    EACH (statement, routine->body) {
        if (statement->kind == STATEMENT_DECLARE && !statement->variable->is_stored) {
            return false;
        }
    }
    return routine->body.count > 2 * (size_t)STATEMENTS_IN_A_PART && routine->signature != SIGNATURE_TASK &&
           (routine->signature == SIGNATURE_BOUNDS || same(signatures[routine->signature].result, "void"));
}

static void write_part(Function *whole, Statements statements) {
    const Routine *routine = whole->routine;
    const char *name =
        unique_name(&whole->unit->file->global_names, NULL, format("%s_part", routine->c_name));
    Function part = start_function(whole->unit, routine, statements);
    write_statements(&part, statements);
    finish_function(&part, routine->heat == HEAT_COLD ? "GEST_PLAIN static" : "GEST_APART static", name);
    Strings arguments = {0};
    PUSH(arguments, use(whole, "run"));
    for (const Parameter *parameter = signatures[routine->signature].parameters;
         parameter < parameters_end(routine->signature); parameter++) {
        PUSH(arguments, use(whole, parameter->name));
    }
    write_line(&whole->writer, "%s%s(%s);", whole->algebra == ALGEBRA_INTERVAL ? "is_clear &= " : "", name,
               join(arguments, ", "));
}

void write_routine(Unit *unit, const Routine *routine) {
    const bool is_cut = can_be_cut(routine);
    const Statements whole = is_cut ? (Statements){0} : routine->body;
    Function function = start_function(unit, routine, whole);
    write_statements(&function, whole);
    for (size_t first = 0; is_cut && first < routine->body.count; first += STATEMENTS_IN_A_PART) {
        const size_t left = routine->body.count - first;
        write_part(&function, (Statements){routine->body.items + first,
                                           left < STATEMENTS_IN_A_PART ? left : STATEMENTS_IN_A_PART, 0});
    }
    finish_function(&function, qualifiers_of(routine, routine->body, unit->code->is_large), routine->c_name);
}

const char *c_time(Function *function) {
    return has_parameter(function->routine->signature, "time") ? use(function, "time")
                                                               : format("%s->time", use(function, "run"));
}
