// The heads of C functions, and the cutting of long ones into parts.
#include "emit/emitter.h"

enum { STATEMENTS_IN_A_PART = 60, HEAVIEST_INLINED = 150 };

static Strings parameter_names(const Routine *routine) {
    Strings names = {0};
    for (const char *const *parameter = signatures[routine->signature].parameters; *parameter != NULL;
         parameter++) {
        const char *last_word = strrchr(*parameter, ' ');
        PUSH(names, last_word + strspn(last_word, " *"));
    }
    return names;
}

static bool uses(const Function *function, const char *name) {
    return map_get(&function->used, name) != NULL;
}

static void note_storage(const Expression *expression, void *function) {
    if (expression->kind == EXPR_STORAGE) {
        set_add(&((Function *)function)->assigned, operand(expression, 0)->variable);
    }
}

static void note_assignment(Statement *statement, void *context) {
    Function *function = context;
    if (statement->kind == STATEMENT_ASSIGN) {
        set_add(&function->assigned, statement->operands.items[0]->variable);
    }
    visit_reads(statement, note_storage, function);
}

static Function start_function(Unit *unit, const Routine *routine, Statements body) {
    Function function = {unit, routine, signatures[routine->signature].algebra, parameter_names(routine),
                         .writer.depth = 1};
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
    if (uses(function, "state") && find_string(function->parameters, "state") < 0) {
        write_line(&prologue, "double *state = %s->state;", use(function, "run"));
    }
    if (uses(function, "frame") && routine->task != NULL) {
        write_line(&prologue, "%s *frame = gest_frame_of(%s);", c_name(unit, routine->task),
                   use(function, "self"));
    }
    return prologue;
}

static void finish_function(Function *function, const char *qualifiers, const char *name) {
    const SignatureInfo *signature = &signatures[function->routine->signature];
    Writer *out = &function->unit->routines;
    const Writer prologue = prologue_of(function);
    Text head = {0};
    text_print(&head, "%s %s %s(%s%s", qualifiers, signature->result, name,
               uses(function, "run") ? "" : "GEST_UNUSED ",
               signature->is_for_solver ? "void *user" : "gest_run *run");
    for (size_t index = 0; index < function->parameters.count; index++) {
        text_print(&head, ", %s%s", uses(function, function->parameters.items[index]) ? "" : "GEST_UNUSED ",
                   signature->parameters[index]);
    }
    write_line(out, "%s) {", text_string(&head));
    if (signature->is_for_solver && uses(function, "run")) {
        write_line(out, "    gest_run *run = user;");
    }
    text_add(&out->text, text_string(&prologue.text));
    if (signature->verdict != NULL) {
        write_line(out, "    %s %s;", signature->result, signature->verdict);
        write_line(&function->writer, "return %.*s;", (int)strcspn(signature->verdict, " "),
                   signature->verdict);
    }
    text_add(&out->text, text_string(&function->writer.text));
    write_line(out, "}\n");
}

static void add_weight(Statement *statement, void *total) {
    EACH (expression, statement->operands) {
        *(int64_t *)total += expression->weight;
    }
}

// The steppers evaluate the derivative in several places, and a long one is better called than copied.
static const char *qualifiers_of(const Routine *routine, bool is_large) {
    int64_t weight = 0;
    visit_statements(routine->body, add_weight, &weight);
    if (routine->heat == HEAT_COLD) {
        return is_large ? "GEST_PLAIN static" : "GEST_COLD static";
    }
    return routine->heat != HEAT_HOT    ? "static"
           : weight <= HEAVIEST_INLINED ? "static inline"
                                        : "GEST_APART static";
}

static bool can_be_cut(const Code *code, const Routine *routine) {
    EACH (statement, routine->body) {
        if (statement->kind == STATEMENT_DECLARE && !is_stored(code, statement->variable)) {
            return false;
        }
    }
    return routine->body.count > 2 * (size_t)STATEMENTS_IN_A_PART && routine->signature != SIGNATURE_TASK &&
           (routine->signature == SIGNATURE_BOUNDS || same(signatures[routine->signature].result, "void"));
}

static void write_part(Function *whole, Statements statements) {
    const Routine *routine = whole->routine;
    const char *name =
        unique_name(&whole->unit->file->global_names, NULL, format("%s_part", c_name(whole->unit, routine)));
    Function part = start_function(whole->unit, routine, statements);
    write_statements(&part, statements);
    finish_function(&part, routine->heat == HEAT_COLD ? "GEST_PLAIN static" : "GEST_APART static", name);
    Strings arguments = {0};
    PUSH(arguments, use(whole, "run"));
    EACH (parameter, whole->parameters) {
        PUSH(arguments, use(whole, parameter));
    }
    write_line(&whole->writer, "%s%s(%s);", whole->algebra == ALGEBRA_INTERVAL ? "is_clear &= " : "", name,
               join(arguments, ", "));
}

void write_routine(Unit *unit, const Routine *routine) {
    const bool is_cut = can_be_cut(unit->code, routine);
    const Statements whole = is_cut ? (Statements){0} : routine->body;
    Function function = start_function(unit, routine, whole);
    write_statements(&function, whole);
    for (size_t first = 0; is_cut && first < routine->body.count; first += STATEMENTS_IN_A_PART) {
        const size_t left = routine->body.count - first;
        write_part(&function, (Statements){routine->body.items + first,
                                           left < STATEMENTS_IN_A_PART ? left : STATEMENTS_IN_A_PART, 0});
    }
    finish_function(&function, qualifiers_of(routine, unit->code->is_large), c_name(unit, routine));
}

const char *c_time(Function *function) {
    return find_string(function->parameters, "time") >= 0 ? use(function, "time")
                                                          : format("%s->time", use(function, "run"));
}
