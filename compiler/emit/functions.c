// The heads of C functions, and the cutting of long ones into parts.
#include "emit/emitter.h"

typedef struct {
    const char *type;
    const char *name;
} Parameter;

enum { MOST_PARAMETERS = 4, STATEMENTS_IN_A_PART = 60, HEAVIEST_INLINED = 150 };

static const struct {
    const char *result;
    Parameter parameters[MOST_PARAMETERS]; // after the run
    Algebra algebra;
    const char *verdict; // the declaration of what a function that gathers its result returns
    bool is_for_solver;  // which knows the run only as its user
} signatures[] = {
    [SIGNATURE_ACTION] = {.result = "void"},
    [SIGNATURE_TEST] = {.result = "bool"},
    [SIGNATURE_SAMPLE] = {.result = "void",
                          .parameters = {{"double ", "time"},
                                         {"const double *", "state"},
                                         {"gest_watcher *", "watcher"}}},
    [SIGNATURE_LIST_EQUATIONS] = {.result = "void",
                                  .is_for_solver = true,
                                  .parameters = {{"gest_site_id *", "equations"}}},
    [SIGNATURE_AT_POINT] = {.result = "void",
                            .is_for_solver = true,
                            .parameters = {{"double ", "time"}, {"const double *", "state"}}},
    [SIGNATURE_DERIVATIVE] = {.result = "void",
                              .is_for_solver = true,
                              .parameters = {{"double ", "time"},
                                             {"const double *restrict ", "state"},
                                             {"double *restrict ", "rate"}}},
    [SIGNATURE_JACOBIAN] = {.result = "void",
                            .is_for_solver = true,
                            .parameters = {{"double ", "time"},
                                           {"const double *", "state"},
                                           {"gest_jacobian *", "jacobian"}}},
    [SIGNATURE_BOUNDS] = {.result = "bool",
                          .is_for_solver = true,
                          .parameters = {{"gest_interval ", "time"}, {"const gest_interval *", "state"}},
                          .algebra = ALGEBRA_INTERVAL,
                          .verdict = "is_clear = true"},
    [SIGNATURE_EXPAND] = {.result = "void",
                          .parameters = {{"gest_probes *", "probes"}},
                          .algebra = ALGEBRA_SERIES},
    [SIGNATURE_ELEMENT_ACTION] = {.result = "void", .parameters = {{"size_t ", "element"}}},
    [SIGNATURE_ELEMENT_TEST] = {.result = "bool", .parameters = {{"size_t ", "element"}}},
    [SIGNATURE_FIND] = {.result = "size_t", .parameters = {{"size_t ", "element"}}},
    [SIGNATURE_SPAN] = {.result = "void", .parameters = {{"double ", "span"}}},
    [SIGNATURE_READOUT] = {.result = "void", .parameters = {{"gest_cell *", "cells"}}},
    [SIGNATURE_TASK] = {.result = "void", .parameters = {{"gest_activity *", "self"}}},
    [SIGNATURE_BANK] = {.result = "void", .parameters = {{"gest_bank *", "bank"}}},
    [SIGNATURE_LANE_DERIVATIVE] = {.result = "void",
                                   .parameters = {{"gest_bank *", "bank"},
                                                  {"gest_lanes ", "time"},
                                                  {"const gest_lanes *restrict ", "state"},
                                                  {"gest_lanes *restrict ", "rate"}},
                                   .algebra = ALGEBRA_LANES},
    [SIGNATURE_LANE_SAMPLE] = {.result = "void",
                               .parameters = {{"gest_bank *", "bank"},
                                              {"gest_lanes ", "time"},
                                              {"const gest_lanes *", "state"}},
                               .algebra = ALGEBRA_LANES},
    [SIGNATURE_LANE_TICK] = {.result = "gest_lane_mask",
                             .parameters = {{"gest_bank *", "bank"},
                                            {"gest_lanes ", "time"},
                                            {"gest_lanes ", "span"}},
                             .algebra = ALGEBRA_LANES,
                             .verdict = "alerts = {0}"},
    [SIGNATURE_LANE_BOUNDS] = {.result = "gest_lane_mask",
                               .parameters = {{"gest_bank *", "bank"},
                                              {"gest_lane_interval ", "time"},
                                              {"const gest_lane_interval *", "state"}},
                               .algebra = ALGEBRA_LANE_INTERVAL,
                               .verdict = "alerts = {0}"},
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
    const Signature signature = routine->signature;
    Function function = {
        .unit = unit,
        .routine = routine,
        .algebra = signatures[signature].algebra,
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
        write_line(&prologue, "%s *frame = gest_frame_of(%s);", c_name(unit, routine->task),
                   use(function, "self"));
    }
    if (signatures[routine->signature].verdict != NULL) {
        write_line(&prologue, "%s %s;", signatures[routine->signature].result,
                   signatures[routine->signature].verdict);
    }
    return prologue;
}

static void finish_function(Function *function, const char *qualifiers, const char *name) {
    const Signature signature = function->routine->signature;
    Writer *out = &function->unit->routines;
    const Writer prologue = prologue_of(function);
    Text head = {0};
    const bool is_for_solver = signatures[signature].is_for_solver;
    text_print(&head, "%s %s %s(%s%s", qualifiers, signatures[signature].result, name,
               uses(function, "run") ? "" : "GEST_UNUSED ", is_for_solver ? "void *user" : "gest_run *run");
    for (const Parameter *parameter = signatures[signature].parameters; parameter < parameters_end(signature);
         parameter++) {
        text_print(&head, ", %s%s%s", uses(function, parameter->name) ? "" : "GEST_UNUSED ", parameter->type,
                   parameter->name);
    }
    write_line(out, "%s) {", text_string(&head));
    if (is_for_solver && uses(function, "run")) {
        write_line(out, "    gest_run *run = user;");
    }
    text_add(&out->text, text_string(&prologue.text));
    text_add(&out->text, text_string(&function->writer.text));
    const char *verdict = signatures[signature].verdict;
    if (verdict != NULL) {
        write_line(out, "    return %.*s;", (int)strcspn(verdict, " "), verdict);
    }
    write_line(out, "}\n");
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
    for (const Parameter *parameter = signatures[routine->signature].parameters;
         parameter < parameters_end(routine->signature); parameter++) {
        PUSH(arguments, use(whole, parameter->name));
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
    finish_function(&function, qualifiers_of(routine, routine->body, unit->code->is_large),
                    c_name(unit, routine));
}

const char *c_time(Function *function) {
    return has_parameter(function->routine->signature, "time") ? use(function, "time")
                                                               : format("%s->time", use(function, "run"));
}
